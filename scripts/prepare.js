// npm runs this before it packs Kupol, which an install from git does too, and after `npm install`
// in a clone.
import { build, isUpToDate } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'

// So does `npx kupol …` in a clone, which must not replace the build that a server is showing.
const isNpx = process.env.npm_command === 'exec'

if (!isNpx && !isUpToDate()) {
  ensureInstalled()
  await build()
}
