import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { expect, it } from 'vitest'
import { IMPACT_RASTERS } from '@/lib/protocol/impacts'
import { Rasters } from './rasters'
import { temporaryFolder } from './testing/test-hub'

function openRasters() {
  const root = temporaryFolder()
  const files = ['datasets/Flow/River.PNG', 'datasets/A\u030ar 2.5.jpg', 'datasets/noise.webp']
  const stock = ['city/layers/parks.png', 'city/layers/noise.png', 'public/rasters/rain.webm']
  const junk = ['datasets/notes.txt', 'datasets/._noise.webp', 'datasets/Flow/Thumbs.db']
  for (const file of [...files, ...stock, ...junk, 'drive/heat.png']) {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), '')
  }
  symlinkSync(join(root, 'drive'), join(root, 'datasets/linked'), 'junction')
  symlinkSync(join(root, 'datasets'), join(root, 'drive/back'), 'junction')
  symlinkSync(join(root, 'unplugged'), join(root, 'datasets/dangling'), 'junction')
  const layers = ['parks', 'noise'].map((layer) => ({ name: layer, file: `layers/${layer}.png` }))
  const city = { folder: join(root, 'city'), manifest: { layers } }
  return { root, rasters: new Rasters(join(root, 'datasets'), () => city, root) }
}

async function find(name) {
  const { root, rasters } = openRasters()
  const found = await rasters.find(name)
  return found && [relative(root, found.path).replaceAll('\\', '/'), found.source]
}

it.each([
  ['flow\\river', 'datasets/Flow/River.PNG', 'dataset'],
  ['Flow/River.png', 'datasets/Flow/River.PNG', 'dataset'],
  ['\u00e5r 2.5', 'datasets/A\u030ar 2.5.jpg', 'dataset'],
  ['linked/heat', 'datasets/linked/heat.png', 'dataset'],
  ['noise', 'datasets/noise.webp', 'dataset'],
  ['Parks', 'city/layers/parks.png', 'city'],
  ['parks.png', 'city/layers/parks.png', 'city'],
  ['Rain', 'public/rasters/rain.webm', 'built-in'],
])('finds %s', async (name, path, source) => {
  expect(await find(name)).toEqual([path, source])
})

it.each(['', 'Flow', 'notes.txt', 'missing', 'a\0b'])('finds nothing for %j', async (name) => {
  expect(await find(name)).toBeUndefined()
})

it.each(['../drive/heat', 'Flow/../noise', '/noise', 'C:\\noise'])('refuses %s', async (name) => {
  await expect(find(name)).rejects.toThrow('inside the datasets folder')
})

it('lists each raster once, past junk, loops and dead links', async () => {
  const listed = await openRasters().rasters.list()
  expect(listed.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'image parks',
    'movie rain',
    ...IMPACT_RASTERS.map((name) => `image ${name}`),
    'image A\u030ar 2.5.jpg',
    'image Flow/River.PNG',
    'image linked/heat.png',
    'image noise.webp',
  ])
})

it.each([
  ['', 4],
  ['Datasets', 4],
  ['Datasets/', 4],
  ['flow', 1],
  ['Datasets\\Linked\\', 1],
  ['Flow/River', 1],
  ['Flo', 0],
])('lists the datasets under %j', async (path, count) => {
  expect(await openRasters().rasters.listUnder(path)).toHaveLength(count)
})

it('gives a changed file a new version', async () => {
  const { root, rasters } = openRasters()
  const before = await rasters.find('noise')
  writeFileSync(join(root, 'datasets/noise.webp'), 'new')
  expect((await rasters.find('noise')).version).not.toBe(before.version)
})
