// This process keeps the score. Each server, and each server's load, runs in one of its own.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import * as z from 'zod'
import { measurementTable, targetTable } from './report'
import { measure, type Measurements } from './measure'
import { trafficTable } from './traffic'

const Sizes = z.array(z.coerce.number().int().min(1).max(10_000))
const given = Sizes.parse(process.argv.slice(2))
const data = mkdtempSync(join(tmpdir(), 'kupol-bench-'))
process.on('exit', () => rmSync(data, { recursive: true, force: true }))

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}. Medians.\n`)

const results: Measurements[] = []
for (const guests of given.length > 0 ? given : [1000, 10_000]) {
  const measured = await measure(guests, data)
  results.push(measured)
  console.log(`${measurementTable(measured)}\n`)
}
const [small, large] = results
if (small && large) console.log(targetTable(small, large))
if (given.length === 0) console.log(`\n${await trafficTable(data)}`)
