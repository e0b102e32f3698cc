import { MAX_SHOW_BYTES, type ShowSummary } from '@/lib/protocol/show-library'
import type { MediaLibrary } from '@/lib/server/media/media-library'
import { forAuthor } from './problems'
import { problemsOf, readShow, unread } from './read-show'
import { SIZE_LIMIT } from './refusal'
import type { HasRaster } from './show-index'

export type FileCheck = Pick<ShowSummary, 'name' | 'playable' | 'problems' | 'problemCount'>

/** For a command, about a file outside the shows folder. It works on the caller's thread. */
export async function checkFile(
  name: string,
  bytes: Uint8Array,
  hasRaster: HasRaster,
  media?: MediaLibrary,
): Promise<FileCheck> {
  const inspection =
    bytes.length > MAX_SHOW_BYTES
      ? unread(`The file is over ${SIZE_LIMIT}.`)
      : readShow(bytes).inspection
  const missing = new Set<string>()
  for (const raster of inspection.rasters.keys())
    if (!(await hasRaster(raster))) missing.add(raster)
  await media?.readAll(inspection.media.map((use) => use.name))
  const problems = problemsOf(inspection, (raster) => missing.has(raster), media)
  const { playable } = inspection
  return { name, playable, problems: forAuthor(name, problems), problemCount: problems.count }
}
