import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { steps } from '@/lib/geometry/lists'
import { coverTest } from '@/lib/geometry/polygon'
import { buildModel } from './model/build-model'
import { boxOfFrame } from './model/map-frame'
import { readPaths } from './testing/files'

const SAMPLES = process.env.KUPOL_SAMPLES
beforeEach(({ skip }) => skip(!SAMPLES, 'Set KUPOL_SAMPLES to the folder of sample data.'))

const modelOf = async (path, options) => buildModel(await readPaths([join(SAMPLES, path)], options))
const tallest = ({ buildings }) =>
  Math.max(...buildings.flatMap(({ solids }) => solids.map(({ top }) => top)))

/** Of the places where either city has something, the share where both have. */
function agreement(cities, polygonsOf) {
  const { widthM, heightM } = cities[0].frame
  const [first, second] = cities.map((city) => coverTest(polygonsOf(city)))
  const along = (length) => steps(-length * 0.49, length * 0.49, widthM / 150)
  const found = along(widthM).flatMap((x) =>
    along(heightM).map((z) => first([x, z]) + second([x, z])),
  )
  return found.filter((count) => count === 2).length / found.filter(Boolean).length
}
const footprints = ({ buildings }) => buildings.flatMap(({ outline }) => outline)
const water = ({ waters }) => waters.map(({ polygon }) => polygon)

test('Chicago is the same city from GeoJSON and from PBF', async () => {
  const geojson = await modelOf('chicago-loop')
  const pbf = await modelOf('chicago-loop/source.osm.pbf', { bbox: boxOfFrame(geojson.frame) })
  expect(Math.abs(pbf.buildings.length - geojson.buildings.length)).toBeLessThanOrEqual(3)
  expect([pbf.frame.widthM, tallest(pbf)]).toEqual([2800, 527])
  // Only the PBF has rows of trees.
  expect(Math.abs(pbf.trees.length - geojson.trees.length)).toBeLessThan(100)
  expect(agreement([geojson, pbf], footprints)).toBeGreaterThan(0.99)
  expect(agreement([geojson, pbf], water)).toBeGreaterThan(0.99)
})

test('Delft has the same plan from CityJSON and from glTF', async () => {
  const cities = [
    await modelOf('cityjson/delft.city.json'),
    await modelOf('gltf/delft.gltf', { crs: '28992' }),
  ]
  for (const { frame, buildings } of cities) {
    expect([frame.latitude, frame.longitude, buildings.length]).toEqual([
      expect.closeTo(52.0122, 4),
      expect.closeTo(4.3658, 4),
      160,
    ])
  }
  expect(agreement(cities, footprints)).toBeGreaterThan(0.95)
  expect(agreement(cities, water)).toBeGreaterThan(0.95)
})

test.each([
  ['zurich_subset_lod2.city.json', 49, 47.38],
  ['3dbag_tile_901.city.jsonl', 52, 52.01],
])('%s has each building once, on the ground', async (name, count, latitude) => {
  const city = await modelOf(`cityjson/${name}`)
  expect([city.buildings.length, city.frame.latitude]).toEqual([count, expect.closeTo(latitude, 2)])
  expect(tallest(city)).toBeLessThan(50)
})
