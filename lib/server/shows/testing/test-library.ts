import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { build } from 'esbuild'
import { onTestFinished } from 'vitest'
import { DERIVED_LAYERS } from '@/lib/protocol/city'
import { openDataFolder } from '@/lib/server/data-folder'
import { openMedia } from '@/lib/server/media/open-media'
import { IN_THIS_PROCESS } from '@/lib/server/media/testing/test-worker'
import { Rasters } from '@/lib/server/rasters'
import { openLibrary } from '@/lib/server/shows/open-library'
import { ShowWorker } from '@/lib/server/shows/show-worker'

let built
let shared

/** Builds the show process, once for all the tests that run in this process. */
export function showProgram() {
  const outfile = resolve(
    `node_modules/.cache/kupol/show-process-${process.env.VITEST_POOL_ID}.mjs`,
  )
  const entryPoints = ['lib/server/shows/show-process.ts']
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm' }
  return (built ??= build({ entryPoints, outfile, ...options }).then(() => outfile))
}

/** A library over a data folder of its own, in a city with every derived layer. */
export async function startLibrary(overrides = {}) {
  shared ??= new ShowWorker({ program: await showProgram() })
  const data = openDataFolder(mkdtempSync(join(tmpdir(), 'kupol-shows-')))
  onTestFinished(() => rmSync(data.root, { recursive: true, force: true }))
  const layers = DERIVED_LAYERS.map((name) => ({ name, file: `${name}.png` }))
  for (const { file } of layers) writeFileSync(join(data.cache, file), '')
  const media = await openMedia(data, { worker: IN_THIS_PROCESS })
  return {
    data,
    media,
    library: await openLibrary(
      data,
      new Rasters(data.datasets, () => ({ folder: data.cache, manifest: { layers } }), '.'),
      { worker: shared, media, ...overrides },
    ),
    read: (file) => readFileSync(join(data.shows, file), 'utf8'),
    write: (file, show) =>
      writeFileSync(
        join(data.shows, file),
        typeof show === 'string' || show instanceof Uint8Array ? show : JSON.stringify(show),
      ),
  }
}
