import { fork } from 'node:child_process'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import { Site, type SiteIndexes } from '@/lib/plan/site'
import { BUILDING_FIELDS, decodeSite, SEGMENT_FIELDS, type SiteArrays } from '@/lib/plan/site-file'
import { CITY_FILES } from '@/lib/protocol/city'
import type { StoredCity } from '@/lib/server/cities/city-folders'

/** Up to this many buildings and pieces of way are indexed sooner than a process starts. */
const FEW = 10_000
const PATIENCE_MS = 30_000

/** A city of format 1 has none. `program` is the built `site-process.ts`. */
export async function readStoredSite(
  { folder, manifest }: StoredCity,
  program: string,
): Promise<Site | undefined> {
  if (manifest.format === 1) return undefined
  const arrays = decodeSite(await promisify(gunzip)(await readFile(join(folder, CITY_FILES.site))))
  const count = arrays.buildings.length / BUILDING_FIELDS + arrays.segments.length / SEGMENT_FIELDS
  return new Site(arrays, count > FEW ? await indexElsewhere(arrays, program) : undefined)
}

/** If the process fails, the site indexes itself: a pause is better than a house in the river. */
export function indexElsewhere(
  arrays: SiteArrays,
  program: string,
): Promise<SiteIndexes | undefined> {
  const child = fork(program, {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    serialization: 'advanced',
    timeout: PATIENCE_MS,
  })
  return new Promise<SiteIndexes | undefined>((resolve) => {
    child.once('spawn', () => child.send(arrays, () => {}))
    child.once('message', (indexes: SiteIndexes) => resolve(indexes))
    for (const end of ['error', 'close']) child.on(end, () => resolve(undefined))
  }).finally(() => child.kill())
}
