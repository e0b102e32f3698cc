// `npm run bench` runs every part. `-- relay`, `-- renderer` or `-- import` runs one, and crowd
// sizes run the relay's.
import { ensureBrowser, findBrowser } from './steps/browser.js'
import { bundleOptions, ensureBuilt } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { inPackage, runNode } from './steps/run.js'

ensureInstalled()
await ensureBuilt()
const esbuild = await import('esbuild')
const given = process.argv.slice(2)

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
    'renderer/main.ts',
    'import/main.ts',
    'import/peak-probe.ts',
  ].map((file) => `bench/${file}`),
  outdir: 'dist/bench',
})

const wants = (part) => given.length === 0 || given.includes(part)
const crowds = given.filter((word) => /^\d+$/.test(word))

if (wants('relay') || crowds.length > 0) run('main.js', crowds)
if (wants('import')) run('import/main.js')

if (wants('renderer')) {
  await esbuild.build({
    ...bundleOptions,
    entryPoints: ['bench/renderer/page.ts', 'lib/render/datasets/decode.worker.ts'],
    entryNames: '[name]',
    outdir: 'dist/bench/renderer/browser',
    packages: 'bundle',
    platform: 'browser',
    target: 'es2022',
    splitting: false,
  })
  await ensureBrowser()
  process.env.KUPOL_BROWSER = await findBrowser()
  run('renderer/main.js')
}
