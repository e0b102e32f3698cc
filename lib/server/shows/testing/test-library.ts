import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { openDataFolder } from '@/lib/server/data-folder'
import { Rasters } from '@/lib/server/rasters'
import { openLibrary } from '@/lib/server/shows/open-library'
import { DERIVED_LAYERS } from '@/lib/protocol/city'

/** A library over a data folder of its own, in a city with every derived layer. */
export async function startLibrary() {
  const data = openDataFolder(mkdtempSync(join(tmpdir(), 'kupol-shows-')))
  onTestFinished(() => rmSync(data.root, { recursive: true, force: true }))
  const layers = DERIVED_LAYERS.map((name) => ({ name, file: `${name}.png` }))
  for (const { file } of layers) writeFileSync(join(data.cache, file), '')
  return {
    data,
    library: await openLibrary(
      data,
      new Rasters(data.datasets, () => ({ folder: data.cache, manifest: { layers } }), '.'),
    ),
    read: (file) => readFileSync(join(data.shows, file), 'utf8'),
    write: (file, show) =>
      writeFileSync(join(data.shows, file), typeof show === 'string' ? show : JSON.stringify(show)),
  }
}
