// `npm test` runs everything. `npm test -- unit …` and `npm test -- e2e …` run one half, and pass
// the rest of their arguments on to Vitest or Playwright.
import { ensureBrowser } from './steps/browser.js'
import { ensureBuilt } from './steps/build.js'
import { ensureInstalled } from './steps/install.js'
import { fail, runTool } from './steps/run.js'

const [half, ...args] = process.argv.slice(2)
if (half && half !== 'unit' && half !== 'e2e') fail('Usage: npm test [-- unit|e2e [ARGUMENTS]]')

ensureInstalled()
if (half !== 'e2e') runTool('vitest/vitest.mjs', ['run', ...args])
if (half !== 'unit') {
  await ensureBrowser()
  await ensureBuilt()
  runTool('@playwright/test/cli.js', ['test', ...args])
}
