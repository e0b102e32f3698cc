// `npm run soak` plays 200 audiences of 200 guests. `-- 20 50` plays 20 of 50, and `-- cluster`
// plays them on two nodes and a Redis.
import { bundleOptions, ensureBuilt } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { inPackage, runNode } from './steps/run.js'

ensureInstalled()
await ensureBuilt()
const esbuild = await import('esbuild')

await esbuild.build({
  ...bundleOptions,
  entryPoints: { main: 'bench/soak/main.ts', 'memory-probe': 'bench/memory-probe.ts' },
  outdir: 'dist/soak',
})
process.exit(runNode(inPackage('dist/soak/main.js'), process.argv.slice(2)).status ?? 1)
