// One file, so that one worker installs once.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { closeQuestion } from './support/desk-fixtures'
import { PHONE } from './support/fixtures'
import { CLONE, npm, runNode } from './support/installation'
import { HOST_TOKEN } from './support/kupol'
import { expect, test } from './support/package-fixtures'
import * as guest from './support/phone-steps'
import { Picture } from './support/picture'
import { typeErrors } from './support/type-errors'

const MANIFEST = JSON.parse(readFileSync(join(CLONE, 'package.json'), 'utf8'))
const VILLAGE = join(CLONE, 'lib/city/testing/fixtures/village.osm.pbf')

const GREEN = [0, 170, 85]
const LAWN = { type: 'color', id: 'lawn', color: '#00AA55', emission: 1 }
const QUESTION = {
  id: 'quay',
  kind: 'choice',
  prompt: 'What should the quay become?',
  options: [
    { id: 'homes', label: 'Homes' },
    { id: 'park', label: 'A park', cues: [{ type: 'LayerRequest', layers: [LAWN] }] },
  ],
}

test('it installs a command, and nothing that only development needs', async ({ installed }) => {
  const version = await npm(installed.folder, 'exec', '--offline', '--', 'kupol', '--version')
  expect(version.trim()).toBe(MANIFEST.version)

  const isInstalled = (name) => existsSync(join(installed.modules, name))
  // Next brings PostCSS, and FlatGeobuf's dependencies bring fflate.
  const brought = ['postcss', 'fflate']
  const ownTools = Object.keys(MANIFEST.devDependencies).filter((name) => !brought.includes(name))
  expect(ownTools.filter(isInstalled)).toEqual([])

  const { files } = installed
  const unwanted = /(^|\/)(cache|testing|bench|trace|\.env.*)(\/|$)|\.(test\.\w+|map|nft\.json|db)$/
  expect(files.filter((file) => unwanted.test(file))).toEqual([])
  const refusedByWindows = /[<>:"\\|?*]/
  expect(files.filter((file) => refusedByWindows.test(file))).toEqual([])

  const cloneAsString = JSON.stringify(join(CLONE, '/')).slice(0, -1)
  const namesClone = (text) => text.includes(cloneAsString) || text.includes(pathToFileURL(CLONE))
  const texts = files.filter((file) => !file.endsWith('.woff2'))
  expect(texts.filter((file) => namesClone(installed.read(file)))).toEqual([])
  expect(JSON.parse(installed.read('.next/required-server-files.json')).appDir).toBe('.')

  expect(installed.read('dist/third-party-notices.txt')).toContain('SIL OPEN FONT LICENSE')
})

test('the installed command imports a city, and serves a show on it', async ({
  installed,
  idleKupol: kupol,
  newDevice,
}) => {
  const imported = await kupol.run('city', 'add', 'village', VILLAGE, '--centre', '0,0')
  expect(imported).toMatchObject({ code: 0 })
  await kupol.start('--city', 'village')

  const failures = []
  async function watchedDevice(options) {
    const page = await newDevice({ ...options, reducedMotion: 'reduce' })
    page.on('requestfailed', (request) => {
      // A page may call off a request of its own.
      if (request.failure().errorText !== 'net::ERR_ABORTED') failures.push(request.url())
    })
    page.on('response', (response) => response.status() >= 400 && failures.push(response.url()))
    return page
  }

  const dome = await watchedDevice({ viewport: { width: 320, height: 240 } })
  const client = await kupol.client()
  await dome.goto(kupol.domeUrl('view=table&quality=low&overlay=0'))
  const { code } = await client.sees({ hostConnected: true })
  const desk = await watchedDevice()
  await desk.goto(kupol.presenterUrl)
  const phone = await watchedDevice(PHONE)
  await guest.join(phone, kupol.url, code)

  expect(await client.command('ask', { question: QUESTION })).toBe('')
  await guest.choose(phone, 'A park')
  await closeQuestion(desk)
  await client.sees({ question: { winner: 'park', tally: { homes: 0, park: 1 } } })
  await expect.poll(async () => (await Picture.ofDome(dome)).find(GREEN).share).toBeGreaterThan(0.3)

  await desk.goto(`${kupol.url}/admin`)
  await expect(desk.getByLabel('Password')).toBeVisible()
  expect(failures).toEqual([])

  await test.step('no request makes Next build a page', async () => {
    const { previewModeId } = JSON.parse(installed.read('.next/prerender-manifest.json')).preview
    const headers = { 'x-prerender-revalidate': previewModeId }
    const page = await fetch(`${kupol.loopback}/dome`, { headers })
    expect(page.headers.get('x-nextjs-cache')).toBe('HIT')
    expect((await fetch(`${kupol.loopback}/nowhere`)).status).toBe(404)
  })

  await test.step('mistakes are explained without the commands of a clone', async () => {
    const { stderr } = await kupol.run('serve', '--host', '127.0.0.1', '--port', `${kupol.port}`)
    expect(stderr).toMatch(/choose another port with --port \d+\n$/)
  })
})

test('the manual’s host and guest site hold a vote, across a restart', async ({
  installed,
  kupol,
  examples,
  newDevice,
}) => {
  const host = spawn(process.execPath, [examples['host.mjs'], kupol.relay, HOST_TOKEN], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const ended = once(host, 'close')
  let printed = ''
  host.stdout.on('data', (chunk) => (printed += chunk))
  try {
    await expect.poll(() => printed).toMatch(/Join with \w{4}\./)
    const [, code] = printed.match(/Join with (\w{4})/)

    const site = join(installed.folder, 'site.html')
    writeFileSync(site, '<body><script src="site.js"></script></body>')
    const { metafile } = await build({
      absWorkingDir: installed.folder,
      entryPoints: [examples['guest.mjs']],
      outfile: 'site.js',
      bundle: true,
      metafile: true,
    })
    const bundled = Object.keys(metafile.outputs['site.js'].inputs)
    expect(bundled.filter((file) => /\/ws\/|zod\/v4\/classic/.test(file))).toEqual([])

    const phone = await newDevice(PHONE)
    await phone.goto(`${pathToFileURL(site)}?relay=${kupol.relay}&code=${code}`)
    await expect.poll(() => printed).toContain('Guests: 1')

    await kupol.stop()
    await expect(phone.getByRole('status')).toHaveText('reconnecting')
    await kupol.start()
    const client = await kupol.client()
    await client.sees({ hostConnected: true, code, guests: 1 })

    expect(await client.command('ask', { question: QUESTION })).toBe('')
    await guest.button(phone, 'A park').click()
    await expect(phone.getByRole('status')).toHaveText('Counted')
    await client.sees({ question: { tally: { homes: 0, park: 1 } } })

    client.send({ type: 'LightRequest', solar_time: 21.25 })
    await expect.poll(() => printed).toContain('The hour is 21.25')
    await client.take({ type: 'LightResponse' })
  } finally {
    host.kill()
    await ended
  }
})

test('it exports what the manual lists, and nothing else', async ({ installed }) => {
  const list = 'console.log(Object.keys(await import(process.argv[1])).join())'
  const exportsOf = async (entry) =>
    (await runNode(installed.folder, '--input-type=module', '-e', list, entry)).trim().split(',')

  const [table] = installed.read('docs/protocol.md').match(/^\| For +\| Exports[^]*?\n\n/m)
  const listed = table.match(/(?<=`)\w+(?=[`(])/g)
  expect(await exportsOf('kupol/protocol')).toEqual(listed.sort())
  expect(await exportsOf('kupol/client')).toEqual(['connect'])
  await expect(exportsOf('kupol/dist/cli.js')).rejects.toThrow('ERR_PACKAGE_PATH_NOT_EXPORTED')
})

test('its types serve a project for Node, and one for a bundler', ({ installed, examples }) => {
  const consumer = join(installed.folder, 'consumer.mts')
  copyFileSync(join(CLONE, 'e2e/fixtures/consumer.ts'), consumer)

  const forNode = { module: 'nodenext', lib: ['es2022'] }
  expect(typeErrors([consumer, examples['host.mjs']], forNode)).toBe('')
  const forBundler = { module: 'esnext', moduleResolution: 'bundler', types: [] }
  expect(typeErrors([consumer, examples['guest.mjs']], forBundler)).toBe('')
})
