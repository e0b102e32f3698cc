import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, it } from 'vitest'
import { findRaster } from './rasters'
import { temporaryFolder } from './testing/test-hub'

async function find(name) {
  const root = temporaryFolder()
  const files = ['datasets/Flow/River.PNG', 'datasets/A\u030ar 2.5.jpg', 'datasets/noise.webp']
  for (const file of [...files, 'datasets/notes.txt', 'drive/heat.png']) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), '')
  }
  symlinkSync(join(root, 'drive'), join(root, 'datasets/linked'), 'junction')
  const layers = ['parks', 'noise'].map((layer) => ({ name: layer, file: `layers/${layer}.png` }))
  const city = { folder: join(root, 'city'), manifest: { layers } }
  const found = await findRaster(name, join(root, 'datasets'), city)
  return found && [relative(root, found.path).replaceAll('\\', '/'), found.cityLayer]
}

it.each([
  ['flow\\river', 'datasets/Flow/River.PNG', undefined],
  ['Flow/River.png', 'datasets/Flow/River.PNG', undefined],
  ['\u00e5r 2.5', 'datasets/A\u030ar 2.5.jpg', undefined],
  ['linked/heat', 'datasets/linked/heat.png', undefined],
  ['noise', 'datasets/noise.webp', undefined],
  ['Parks', 'city/layers/parks.png', 'parks'],
  ['parks.png', 'city/layers/parks.png', 'parks'],
])('finds %s', async (name, path, cityLayer) => {
  expect(await find(name)).toEqual([path, cityLayer])
})

it.each(['', 'Flow', 'notes.txt', 'missing', 'a\0b'])('finds nothing for %j', async (name) => {
  expect(await find(name)).toBeUndefined()
})

it.each(['../drive/heat', 'Flow/../noise', '/noise', 'C:\\noise'])('refuses %s', async (name) => {
  await expect(find(name)).rejects.toThrow('inside the datasets folder')
})
