#!/usr/bin/env node
import { ensureNodeIsRecent, readJson, runKupol } from './steps/run.js'

const args = process.argv.slice(2)

// Answered here, so that it works in a copy that cannot start.
if (args[0] === '--version' || args[0] === '-V') {
  console.log(readJson('package.json').version)
} else {
  ensureNodeIsRecent()
  await runKupol(args)
}
