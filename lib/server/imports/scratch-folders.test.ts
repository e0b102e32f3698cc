import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, it } from 'vitest'
import { openDataFolder } from '@/lib/server/data-folder'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { clearAbandoned, withScratch } from './scratch-folders'

const ID = randomUUID()

function folderWith(...files) {
  const data = openDataFolder(temporaryFolder())
  for (const file of files) {
    mkdirSync(dirname(join(data.root, file)), { recursive: true })
    writeFileSync(join(data.root, file), 'text')
  }
  const contents = () =>
    [data.cache, data.cities, data.datasets].map((each) => readdirSync(each).sort())
  return { data, contents }
}

it('clears what a kill has just left, and brings back a city that was moved aside', async () => {
  const { data, contents } = folderWith(
    'cache/import-Ab12Cd/upload.tif',
    `cache/import-${ID}/upload.tif`,
    `cache/import-${ID}.lock`,
    `cache/.town-1-1-${ID}/mesh.glb`,
    'cache/town-1-1/mesh.glb',
    `cities/.Lund-${ID}/mesh.glb`,
    `cities/.Lund-${ID}-previous/mesh.glb`,
    `datasets/.${ID}`,
    'datasets/.mine',
  )
  await clearAbandoned(data)
  expect(contents()).toEqual([['town-1-1'], ['Lund'], ['.mine']])
})

it('spares an import that is alive, however old the clock makes it', async () => {
  const { data, contents } = folderWith(`cities/.Lund-${ID}/mesh.glb`)
  await withScratch(data.cache, async (folder) => {
    utimesSync(folder, 0, 0)
    await clearAbandoned(data)
    expect(contents()).toEqual([
      expect.arrayContaining([relative(data.cache, folder)]),
      [`.Lund-${ID}`],
      [],
    ])
  })
  expect(contents()[0]).toEqual([])
})
