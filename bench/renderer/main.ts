// `-- renderer` runs every part, and words after it pick some: rivals, work, size, terrain or town.
import { randomUUID } from 'node:crypto'
import { existsSync, mkdtempSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { beside, openBenchPage } from '@/bench/browser'
import { format, row } from '@/bench/report'
import { ServerProcess } from '@/bench/server-process'
import { cityFolder, ensureCity, extrusionsOf } from './cities'
import {
  ADJUSTMENTS,
  Figures,
  FrameTimes,
  LAYERS,
  MASTER_SIDE,
  SCENE_CHANGES,
  type BenchCity,
} from './figures'
import { spyOnWebGl } from './gl-spy'

const TITLES: Partial<Record<BenchCity, string>> = {
  chicago: 'Chicago',
  small: '10,000 buildings',
  large: '100,000 buildings',
}
const SIZES: BenchCity[] = ['large', 'small']
const VIEWS = { 'the flat view': 'view=flat', 'a master': 'view=dome' }

const move = (fields: object): object => ({ type: 'CameraRequest', u: 0.5, v: 0.5, ...fields })
const TOWER = { id: 'tower', kind: 'building', u: 0.5, v: 0.5, heightM: 90 }
const MOMENTS = {
  'in an orbit': [[move({ distance: 2000, orbit: 5, seconds: 0 })]],
  'at street level': [[move({ eye: 1.7, seconds: 0 })], [move({ eye: 1.7, u: 0.51, seconds: 20 })]],
  'while a tower rises': [
    [move({ distance: 300, seconds: 0 })],
    [{ type: 'PlanRequest', changes: [TOWER] }],
  ],
}

const scratch = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }))
/** Where the imported cities are, which a run can keep for the next. */
const data = process.env.KUPOL_BENCH_DATA ?? scratch
const token = (process.env.KUPOL_HOST_TOKEN = randomUUID())
/** The paths of the files that the page has fetched. */
const downloaded = new Set<string>()

const ms = (time: number): string => `${format(time, time < 10 ? 1 : 0)} ms`
const ratio = (a = NaN, b = NaN): string => `${format(a / b, 2)}× (${ms(a)}, ${ms(b)})`
const print = (...cells: string[]): void => console.log(row(...cells))

/** A city's name on the command line leaves the others out of the race with the rivals. */
const isPicked = (city: BenchCity): boolean =>
  process.argv.includes(city) || !process.argv.some((word) => word in TITLES)

async function serveCities(page: Page): Promise<void> {
  await page.route('**/cities/**', async (route) => {
    const [, , city = '', ...file] = new URL(route.request().url()).pathname.split('/')
    const folder = cityFolder(data, city)
    if (file[0] === 'extrusions') return route.fulfill({ json: await extrusionsOf(folder) })
    const path = join(folder, ...file)
    if (!existsSync(path)) return route.fulfill({ status: 404 })
    downloaded.add(path)
    return route.fulfill({ path })
  })
}

function downloadedBytes(city: BenchCity): number {
  const own = [...downloaded].filter((path) => path.startsWith(cityFolder(data, city)))
  return own.reduce((bytes, path) => bytes + statSync(path).size, 0)
}

async function timed(page: Page, name: string, ...args: unknown[]): Promise<FrameTimes> {
  const call = `import('/bench/city-page').then((page) => page.${name}(...${JSON.stringify(args)}))`
  return FrameTimes.parse(await page.evaluate(call))
}

const PARTS: Record<string, (page: Page) => Promise<void>> = {
  async rivals(page) {
    print(
      'The flat view',
      'High',
      'Low',
      'MapLibre',
      'MapLibre, aliased',
      'deck.gl',
      'High over MapLibre (≤ 2× for Chicago)',
      'Low over it (≤ 1×)',
    )
    print('---', ...Array<string>(7).fill('--:'))
    for (const city of ['chicago', 'small', 'large'] as const) {
      if (!isPicked(city) || !ensureCity(data, city)) continue
      const frames = (await timed(page, 'againstRivals', city)).map(({ frameMs }) => frameMs)
      const [high = NaN, low = NaN, mapLibre = NaN] = frames
      const ratios = [high, low].map((own) => `${format(own / mapLibre, 2)}×`)
      print(TITLES[city] ?? city, ...frames.map(ms), ...ratios)
    }
  },

  async work(page) {
    if (!ensureCity(data, 'chicago')) return
    const [bare, painted, sunMoving] = await timed(page, 'atWork', 'chicago')
    print('Chicago at high quality, over the bare city', 'Measured')
    print('---', '--:')
    print('With a layer', ratio(painted?.frameMs, bare?.frameMs))
    print('While the sun moves', ratio(sunMoving?.frameMs, bare?.frameMs))
  },

  async size(page) {
    for (const city of SIZES) ensureCity(data, city)
    print('100,000 buildings over 10,000', 'Target', 'Measured')
    print('---', '---', '--:')
    for (const [title, query] of Object.entries(VIEWS)) {
      const [large, small] = await timed(page, 'sideBySide', SIZES, query)
      print(`A frame of ${title}`, '≤ 1.4×', ratio(large?.frameMs, small?.frameMs))
    }
    for (const [title, requests] of Object.entries(MOMENTS)) {
      const [large, small] = await timed(page, 'during', SIZES, requests)
      print(`Script in a master's frame, ${title}`, 'flat', ratio(large?.scriptMs, small?.scriptMs))
      print('The whole of that frame', '', ratio(large?.frameMs, small?.frameMs))
    }
    const megabytes = SIZES.map((city) => `${format(downloadedBytes(city) / 1e6, 1)} MB`)
    print('All that the dome downloads', '≤ 30 MB', megabytes.join(', '))
  },

  async terrain(page) {
    const cities: BenchCity[] = ['monaco', 'flat-monaco']
    if (!cities.every((city) => ensureCity(data, city))) return
    print('Monaco with terrain over Monaco flat', 'Target', 'Measured')
    print('---', '---', '--:')
    for (const [title, query] of Object.entries(VIEWS)) {
      const [hilly, flat] = await timed(page, 'sideBySide', cities, query)
      print(`A frame of ${title}`, '≤ 1.3×', ratio(hilly?.frameMs, flat?.frameMs))
    }
  },

  async town(page) {
    const run = `import('/bench/page').then((page) => page.measure('${token}'))`
    const figures = Figures.parse(await page.evaluate(run))
    const { adjustments, shadowDraws, heapBytes, glObjects } = figures
    const [high, highCube, highRough] = figures.highMaster
    const [low, lowCube, lowRough] = figures.lowMaster
    const megabytes = heapBytes.map((bytes) => `${format(bytes / 1e6, 1)} MB`)
    print('The built-in town', 'Target', 'Measured')
    print('---', '---', '--:')
    print(`A ${MASTER_SIDE}² master over the cube`, '≤ 0.4×', ratio(high, highCube))
    print('The same, low over the streets', '≤ 0.4×', ratio(low, lowCube))
    print('The master over a cube without anti-aliasing', '', ratio(high, highRough))
    print('The same, low over the streets', '', ratio(low, lowRough))
    print(`${LAYERS} still layers over one`, '≤ 1.1×', ratio(...figures.layers))
    const updates = `${ADJUSTMENTS} opacity and crop updates`
    print(
      `Compiles and uploads in ${updates}`,
      '0',
      `${adjustments.compiles}, ${adjustments.uploads}`,
    )
    print(`Shadow draws in ${ADJUSTMENTS} frames of an orbit`, '0', `${shadowDraws.orbiting}`)
    print('Shadow draws in one frame as the sun moves', '', `${shadowDraws.sunMoving}`)
    print('Draws in an unchanging scene', '0', `${figures.stillDraws}`)
    const changes = `${format(SCENE_CHANGES)} scene changes`
    print(`Heap before and after ${changes}`, 'flat', megabytes.join(', '))
    print('WebGL objects before and after them', 'flat', glObjects.join(', '))
    console.log(`\n${figures.gpu}. Medians.`)
  },
}

const flags = ['--data', scratch, '--host', '127.0.0.1', '--port', '0', '--log-level', 'warn']
const server = await ServerProcess.start(beside('../../scripts/kupol.js'), ['serve', ...flags])
const named = Object.keys(PARTS).filter((name) => process.argv.includes(name))
if (!process.env.KUPOL_SAMPLES) console.log('Chicago and Monaco need KUPOL_SAMPLES.\n')
try {
  for (const [name, part] of Object.entries(PARTS)) {
    if (named.length > 0 && !named.includes(name)) continue
    const { page, close } = await openBenchPage(
      server.port,
      name === 'town' ? spyOnWebGl : undefined,
    )
    downloaded.clear()
    await serveCities(page)
    await part(page).finally(close)
    console.log()
  }
} finally {
  await server.stop()
}
