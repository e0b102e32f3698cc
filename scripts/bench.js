// `npm run bench` runs every part. `-- relay`, `-- worst-input`, `-- filter`, `-- renderer`, `-- import`,
// `-- impacts`, `-- building`, `-- streams` or `-- composition` runs one, and crowd sizes run the
// relay's. `-- renderer` takes rivals, work, size, terrain or town after it, and `-- composition` takes city
// folders and the flags that its `--help` lists.
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { ensureBrowser, findBrowser } from './steps/browser.js'
import { bundleOptions, ensureBuilt, isUpToDate, markStale } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { inPackage, runNode } from './steps/run.js'

ensureInstalled()
const esbuild = await import('esbuild')
const words = process.argv.slice(2)
const isComposition = words[0] === 'composition'
const given = isComposition ? words.slice(0, 1) : words

// The server does not start without pages, but this part opens none, so those of any build will do.
if (isComposition && existsSync(inPackage('.next/BUILD_ID')) && !isUpToDate()) {
  markStale()
  await esbuild.build(bundleOptions)
} else {
  await ensureBuilt()
}

function run(script, args = []) {
  const { status } = runNode(inPackage('dist/bench', script), args)
  if (status !== 0) process.exit(status ?? 1)
}

await esbuild.build({
  ...bundleOptions,
  entryPoints: [
    'main.ts',
    'load.ts',
    'memory-probe.ts',
    'rivals/*.ts',
    'worst-input/main.ts',
    'worst-input/sender.ts',
    'word-filter.ts',
    'renderer/main.ts',
    'streams/main.ts',
    'import/main.ts',
    'import/peak-probe.ts',
    'impacts/main.ts',
    'building/main.ts',
    'composition/main.ts',
  ].map((file) => `bench/${file}`),
  outdir: 'dist/bench',
})

const wants = (part) => given.length === 0 || given.includes(part)
const crowds = given.filter((word) => /^\d+$/.test(word))

if (wants('relay') || crowds.length > 0) run('main.js', crowds)
if (wants('building')) run('building/main.js')
// A word after it picks the inputs that have that word in their name.
if (wants('worst-input'))
  run('worst-input/main.js', given[0] === 'worst-input' ? given.slice(1) : [])
if (wants('filter')) run('word-filter.js')
if (wants('import')) run('import/main.js')
if (wants('impacts')) run('impacts/main.js', given.slice(1))

// It needs the NDI runtime, so it runs only where one is named.
const wantsStreams = given.includes('streams') || (given.length === 0 && process.env.KUPOL_TEST_NDI)

if (wants('renderer') || wants('composition') || wantsStreams) {
  await esbuild.build({
    ...bundleOptions,
    entryPoints: [
      'bench/renderer/*page.ts',
      'bench/composition/show-page.ts',
      'bench/streams/stream-page.ts',
      'lib/render/datasets/decode.worker.ts',
    ],
    entryNames: '[name]',
    outdir: 'dist/bench/browser',
    packages: 'bundle',
    platform: 'browser',
    target: 'es2022',
    splitting: false,
  })
  await ensureBrowser()
  process.env.KUPOL_BROWSER = await findBrowser()
}
if (wants('renderer')) run('renderer/main.js', given)
if (wants('composition')) run('composition/main.js', words.slice(1))
if (wantsStreams) {
  const isolated = ['--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$0" "$1"']
  const script = [process.execPath, inPackage('dist/bench/streams/main.js')]
  process.exitCode =
    spawnSync('unshare', [...isolated, ...script], { stdio: 'inherit' }).status ?? 1
}
