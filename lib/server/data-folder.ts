import { mkdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { asSystemFailure } from '@/lib/protocol/system-error'

export interface DataFolder {
  root: string
  database: string
  lock: string
  cities: string
  datasets: string
  shows: string
  media: string
  /** Signs the addresses of the media. */
  mediaKey: string
  /** Large layers of live shows. */
  pictures: string
  /** Holds only what Kupol can make again. */
  cache: string
}

export function openDataFolder(path: string): DataFolder {
  const root = resolve(path)
  const folder = {
    root,
    database: join(root, 'kupol.db'),
    lock: join(root, 'server.lock'),
    cities: join(root, 'cities'),
    datasets: join(root, 'datasets'),
    shows: join(root, 'shows'),
    media: join(root, 'media'),
    mediaKey: join(root, 'media.key'),
    pictures: join(root, 'pictures'),
    cache: join(root, 'cache'),
  }
  try {
    for (const inner of [
      folder.cities,
      folder.datasets,
      folder.shows,
      folder.media,
      folder.cache,
    ]) {
      mkdirSync(inner, { recursive: true })
    }
  } catch (error) {
    throw (
      asSystemFailure(error, root) ??
      new UserError(
        `Cannot use ${root} as the data folder (${errorMessage(error)}). Choose another with --data.`,
      )
    )
  }
  return folder
}
