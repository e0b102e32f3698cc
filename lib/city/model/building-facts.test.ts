import { expect, test } from 'vitest'
import { box, modelOf } from '@/lib/city/testing/features'
import { buildModel } from './build-model'

const house = (west, tags = {}) => box([west, 0, west + 20, 12], { building: 'yes', ...tags })
const idsOf = (features, edges) =>
  buildModel({ features, box: edges }).buildings.map(({ id }) => id)

test("a building has its source's id, or its place, also in another box that cuts it", () => {
  const features = [{ ...house(0), id: 'way/7' }, house(30, { osm_id: 8 }), house(190)]
  const ids = idsOf(features)
  expect(ids).toEqual(['way/7', '8', '@-0.000054,0.001797'])
  expect(idsOf(features, { minX: -0.0018, maxX: 0.0018, minZ: -0.001, maxZ: 0.001 })).toEqual(ids)
})

test('buildings that share an id, or a place too, still get ids of their own', () => {
  const ids = idsOf([house(0, { id: 1 }), house(30, { id: 1 }), house(60), house(60)])
  expect(new Set(ids).size).toBe(4)
})

test.each([
  [{ building: 'apartments' }, 'industrial', 1],
  [{ building: 'apartments', shop: 'bakery', height: '12.8' }, 'residential', 0.75],
  [{ building: 'office' }, 'residential', 0],
  [{ amenity: 'school' }, 'residential', 0],
  [{}, 'residential', 0.9],
  [{}, 'industrial', 0],
])('%o on %s land is %d dwellings', (tags, landuse, share) => {
  const { buildings } = modelOf(house(0, tags), box([-50, -50, 50, 50], { landuse }))
  expect(buildings[0].dwellingShare).toBeCloseTo(share)
})

test('storeys are kept only where they are tagged', () => {
  const { buildings } = modelOf(house(0, { 'building:levels': '5' }), house(30, { height: '16' }))
  expect(buildings.slice(0, 2).map(({ storeys }) => storeys)).toEqual([5, undefined])
})

test('a tall extract is said to leave the map empty at its sides, with a district that fills it', () => {
  const { warnings } = buildModel({
    features: [0, 1190].map((north) =>
      box([0, north, 800, north + 10], { building: 'yes', height: 9 }),
    ),
  })
  expect(warnings).toEqual([
    expect.stringMatching(/50% of this one is empty, to the east and west.*--width 800\./),
  ])
})
