// `npm run bench` runs both halves. `-- renderer` runs one, and `-- relay` or crowd sizes the other.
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
  entryPoints: ['main.ts', 'load.ts', 'memory-probe.ts', 'rivals/*.ts', 'renderer/main.ts'].map(
    (file) => `bench/${file}`,
  ),
  outdir: 'dist/bench',
})

if (!given.includes('renderer')) {
  run(
    'main.js',
    given.filter((word) => word !== 'relay'),
  )
}

if (given.length === 0 || given.includes('renderer')) {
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
