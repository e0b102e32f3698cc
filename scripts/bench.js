import { bundleOptions, ensureBuilt } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { inPackage, runNode } from './steps/run.js'

ensureInstalled()
await ensureBuilt()

const esbuild = await import('esbuild')
const entryPoints = ['bench/main.ts', 'bench/load.ts', 'bench/memory-probe.ts', 'bench/rivals/*.ts']
await esbuild.build({ ...bundleOptions, entryPoints, outdir: 'dist/bench' })
process.exitCode = runNode(inPackage('dist/bench/main.js'), process.argv.slice(2)).status ?? 1
