import { fileURLToPath } from 'node:url'
import type { Logger } from 'pino'
import { asSystemFailure } from '@/lib/protocol/system-error'
import type { DataFolder } from '@/lib/server/data-folder'
import { openMedia } from '@/lib/server/media/open-media'
import { pollFolder } from '@/lib/server/poll-folder'
import type { Rasters } from '@/lib/server/rasters'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'
import { unlessRefusal } from './refusal'
import type { HasRaster } from './show-index'
import { ShowLibrary, type LibraryOptions } from './show-library'
import { ShowWorker } from './show-worker'

/** Rejects only if the system will not say. */
export function rasterFinder(rasters: Rasters): HasRaster {
  return (name) =>
    rasters.find(name).then(Boolean, (error: unknown) => {
      if (asSystemFailure(error)) throw error
      return false
    })
}

/** A folder that cannot be read stops nothing: the library says why to whoever asks for a show. */
export async function openLibrary(
  data: DataFolder,
  rasters: Rasters,
  overrides: Partial<LibraryOptions> = {},
): Promise<ShowLibrary> {
  const library = new ShowLibrary({
    folder: data.shows,
    builtIn: BUILT_IN_SHOW,
    // The build puts all of the server's files in one folder.
    worker: new ShowWorker({ program: fileURLToPath(new URL('show-process.js', import.meta.url)) }),
    hasRaster: rasterFinder(rasters),
    media: overrides.media ?? (await openMedia(data)),
    date: Date.now,
    now: () => performance.now(),
    ...overrides,
  })
  await library.refresh().catch(unlessRefusal)
  return library
}

/** Follows changes made by hand for as long as a server runs. Returns a function that stops it. */
export async function followFolder(library: ShowLibrary, log: Logger): Promise<() => void> {
  await library
    .publishSchema()
    .catch((error: unknown) => log.warn({ err: error }, 'the shows folder failed'))
  return pollFolder('shows', library, log)
}
