import { expect, test } from 'vitest'
import { area } from '@/lib/geometry/polygon'
import { cityOf, read, refusal, SWEREF_SPOT } from '../../testing/files'
import { cityJson, cityObjects, house, sheet } from '../../testing/models'
import { heightAt, hits } from '../../testing/probes'

const GABLED = house([-10, -5, 430], [20, 10, 6], 10)
const BLOCK = house([-10, -5, 430], [20, 10, 8])
const PLAN = sheet([-10, -5, 430], [20, 10])
const one = (objects, options) => cityOf({ 'a.city.json': cityJson(objects) }, options)

test('uses the best level of detail once, with its real roof, on the ground', async () => {
  const { frame, roofs, walls, tops, buildings, said } = await one({
    a: { lods: { 0: PLAN, 1: BLOCK } },
    part: { type: 'BuildingPart', parents: ['a'], lods: { 1: BLOCK, 2.2: GABLED, 4: BLOCK } },
    room: { type: 'BuildingRoom', parents: ['a'], lods: { 2: house([0, 0, 430], [3, 3, 30]) } },
  })
  expect([frame.longitude, frame.latitude]).toEqual(
    SWEREF_SPOT.map((angle) => expect.closeTo(angle, 6)),
  )
  expect([tops, roofs.length, walls.length]).toEqual([[10], 4, 10])
  expect([heightAt(roofs, 0, 0), heightAt(roofs, 0, 2.5)]).toEqual([
    expect.closeTo(10, 1),
    expect.closeTo(8, 1),
  ])
  expect(area(buildings[0].outline[0])).toBeCloseTo(200, 0)
  expect(said).toMatch(/1 3D building at level of detail 2\.2[^]*1 BuildingRoom object/)
})

test('keeps a coarse building beside a fine annex', async () => {
  const annex = {
    type: 'BuildingPart',
    parents: ['a'],
    lods: { 2: house([10, -5, 430], [5, 5, 3]) },
  }
  const { roofs } = await one({ a: { lods: { 1: BLOCK } }, annex })
  expect([heightAt(roofs, -5, 0), heightAt(roofs, 10, 2)]).toEqual([
    expect.closeTo(8),
    expect.closeTo(3),
  ])
})

test('stands each building on its own ground, and keeps its parts together', async () => {
  const { tops } = await one({
    valley: { lods: { 1: house([0, 0, 400], [10, 10, 9]) } },
    hill: { lods: { 1: house([50, 0, 620], [10, 10, 9]) } },
    turret: {
      type: 'BuildingPart',
      parents: ['hill'],
      lods: { 1: house([50, 0, 629], [3, 3, 5]) },
    },
  })
  expect(tops).toEqual([9, 14])
})

test.each([
  ['inwards', (faces) => faces.map((face) => face.toReversed())],
  ['any way', (faces) => faces.map((face, at) => (at % 2 ? face.toReversed() : face))],
])('shows a building whose faces turn %s', async (_, turn) => {
  const { roofs, walls } = await one({ a: { lods: { 2: turn(GABLED) } } })
  expect([2.5, -2.5].map((z) => heightAt(roofs, 0, z))).toEqual([
    expect.closeTo(8, 1),
    expect.closeTo(8, 1),
  ])
  expect(hits(walls, [0, 2, 50], [0, 0, -1])[0].z).toBeCloseTo(5, 1)
})

test('draws ground objects, trees from templates, and footprints with a height', async () => {
  const { vertices, CityObjects } = cityObjects({
    a: { attributes: { measuredHeight: 17 }, lods: { 0: PLAN } },
    canal: {
      type: 'WaterBody',
      lods: { 2: [...sheet([20, 0, 1], [10, 40]), ...sheet([30, 0, 1], [10, 40])] },
    },
    road: { type: 'Road', lods: { 2: sheet([-20, 10, 2], [30, 6]) } },
  })
  const transformationMatrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 3, 0, 0, 0, 0, 1]
  CityObjects.oak = {
    type: 'SolitaryVegetationObject',
    geometry: [{ type: 'GeometryInstance', template: 0, boundaries: [0], transformationMatrix }],
  }
  const templates = {
    templates: [{ type: 'MultiSurface', lod: '2', boundaries: [[[0, 1, 2]]] }],
    'vertices-templates': [
      [0, 0, 0],
      [1, 0, 0],
      [0, 0, 4],
    ],
  }
  const city = await cityOf({
    'a.json': cityJson({}, { vertices, CityObjects, 'geometry-templates': templates }),
  })
  expect([city.tops, city.trees[0].height, city.areas[0].kind]).toEqual([[17], 12, 'roadway'])
  expect(city.waters.map(({ polygon }) => area(polygon))).toEqual([expect.closeTo(800, 0)])
})

test.each([
  [
    'a relief',
    {},
    { ground: { type: 'TINRelief', lods: { 2: sheet([-50, -50, 400], [99, 99]) } } },
  ],
  ['an attribute', { b3_h_maaiveld: 400 }, {}],
])('a cellar adds no height, where %s says where the ground is', async (_, attributes, others) => {
  const a = { attributes, lods: { 1: house([0, 0, 397], [20, 20, 15]) } }
  expect((await one({ a, ...others }, { flat: true })).tops).toEqual([12])
})

const feature = (objects) => JSON.stringify({ type: 'CityJSONFeature', ...cityObjects(objects) })
const SEQUENCE = [
  cityJson({}, { version: '1.1' }),
  feature({ a: { lods: { 2: GABLED } } }),
  feature({ b: { lods: { 1: house([900, 0, 5], [9, 9, 30]) } } }),
  '',
].join('\r\n')

test('reads a sequence, and drops what is outside the district as it goes', async () => {
  expect((await cityOf({ 'a.city.jsonl': `\ufeff${SEQUENCE}` })).tops).toEqual([10, 30])
  expect(
    (await read({ 'a.city.jsonl': SEQUENCE }, { centre: SWEREF_SPOT, width: 400 })).models,
  ).toHaveLength(1)
})

test('says when a model has no system, and stands it where it is told', async () => {
  const files = { 'a.json': cityJson({ a: { lods: { 2: GABLED } } }, { metadata: {} }) }
  const lost = await cityOf(files)
  expect([lost.source.isUnplaced, lost.said]).toEqual([
    true,
    expect.stringContaining('declares no coordinate system'),
  ])
  const placed = await cityOf(files, { centre: [10, 60] })
  expect(placed.source.isUnplaced).toBe(false)
  expect(placed.frame).toMatchObject({
    longitude: expect.closeTo(10),
    latitude: expect.closeTo(60),
    widthM: 100,
  })
})

const WHOLE = cityJson({ a: { lods: { 2: GABLED } } })
test.each([
  ['a.json', WHOLE.slice(0, -50), /cut short/],
  ['a.jsonl', SEQUENCE.slice(0, -50), /cut short/],
  ['a.jsonl', SEQUENCE.split('\n').slice(1).join('\n'), /Line 1 of .* is not valid CityJSON: type/],
  ['a.json', WHOLE.replace('[[[0,', '[[[999,'), /uses vertex 999/],
  ['a.json', WHOLE.replace('"2.0"', '"3.0"'), /versions 1 and 2/],
])('refuses %s with the cause (%#)', async (name, content, cause) => {
  expect(await refusal(read({ [name]: content }))).toMatch(cause)
})
