import { readFile } from 'node:fs/promises'
import { Command } from 'commander'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { localize } from '@/lib/protocol/text'
import type { Venue } from '@/lib/server/datasets/order-dataset'
import { openLibrary, rasterFinder } from '@/lib/server/shows/open-library'
import { problemsOf, readShow } from '@/lib/server/shows/read-show'
import { dataFlag, parseFlags } from './flags'
import { cityFlag, openVenue, VenueFlags } from './venue'

type Verdict = Pick<ShowSummary, 'name' | 'playable' | 'problems'>

export function showCommand(packageRoot: string): Command {
  const venueOf = (given: unknown): Promise<Venue> =>
    openVenue(parseFlags(VenueFlags, given), packageRoot)
  const show = new Command('show').description('list and check show files')
  show
    .command('list')
    .description('list the shows')
    .action(async (given) => list(await venueOf(given)))
  show
    .command('check')
    .description('report every mistake, and end with status 1 if there is one')
    .argument('[name]', 'a show, or the path of a file (default: every show)')
    .action(async (name: string | undefined, given) => check(name, await venueOf(given)))

  for (const command of show.commands) {
    command.addOption(cityFlag('whose layers count as there')).addOption(dataFlag())
  }
  return show
}

async function list({ data, rasters }: Venue): Promise<void> {
  const shows = (await openLibrary(data, rasters)).list()
  const width = Math.max(...shows.map(({ name }) => name.length))
  for (const show of shows) {
    const note = show.problems.length > 0 ? ` (${inBrief(show)})` : ''
    console.log(`${show.name.padEnd(width)}  ${localize(show.title)}${note}`)
  }
}

async function check(name: string | undefined, venue: Venue): Promise<void> {
  for (const verdict of await verdictsOn(name, venue)) {
    for (const problem of verdict.problems) console.log(problem)
    console.log(`${verdict.name}: ${inBrief(verdict)}.`)
    if (verdict.problems.length > 0) process.exitCode = 1
  }
}

async function verdictsOn(name: string | undefined, { data, rasters }: Venue): Promise<Verdict[]> {
  const library = await openLibrary(data, rasters)
  if (name === undefined) return library.list()

  const bytes = await readFile(name).catch(() => undefined)
  if (bytes) {
    const read = readShow(bytes)
    const problems = await problemsOf(name, read, rasterFinder(rasters))
    return [{ name, playable: read.show !== undefined, problems }]
  }
  const stored = library.read(name.replace(/\.json$/i, ''))
  if (stored) return [stored]
  const known = library.list().map((show) => show.name)
  throw new UserError(
    `There is no show "${name}" in ${data.shows}. There are: ${known.join(', ')}.`,
  )
}

function inBrief({ playable, problems }: Verdict): string {
  if (problems.length === 0) return 'no problems'
  return `${counted(problems.length, 'problem')}, ${playable ? 'but it can run' : 'cannot run'}`
}
