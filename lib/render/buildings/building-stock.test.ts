import fc from 'fast-check'
import { BufferGeometry, Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import { BUILDING_KINDS } from '@/lib/protocol/finish'
import { BUILDING, FINISH } from '@/lib/render/city/geometry'
import { BuildingStock } from './building-stock'
import { structuresOf } from './structures'
import { building, structuresIn, trianglesOf } from './testing/blocks'

const stockOf = (...given) => new BuildingStock(structuresIn(...given))
const grid = (side) =>
  Array.from({ length: side ** 2 }, (_, at) =>
    building((at % side) * 40 - side * 20, Math.floor(at / side) * 40 - side * 20),
  )
const from = (eye, sees = () => true) => ({
  eye: new Vector3(...eye),
  sees,
  pixelM: (rangeM) => rangeM / 300,
})
const withPixel = (metres) => ({ ...from([0, 5000, 0]), pixelM: () => metres })

const valuesOf = (geometry, name) => {
  const { array = [], itemSize, count = 0 } = geometry?.getAttribute(name) ?? {}
  return Array.from({ length: count }, (_, at) => [
    ...array.subarray(at * itemSize, (at + 1) * itemSize),
  ])
}
const areaOf = (geometry) => trianglesOf(geometry).reduce((sum, each) => sum + each.getArea(), 0)
const formsIn = (blocks) =>
  ['walls', 'sprites', 'dots'].filter((form) => blocks.some((block) => block[form]))
const seedsIn = (blocks) =>
  blocks.flatMap(({ roofs, sprites, dots }) => [
    ...new Set(valuesOf(roofs, BUILDING).map(([seed]) => seed)),
    ...[sprites, dots].flatMap((points) => [
      ...new Set(valuesOf(points, BUILDING).map(([seed]) => seed)),
    ]),
  ])

describe('a city of buildings', () => {
  const structures = structuresIn(grid(30))
  const stock = new BuildingStock(structures)

  test('has each of them drawn once, from anywhere', () => {
    const all = structures.all.map(({ seed }) => seed).sort()
    const metres = fc.integer({ min: -2000, max: 2000 })
    fc.assert(
      fc.property(metres, fc.nat(1500), metres, (...eye) => {
        expect(seedsIn(stock.drawn(from(eye), Infinity)).sort()).toEqual(all)
      }),
      { numRuns: 10 },
    )
  })

  test('leaves out what is out of view, and nothing that is in it', () => {
    const seeds = seedsIn(
      stock.drawn(
        from([0, 50, 0], ({ center, radius }) => center.x + radius > 300),
        Infinity,
      ),
    )
    const inView = structures.all.filter(({ maxX }) => maxX > 300).map(({ seed }) => seed)
    expect(seeds).toEqual(expect.arrayContaining(inView))
    expect(seeds.length).toBeLessThan(structures.all.length * 0.6)
  })

  test('keeps its meshes while the camera drifts', () => {
    const [before, after] = [0, 0.01].map((x) => stock.drawn(from([x, 300, 0]), Infinity))
    expect(after.map(({ walls }) => walls?.id)).toEqual(before.map(({ walls }) => walls?.id))
  })

  test('thins out its dots with the square of their distance, but not from straight above', () => {
    const dotsIn = (view) =>
      stock.drawn(view, Infinity).reduce((sum, { dots }) => sum + dots.drawRange.count, 0)
    const [near, far] = [6000, 12_000].map((heightM) => dotsIn(from([0, heightM, 0])))
    expect(near).toBeLessThan(900 / 3)
    expect(near / far).toBeCloseTo(4, 0)
    expect(dotsIn(withPixel(100))).toBe(900)
  })

  test('draws little more than a vertex for each that is added far away', () => {
    const [small, large] = [stock, stockOf(grid(60))].map((each) =>
      each
        .drawn({ ...from([0, 30, 0]), pixelM: (rangeM) => rangeM / 100 }, Infinity)
        .flatMap(({ roofs, walls, sprites, dots }) => [roofs, walls, sprites, dots])
        .reduce((sum, geometry) => sum + (geometry?.attributes.position.count ?? 0), 0),
    )
    expect((large - small) / (60 ** 2 - 30 ** 2)).toBeLessThan(1.5)
  })
})

test('format 1, which numbers no buildings, has them told apart all the same', () => {
  const { all } = structuresIn(grid(3), { hasSlots: false })
  expect(all.map(({ walls, standIn }) => [walls.vertices, Math.round(standIn.top)])).toEqual(
    Array(9).fill([24, 12]),
  )
})

test('a building gets simpler only as the difference falls to a pixel', () => {
  const [house, tower] = [12, 400].map((eaves) => stockOf([building(0, 0, { eaves })]))
  const formsAt = (stock, metres) => formsIn(stock.drawn(withPixel(metres), Infinity))
  expect([1, 2, 8].map((metres) => formsAt(house, metres))).toEqual([
    ['walls'],
    ['sprites'],
    ['dots'],
  ])
  const walls = [2, 22].map((metres) => tower.drawn(withPixel(metres), Infinity)[0].walls)
  expect(walls.map((each) => each.attributes.position.count)).toEqual([24, 16])
})

test('a box has its building’s area and volume, and faces outwards, however it is turned', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 6.3, noNaN: true }), (turn) => {
      const stock = stockOf([building(70, -30, { outline: 'oblong', eaves: 200, rise: 4, turn })])
      const [{ roofs, walls }] = stock.drawn(withPixel(8), Infinity)
      expect(areaOf(roofs)).toBeCloseTo(200, 1)
      expect(areaOf(walls) / 60).toBeCloseTo(202, 1)
      for (const geometry of [roofs, walls]) {
        trianglesOf(geometry).forEach((triangle, at) => {
          const normal = new Vector3().fromBufferAttribute(
            geometry.attributes.normal,
            geometry.index.getX(at * 3),
          )
          expect(triangle.getNormal(new Vector3()).dot(normal)).toBeGreaterThan(0.99)
        })
      }
    }),
    { numRuns: 15 },
  )
})

test('an L is two sprites that cover its ground exactly, however it is turned', () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 6.3, noNaN: true }), (turn) => {
      const [{ sprites }] = stockOf([building(0, 0, { turn })]).drawn(withPixel(2), Infinity)
      const areas = valuesOf(sprites, 'extent').map(([x, z, width]) => 4 * Math.hypot(x, z) * width)
      expect(areas.map(Math.round)).toEqual([200, 100])
      const away = valuesOf(sprites, 'position').map(([x, , z]) => Math.hypot(x, z).toFixed(1))
      expect(away).toEqual(['11.2', '15.8'])
    }),
    { numRuns: 15 },
  )
})

test('what a plan raises stays whole and in view, until the plan lets go of it', () => {
  const stock = stockOf([building(0, 0)])
  const skyOnly = { ...withPixel(50), sees: ({ center, radius }) => center.y + radius > 250 }
  expect(stock.drawn(skyOnly, Infinity)).toEqual([])
  stock.replan(new Map([[0, 300]]))
  expect(formsIn(stock.drawn(skyOnly, Infinity))).toEqual(['walls'])
  stock.replan(new Map())
  expect(formsIn(stock.drawn(withPixel(50), Infinity))).toEqual(['dots'])
})

test('far buildings cast their shadows with six triangles, and their heights with two', () => {
  const stock = stockOf([building(0, 0)])
  const count = (metres, map) =>
    stock.casters({ ...withPixel(metres), eye: undefined }, map)[0].index.count / 3
  expect([count(1, 'shadows'), count(8, 'shadows'), count(8, 'heights')]).toEqual([16, 6, 2])
})

test('two metres from a wall, a curved lens gets short edges and the same wall', () => {
  const view = from([10, 1.7, -2])
  const [{ walls }] = stockOf([building(0, 0, { eaves: 150 })]).drawn(view, 0.125)
  const angles = trianglesOf(walls).flatMap(({ a, b, c }) => {
    const [u, v, w] = [a, b, c].map((corner) => corner.clone().sub(view.eye))
    return [u.angleTo(v), v.angleTo(w), w.angleTo(u)]
  })
  expect(Math.max(...angles)).toBeLessThan(0.125)
  expect(areaOf(walls)).toBeCloseTo(80 * 150, 0)
})

describe('a facade', () => {
  const wallsOf = (options) =>
    stockOf([building(100, 0, options)]).drawn(withPixel(0), Infinity)[0].walls

  test('has whole bays on each wall, and takes layers from one point on its own roof', () => {
    const facade = valuesOf(wallsOf({ outline: 'oblong' }), 'facade')
    for (const [bays] of facade) expect(bays).toBeCloseTo(Math.round(bays), 4)
    const [, , x, z] = facade[0]
    expect(facade.map((values) => values.slice(2))).toEqual(Array(16).fill([x, z]))
    expect([x > 100, x < 120, z > 0, z < 10]).toEqual([true, true, true, true])
  })

  test('has the kind and the colour that the data gives, but never white or black', () => {
    const finishOf = (color) =>
      valuesOf(wallsOf({ kind: 'civic', claddings: { walls: { color } } }), FINISH)[0]
    const [red, green, blue, style] = finishOf(0xb04030)
    expect([red - green > 60, red - blue > 60, BUILDING_KINDS[style % 16]]).toEqual([
      true,
      true,
      'civic',
    ])
    expect(Math.max(...finishOf(0xffffff).slice(0, 3))).toBeLessThan(220)
    expect(Math.min(...finishOf(0).slice(0, 3))).toBeGreaterThan(60)
  })

  test('of a church has windows up to its eaves, although it has no storeys', () => {
    const heights = valuesOf(wallsOf({ kind: 'church', outline: 'oblong', rise: 6 }), 'facade').map(
      ([, top]) => top,
    )
    expect([...new Set(heights)]).toEqual([12])
  })
})

test('a city with no buildings draws nothing', () => {
  const stock = new BuildingStock(
    structuresOf({ roofs: new BufferGeometry(), walls: new BufferGeometry() }),
  )
  expect(stock.drawn(from([0, 9, 0]), 0.1)).toEqual([])
})
