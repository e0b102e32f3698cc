import { readFile } from 'node:fs/promises'
import { Command } from 'commander'
import * as z from 'zod'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { localize } from '@/lib/protocol/text'
import { openCity, openTown } from '@/lib/server/cities'
import { openDataFolder, type DataFolder } from '@/lib/server/data-folder'
import { Rasters } from '@/lib/server/rasters'
import { openLibrary, rasterFinder } from '@/lib/server/shows/open-library'
import { problemsOf, readShow } from '@/lib/server/shows/read-show'
import { dataFlag, DataFlags, flag, parseFlags } from './flags'

const ShowFlags = DataFlags.extend({ city: z.string().optional() })

type Verdict = Pick<ShowSummary, 'name' | 'playable' | 'problems'>

interface Venue {
  data: DataFolder
  rasters: Rasters
}

export function showCommand(packageRoot: string): Command {
  const show = new Command('show').description('list and check show files')
  show
    .command('list')
    .description('list the shows')
    .action(async (given) => list(await openVenue(given, packageRoot)))
  show
    .command('check')
    .description('report every mistake, and end with status 1 if there is one')
    .argument('[name]', 'a show, or the path of a file (default: every show)')
    .action(async (name: string | undefined, given) =>
      check(name, await openVenue(given, packageRoot)),
    )

  for (const command of show.commands) {
    command
      .addOption(flag('--city <name>', 'whose layers count as there (default: the built-in town)'))
      .addOption(dataFlag())
  }
  return show
}

async function openVenue(given: unknown, packageRoot: string): Promise<Venue> {
  const flags = parseFlags(ShowFlags, given)
  const data = openDataFolder(flags.data)
  const city = flags.city ? await openCity(data, flags.city) : await openTown(data, console.error)
  return { data, rasters: new Rasters(data.datasets, city, packageRoot) }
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
