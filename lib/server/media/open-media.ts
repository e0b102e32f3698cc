import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { DataFolder } from '@/lib/server/data-folder'
import { MediaCache } from './media-cache'
import { MediaLibrary, type MediaLibraryOptions } from './media-library'
import { MediaUrls, openKey } from './media-urls'
import { MediaWorker } from './media-worker'

/** A folder that cannot be read stops nothing: whoever asks for the list is told why. */
export async function openMedia(
  data: DataFolder,
  overrides: Partial<MediaLibraryOptions> = {},
): Promise<MediaLibrary> {
  const library = new MediaLibrary({
    folder: data.media,
    cache: new MediaCache(join(data.cache, 'media')),
    urls: new MediaUrls(await openKey(data.mediaKey)),
    // The build puts all of the server's files in one folder.
    worker: new MediaWorker(fileURLToPath(new URL('media-process.js', import.meta.url))),
    now: () => performance.now(),
    ...overrides,
  })
  await library.refresh().then(
    () => library.tidyCache(),
    () => {},
  )
  return library
}
