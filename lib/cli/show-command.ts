import { readFile } from 'node:fs/promises'
import { Command } from 'commander'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { errorCode, unlessMissing } from '@/lib/protocol/system-error'
import { localize } from '@/lib/protocol/text'
import type { Venue } from '@/lib/server/datasets/order-dataset'
import type { MediaLibrary } from '@/lib/server/media/media-library'
import { openMedia } from '@/lib/server/media/open-media'
import { checkFile, type FileCheck } from '@/lib/server/shows/check-file'
import { openLibrary, rasterFinder } from '@/lib/server/shows/open-library'
import type { ShowLibrary } from '@/lib/server/shows/show-library'
import { dataFlag, parseFlags } from './flags'
import { cityFlag, openVenue, VenueFlags } from './venue'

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

/** Unlike a server, a command has nothing to do if the folder cannot be read. */
async function libraryOf(venue: Venue): Promise<ShowLibrary> {
  const media = await mediaOf(venue)
  const library = await openLibrary(venue.data, venue.rasters, { media })
  await library.refresh()
  await media.readAll(library.usersOfMedia().keys())
  return library
}

async function mediaOf({ data }: Venue): Promise<MediaLibrary> {
  const media = await openMedia(data)
  await media.refresh()
  return media
}

async function list(venue: Venue): Promise<void> {
  const shows = [...(await libraryOf(venue)).list()]
  const width = shows.reduce((widest, { name }) => Math.max(widest, name.length), 0)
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

async function verdictsOn(name: string | undefined, venue: Venue): Promise<FileCheck[]> {
  if (name === undefined) return [...(await libraryOf(venue)).list()]

  // A folder of that name, here, is not what was meant.
  const bytes = await readFile(name).catch((error: unknown) =>
    errorCode(error) === 'EISDIR' ? undefined : unlessMissing(error),
  )
  if (bytes)
    return [await checkFile(name, bytes, rasterFinder(venue.rasters), await mediaOf(venue))]

  const library = await libraryOf(venue)
  const stored = library.summary(name.replace(/\.json$/i, ''))
  if (stored) return [stored]
  const known = [...library.list()].map((show) => show.name)
  throw new UserError(
    `There is no show "${name}" in ${venue.data.shows}. There are: ${known.join(', ')}.`,
  )
}

function inBrief({ playable, problems, problemCount = problems.length }: FileCheck): string {
  if (problems.length === 0) return 'no problems'
  return `${counted(problemCount, 'problem')}, ${playable ? 'but it can run' : 'cannot run'}`
}
