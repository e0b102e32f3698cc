import { build } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'

ensureInstalled()
await build()
