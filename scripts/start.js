import { ensureBuilt } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { runKupol } from './steps/run.js'

ensureInstalled()
await ensureBuilt()
await runKupol(['serve', ...process.argv.slice(2)])
