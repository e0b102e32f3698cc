import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { DERIVED_LAYERS } from '@/lib/protocol/city'
import { UserError } from '@/lib/protocol/problem'
import { importCity } from './import-city'
import { sharp } from './raster/sharp'
import { box, GROUND, scratchFolder } from './testing/features'
import { readPaths } from './testing/files'
import { heightAt, openCity } from './testing/probes'

const SAMPLES = process.env.KUPOL_SAMPLES
const source = {
  title: 'Tower',
  credit: 'Test data',
  features: [...GROUND, box([200, -150, 240, -120], { building: 'yes', height: '50' })],
}

async function previousCity() {
  const parent = scratchFolder()
  const folder = join(parent, 'city')
  await mkdir(folder)
  await writeFile(join(folder, 'old.txt'), 'old')
  return { parent, folder }
}

test('replaces a city with a whole new one, whose layers line up with its mesh', async () => {
  const { parent, folder } = await previousCity()
  const summary = await importCity(source, folder)
  expect(summary).toMatchObject({ buildings: 2, widthM: 800, heightM: 600, layers: DERIVED_LAYERS })
  expect(await readdir(parent)).toEqual(['city'])
  expect((await readdir(folder)).sort()).toEqual([
    'city.json',
    'layers',
    'model.json.gz',
    'places.json',
    'preview.png',
    'site.bin.gz',
    'street-map.json.gz',
    'streets.json',
    'tiles.bin',
    'tiles.json',
    'trees.json',
  ])

  const { manifest, meshes, roofs, layer } = await openCity(folder)
  expect(manifest).toMatchObject({ title: 'Tower', credit: 'Test data', tallestM: 50 })
  expect(meshes.roofs.listSemantics()).toEqual(['POSITION', 'NORMAL', '_BUILDING', '_PLACEMENT'])
  expect(meshes.walls.listSemantics()).toContain('TEXCOORD_0')

  // The tower is the one bright thing, north-east of the middle.
  const { data, info } = await sharp(summary.preview)
    .greyscale()
    .raw()
    .toBuffer({ resolveWithObject: true })
  const brightness = (column, row) => data[row * info.width + column]
  expect([brightness(1240, 286) > 170, brightness(360, 286) < 100]).toEqual([true, true])

  const heights = await layer('heights')
  const probe = ([x, z]) => [Math.fround(heightAt(roofs, x, z)), heights.at(x, z)[3]]
  const inside = [
    [200.1, -149.8],
    [239.9, -120.2],
  ]
  const outside = [
    [199.3, -135],
    [240.7, -135],
    [220, -150.7],
    [220, -119.3],
  ]
  expect(inside.map(probe)).toEqual(inside.map(() => [50, 255]))
  expect(outside.map(probe)).toEqual(outside.map(() => [0, 0]))

  for (const name of ['parks', 'water', 'flow', 'transit', 'noise']) {
    const { legend, width, height } = manifest.layers.find((entry) => entry.name === name)
    expect(await layer(name)).toMatchObject({ width, height: (width * 3) / 4 })
    expect(height).toBe((width * 3) / 4)
    expect(Object.keys(legend.note)).toEqual(['en', 'sv'])
    expect(summary.warnings.join()).toContain(`The ${name} layer is empty`)
  }
})

test('an import that fails half-way leaves the previous city whole', async () => {
  const { parent, folder } = await previousCity()
  const failAtLayers = (step) => {
    if (step.includes('layer')) throw new Error('Interrupted')
  }
  await expect(importCity(source, folder, failAtLayers)).rejects.toThrow('Interrupted')
  expect(await readdir(parent)).toEqual(['city'])
  expect(await readdir(folder)).toEqual(['old.txt'])
  expect(await readFile(join(folder, 'old.txt'), 'utf8')).toBe('old')
})

test('names a folder that cannot be written', async () => {
  const blocked = join((await previousCity()).folder, 'old.txt', 'city')
  const error = await importCity(source, blocked).catch((thrown) => thrown)
  expect(error).toBeInstanceOf(UserError)
  expect(error.message).toContain(blocked)
})

test('imports the Chicago Loop', async ({ skip }) => {
  skip(!SAMPLES, 'Set KUPOL_SAMPLES to the folder of sample data.')
  const folder = join(scratchFolder(), 'chicago')
  await importCity(await readPaths([join(SAMPLES, 'chicago-loop')]), folder)

  const { manifest, roofs, trees, layer } = await openCity(folder)
  expect(manifest).toMatchObject({ widthM: 2800, heightM: 2100, tallestM: 527 })
  expect(manifest.credit).toContain('OpenStreetMap contributors')
  expect(manifest.buildings).toBeGreaterThan(1250)
  expect(trees).toHaveLength(7240)

  const place = (longitude, latitude) => [
    (longitude - manifest.longitude) * 83_000,
    (manifest.latitude - latitude) * 111_070,
  ]
  const willisTower = place(-87.6359, 41.8789)
  expect(heightAt(roofs, ...willisTower)).toBeGreaterThan(400)

  const heights = await layer('heights')
  const middles = roofs
    .filter((roof) => roof.a.y > 10 && roof.getArea() > 20)
    .map(({ a, b, c }) => [(a.x + b.x + c.x) / 3, (a.z + b.z + c.z) / 3])
  expect(middles.length).toBeGreaterThan(3000)
  expect(middles.filter((middle) => heights.at(...middle)[3] < 200)).toEqual([])

  // The river was reversed in 1900: it leaves the lake, runs west and turns south.
  const flow = await layer('flow')
  expect(flow.at(...place(-87.6318, 41.8875))[0]).toBeLessThan(50)
  expect(flow.at(...place(-87.6382, 41.8812))[1]).toBeGreaterThan(200)
  expect(flow.at(...place(-87.607, 41.877))).toEqual([128, 128, 0, 255])
})
