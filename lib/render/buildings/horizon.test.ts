import fc from 'fast-check'
import { Ray, Sphere, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { BuildingStock } from './building-stock'
import { Horizon } from './horizon'
import { building, structuresIn, trianglesOf } from './testing/blocks'

const LEVEL = () => 0
const viewFrom = (eye) => ({
  eye: new Vector3(...eye),
  sees: () => true,
  pixelM: (rangeM) => rangeM / 5000,
  nearM: 60,
})
const trianglesIn = (blocks, forms = ['nearRoofs', 'nearWalls', 'roofs', 'walls']) =>
  blocks.flatMap((block) => forms.flatMap((form) => (block[form] ? trianglesOf(block[form]) : [])))

function sight(buildings, eye, { planned = new Map(), groundAt = LEVEL, edge = Infinity } = {}) {
  const stock = new BuildingStock(structuresIn(buildings))
  const [view, horizon] = [viewFrom(eye), new Horizon()]
  stock.replan(planned)
  stock.raiseHorizon(horizon, view, groundAt)
  const blocks = stock.drawn({ ...view, horizon }, edge)
  return { horizon, blocks, all: trianglesIn(stock.drawn(view, edge)), kept: trianglesIn(blocks) }
}

const keyOf = ({ a, b, c }) => [...a, ...b, ...c].join()
function isBlocked(from, to, triangles) {
  const [ray, hit] = [new Ray(from, to.clone().sub(from).normalize()), new Vector3()]
  return triangles.some(
    ({ a, b, c }) =>
      ray.intersectTriangle(a, b, c, true, hit) && hit.distanceTo(from) < to.distanceTo(from),
  )
}

const between = (min, max) => fc.integer({ min: min * 10, max: max * 10 }).map((n) => n / 10)
const house = fc
  .tuple(between(-90, 90), between(-90, 90), between(4, 50), between(0, 6), fc.nat(5))
  .map(([x, z, height, turn, sort]) => {
    const base = sort === 0 ? 5 : 0
    return building(x, z, { base, eaves: base + height, turn, rise: sort === 1 ? 4 : 0 })
  })

test('no ray reaches what is left out, directly or by way of the water', () => {
  let dropped = 0
  const town = fc.array(house, { minLength: 25, maxLength: 25 })
  const eye = fc.tuple(between(-60, 60), between(1, 25), between(-60, 60))
  fc.assert(
    fc.property(town, eye, fc.constantFrom(Infinity, 0.6), (buildings, at, edge) => {
      const { all, kept } = sight(buildings, at, { edge })
      const [eye, keys] = [new Vector3(...at), new Set(kept.map(keyOf))]
      for (const triangle of all.filter((each) => !keys.has(keyOf(each)))) {
        dropped++
        for (const corner of [triangle.a, triangle.b, triangle.c]) {
          const spot = triangle.getMidpoint(new Vector3()).lerp(corner, 0.99)
          const water = eye
            .clone()
            .lerp(spot, eye.y / (eye.y + spot.y))
            .setY(0)
          expect(isBlocked(eye, spot, kept)).toBe(true)
          expect(isBlocked(eye, water, kept) || isBlocked(water, spot, kept)).toBe(true)
        }
      }
    }),
    { numRuns: 12, seed: 17 },
  )
  expect(dropped).toBeGreaterThan(2000)
})

const EYE = [0, 1.7, 40]
const BEHIND = new Sphere(new Vector3(0, 2, -30), 2)
const screen = (x, design = {}) => building(x, 0, { outline: 'oblong', eaves: 20, ...design })
const hides = (...given) => sight(...given).horizon.hidesSphere(BEHIND)

test('walls that meet hide what is behind them, and a slit between them does not', () => {
  expect(hides([screen(-19.97), screen(0.03)], EYE)).toBe(true)
  expect(hides([screen(-19.97), screen(0.06)], EYE)).toBe(false)
})

test('nothing is hidden by an arch, by a wall over a dip, or by what a plan changes', () => {
  expect(hides([screen(-10)], EYE)).toBe(true)
  expect(hides([screen(-10, { base: 4 })], EYE)).toBe(false)
  expect(hides([screen(-10)], EYE, { groundAt: (x) => (Math.abs(x) < 3 ? -4 : 0) })).toBe(false)
  expect(hides([screen(-10)], EYE, { planned: new Map([[0, 0]]) })).toBe(false)
})

test('what a plan raises is drawn, although its mesh is hidden', () => {
  const town = [screen(-10), building(-10, -40, { outline: 'oblong' })]
  const behind = ({ kept }) => kept.filter(({ a }) => a.z < -20)
  expect(behind(sight(town, EYE))).toHaveLength(0)
  expect(behind(sight(town, EYE, { planned: new Map([[1, 90]]) }))).toHaveLength(10)
})

test('only the triangles within reach of the eye get details', () => {
  const { blocks } = sight([screen(-10), screen(200)], EYE)
  expect(trianglesIn(blocks, ['nearWalls']).map(({ a }) => a.x < 20)).not.toContain(false)
  expect(trianglesIn(blocks, ['walls']).map(({ a }) => a.x > 20)).toEqual(Array(8).fill(true))
})
