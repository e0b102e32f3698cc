// Pages reload by themselves. The server is bundled and restarted whenever its code changes.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { bundleOptions, markStale } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { inPackage } from './steps/run.js'
import { workletOptions } from './steps/worklet.js'

ensureInstalled()
markStale()
const { context } = await import('esbuild')

let server

async function stopServer() {
  if (server?.exitCode !== null || server.signalCode) return
  server.kill()
  await once(server, 'exit')
}

async function restartServer({ errors }) {
  if (errors.length > 0) return
  await stopServer()
  const args = [inPackage('scripts/kupol.js'), 'serve', '--dev', ...process.argv.slice(2)]
  server = spawn(process.execPath, ['--enable-source-maps', ...args], { stdio: 'inherit' })
}

const restart = { name: 'restart', setup: (build) => build.onEnd(restartServer) }
const watcher = await context({ ...bundleOptions, plugins: [restart] })
await watcher.watch()
await (await context(workletOptions)).watch()

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => stopServer().then(() => process.exit()))
}
