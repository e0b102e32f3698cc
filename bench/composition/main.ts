// How much of a master is city over the built-in show, and how much of that the signs hide.
import { randomUUID } from 'node:crypto'
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { Readable } from 'node:stream'
import { Command, Option } from 'commander'
import * as z from 'zod'
import { beside, openBenchPage } from '@/bench/browser'
import { ServerProcess } from '@/bench/server-process'
import { MOMENTS, type ShowStep, type Still, type StudioSetup } from './moments'
import { Recording } from './recording'
import { meansTable, SCENE_HEADING, sceneRow, writeSheets, type SceneStill } from './report'

const SHEETS = beside('../../contact-sheets')
const FONTS = { 'Inter Variable': 'inter', 'Outfit Variable': 'outfit' }
/** The QR code's size depends on its address, so that is the same on every machine. */
const PUBLIC_URL = 'http://192.0.2.100:3000'

const Flags = z.object({
  size: z.coerce.number().int().min(128).max(4096),
  scenes: z.string().transform((list) => list.split(',').filter(Boolean)),
  moment: z.enum(MOMENTS).optional(),
  address: z.string(),
  allViews: z.boolean().default(false),
})

const command = new Command('npm run bench -- composition')
  .argument('[cities...]', 'city folders, or "town" for the built-in one (the default)')
  .option('--size <pixels>', 'the master’s side', '512')
  .option('--scenes <ids>', 'only these, with commas between', '')
  .addOption(new Option('--moment <name>', 'only this one of each step').choices(MOMENTS))
  .option('--address <query>', 'more of the dome’s address, such as tilt=20&fov=200', '')
  .option('--all-views', 'also make sheets of the flat view and the panorama')
  .parse()
const flags = Flags.parse(command.opts())

function fontFile(name: string): string {
  const file = `@fontsource-variable/${name}/files/${name}-latin-wght-normal.woff2`
  return readFileSync(beside(`../../node_modules/${file}`), 'base64')
}

async function playShow(city: string, data: string): Promise<SceneStill[]> {
  const tokens = { host: randomUUID(), client: randomUUID() }
  if (city !== 'town')
    cpSync(city, join(data, 'cities/city'), { recursive: true, dereference: true })
  const server = await ServerProcess.start(beside('../../scripts/kupol.js'), [
    ...['serve', '--data', data, '--host', '127.0.0.1', '--port', '0', '--log-level', 'warn'],
    ...['--host-token', tokens.host, '--client-token', tokens.client, '--public-url', PUBLIC_URL],
    ...(city === 'town' ? [] : ['--city', 'city']),
  ])
  const recording = new Recording(server.port, tokens)
  const { page, close } = await openBenchPage(server.port)
  const call = <Result>(name: string, ...given: unknown[]): Promise<Result> =>
    page.evaluate(
      `import('/bench/show-page').then((page) => page.${name}(...${JSON.stringify(given)}))`,
    )

  try {
    const fonts = Object.entries(FONTS).map(([family, name]) => [family, fontFile(name)] as const)
    const setup: StudioSetup = { ...flags, token: tokens.host, fonts: Object.fromEntries(fonts) }
    await call('open', setup)
    const stills: SceneStill[] = []
    // The show runs ahead of the drawing, so that a slow frame does not change what a step holds.
    const steps = Readable.from(recording.steps(flags.scenes), { highWaterMark: 1000 })
    for await (const step of steps as AsyncIterable<ShowStep>) {
      const isPicked = flags.scenes.length === 0 || flags.scenes.includes(step.scene)
      const moments = MOMENTS.filter((moment) => isPicked && moment === (flags.moment ?? moment))
      for (const still of await call<Still[]>('play', step, moments)) {
        const named = { ...still, scene: step.scene, phase: step.phase }
        stills.push(named)
        console.log(sceneRow(named))
      }
    }
    return stills
  } finally {
    recording.close()
    await close()
    await server.stop()
  }
}

const scratch = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
const cities = new Map<string, SceneStill[]>()
for (const city of command.args.length > 0 ? command.args : ['town']) {
  const name = basename(resolve(city))
  console.log(`\n${name}\n\n${SCENE_HEADING}`)
  const stills = await playShow(city, mkdtempSync(join(scratch, 'data-')))
  cities.set(name, stills)
  rmSync(join(SHEETS, name), { recursive: true, force: true })
  await writeSheets(join(SHEETS, name), stills)
}
console.log(`\n${meansTable(cities)}\n\nThe contact sheets are in ${SHEETS}.`)
