import type { Logger } from 'pino'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Rasters } from '@/lib/server/rasters'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'
import type { HasRaster } from './read-show'
import { ShowLibrary } from './show-library'

/** Polled, because file events do not cross network drives and container mounts. */
const FOLDER_POLL_MS = 1000

export function rasterFinder(rasters: Rasters): HasRaster {
  return (name) => rasters.find(name).then(Boolean, () => false)
}

export async function openLibrary(data: DataFolder, rasters: Rasters): Promise<ShowLibrary> {
  const library = new ShowLibrary({
    folder: data.shows,
    builtIn: BUILT_IN_SHOW,
    hasRaster: rasterFinder(rasters),
    date: Date.now,
  })
  await library.refresh()
  return library
}

/** Follows changes made by hand for as long as a server runs. Returns a function that stops it. */
export async function followFolder(library: ShowLibrary, log: Logger): Promise<() => void> {
  const report = (error: unknown): void => log.warn({ err: error }, 'the shows folder failed')
  await library.publishSchema().catch(report)

  let refreshing: Promise<void> | undefined
  const poll = setInterval(() => {
    refreshing ??= library
      .refresh()
      .catch(report)
      .finally(() => (refreshing = undefined))
  }, FOLDER_POLL_MS)
  return () => clearInterval(poll)
}
