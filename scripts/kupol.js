#!/usr/bin/env node
import { runKupol } from './steps/run.js'

await runKupol(process.argv.slice(2))
