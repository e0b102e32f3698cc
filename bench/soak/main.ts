// Plays audiences back to back, and fails if a tally is wrong or the server grows.
import { mkdtempSync, rmSync } from 'node:fs'
import { cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import * as z from 'zod'
import { errorMessage } from '@/lib/protocol/problem'
import { seeded } from '@/lib/show/random'
import { Site } from './site'
import { Venue } from './venue'
import { growthBetween, takeVitals, type Vitals } from './vitals'

const USAGE = 'Usage: npm run soak -- [cluster] [AUDIENCES, 2 to 2000] [GUESTS, 1 to 2000]'
const CHECKPOINTS = 10
const SEED = 1

const size = (least: number): z.ZodType<number> =>
  z.coerce.number().int().min(least).max(2000).default(200)
const Sizes = z.object({ audiences: size(2), guests: size(1), surplus: z.undefined() })

async function soak(site: Site, audiences: number, guests: number): Promise<string[]> {
  const venue = await Venue.open(site, seeded(SEED))
  const halfway = Math.floor(audiences / 2)
  const step = Math.ceil(audiences / CHECKPOINTS)
  let settled: Vitals | undefined
  let growth: string[] = []

  console.log('| Audiences | Retained | Resident | Sockets | Timers |\n| -: | -: | -: | -: | -: |')
  for (let played = 1; played <= audiences; played++) {
    await venue.play(guests)
    if (played % step !== 0 && played !== halfway && played !== audiences) continue
    const vitals = await takeVitals(site)
    const { retainedMb, residentMb, sockets, timers } = vitals
    const memory = `${retainedMb.toFixed(2)} MB | ${residentMb.toFixed(0)} MB`
    console.log(`| ${played} | ${memory} | ${sockets} | ${timers} |`)
    if (settled) growth = growthBetween(settled, vitals, site.servers.length)
    if (played === halfway) settled = vitals
  }

  const { answers, refusedAsLate, returns, tallies } = venue.totals
  console.log(
    `\n${answers} answers acknowledged, ${refusedAsLate} refused as late, ${returns} returns of ` +
      `phones, ${tallies} tallies compared, in ${Math.round(process.uptime())} seconds.`,
  )
  return [...venue.mismatches, ...growth.map((what) => `In the second half, ${what}`)]
}

async function main(words: string[]): Promise<string[]> {
  const isCluster = words.includes('cluster')
  const [audiences, guests, surplus] = words.filter((word) => word !== 'cluster')
  const sizes = Sizes.safeParse({ audiences, guests, surplus }).data
  if (!sizes) return [USAGE]

  console.log(
    `${sizes.audiences} audiences of ${sizes.guests}, on ${isCluster ? 'two nodes' : 'one server'}. ` +
      `${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}.\n`,
  )
  const scratch = mkdtempSync(join(tmpdir(), 'kupol-soak-'))
  const site = new Site()
  try {
    await site.start(scratch, isCluster)
    return await soak(site, sizes.audiences, sizes.guests)
  } catch (error) {
    return [errorMessage(error)]
  } finally {
    await site.stop()
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 })
  }
}

const problems = await main(process.argv.slice(2))
for (const problem of problems) console.error(problem)
if (problems.length === 0) console.log('Every tally matched, and nothing grew.')
process.exit(problems.length === 0 ? 0 : 1)
