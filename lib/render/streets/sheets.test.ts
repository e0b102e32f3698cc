import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { distanceToLine } from '@/lib/geometry/line'
import { ringContains } from '@/lib/geometry/polygon'
import { nodesOf } from './junctions'
import { LampFinder } from './lamps'
import { markingsOf } from './markings'
import { SheetSource } from './sheets'
import { mapOf, road, way } from './testing/maps'

// prettier-ignore
const ALL = [[-300, -300], [300, 300]]
const FLAT = { heightAt: () => 0 }
const FINEST = { texelM: 0.5, isOnDecks: false, isDetailed: true }
const EAST = road([-100, 0, 0, 0, 100, 0])
const SOUTH = road([0, -100, 0, 0, 0, 100])

/** Metres inside the road at a place, as the shader draws it from the triangles. */
function roadField(map, level = FINEST) {
  const { edges } = new SheetSource(map, FLAT, level).within(ALL)
  const triangles = edges.flatMap(({ numbers, corners }) => {
    const vertices = corners.map((corner) => numbers.slice(corner * 11, corner * 11 + 11))
    return vertices.flatMap((_, at) => (at % 3 ? [] : [vertices.slice(at, at + 3)]))
  })
  return (x, z) => {
    const values = triangles.map(([a, b, c]) => {
      if (!ringContains([a, b, c], [x, z])) return -Infinity
      const weight = (p, q) => (p[0] - x) * (q[1] - z) - (q[0] - x) * (p[1] - z)
      const shares = [weight(b, c), weight(c, a), weight(a, b)]
      const blend = (at) =>
        (shares[0] * a[at] + shares[1] * b[at] + shares[2] * c[at]) /
        (shares[0] + shares[1] + shares[2])
      const along = blend(2) - Math.min(Math.max(blend(2), 0), a[4])
      return Math.min(a[6] - Math.hypot(along, blend(3)) * a[5], blend(10))
    })
    return Math.max(...values)
  }
}

describe('outlines', () => {
  test('a kerb is where the width says, and curves round a junction', () => {
    const inside = roadField(mapOf([EAST, SOUTH]))
    expect(inside(50, 3)).toBeCloseTo(1)
    expect(inside(50, -5)).toBeCloseTo(-1)
    // Each corner's circle has a radius of 4 m, and its centre 8 m from both middles.
    for (const x of [-4.5, 4.5])
      for (const z of [-4.6, 4.6]) expect(inside(x, z)).toBeCloseTo(Math.hypot(3.5, 3.4) - 4)
  })

  test('a wide road does not bulge out behind the narrow one that it ends on', () => {
    const inside = roadField(mapOf([EAST, road([0, 0, 0, 100], { widthM: 20 })]))
    expect(inside(0.1, -5)).toBeCloseTo(-1)
    for (const x of [-9.5, 9.5]) expect(inside(x, 5)).toBeGreaterThan(0)
  })

  test('a road ends square at a bridge, and does not spill into the water under it', () => {
    const approach = road([-50, 0, -2, 0, 0, 0], { widthM: 16 })
    const inside = roadField(mapOf([approach, road([0, 0, 50, 0], { heights: [3, 3] })]))
    expect([inside(0.5, 7), inside(3, 0.5)].map(Math.sign)).toEqual([1, -1])
  })

  test('a bridge lies on its deck, and only its low ends on the ground', () => {
    const bridge = road([-60, 0, -50, 0, 0, 0, 50, 0], { heights: [0, 0.2, 6, 0] })
    const map = mapOf([bridge, SOUTH], { decks: [{ ...bridge, widthM: 13 }] })
    const [ground, deck] = [roadField(map), roadField(map, { ...FINEST, isOnDecks: true })]
    expect([ground(-55, 1), ground(20, 1), deck(20, 1), deck(1, 30)].map(Math.sign)).toEqual([
      1, -1, 1, -1,
    ])
  })
})

describe('markings', () => {
  const markings = (map, kind) =>
    map.ways
      .flatMap((each) => markingsOf(each, nodesOf(each, map), map))
      .filter((marking) => marking.kind === kind)
  const middles = (list) =>
    list.map(({ line }) => [0, 1].map((axis) => (line[0][axis] + line.at(-1)[axis]) / 2))

  test('a junction gets a zebra on each arm, and no lane line runs into it', () => {
    const map = mapOf([EAST, SOUTH])
    expect(middles(markings(map, 'zebra')).map((middle) => Math.hypot(...middle))).toEqual([
      8, 8, 8, 8,
    ])
    const dashes = markings(map, 'line')
    expect(dashes).toHaveLength(40)
    for (const { line } of dashes) expect(distanceToLine(line, [0, 0])).toBeGreaterThan(11)
  })

  test('stop lines lie on the right of those who come', () => {
    expect(middles(markings(mapOf([EAST, SOUTH]), 'stopLine')).slice(0, 2)).toEqual([
      [-11, 2],
      [11, -2],
    ])
  })

  test("the data's own crossings take the place of assumed ones", () => {
    const east = road([-100, 0, 0, 0, 12, 0, 100, 0])
    const crossing = way('crossing', [12, -6, 12, 0, 12, 6])
    const zebras = (...map) => middles(markings(mapOf(...map), 'zebra'))
    expect(zebras([east, SOUTH, crossing])).toEqual([[12, 0]])
    expect(zebras([east, SOUTH], { zebras: [[12, 0]] })).toEqual([[12, 0]])
    expect(zebras([east, SOUTH, crossing], { zebras: [[12, 0]] })).toEqual([[12, 0]])
    expect(zebras([east, SOUTH, { ...crossing, isUnmarked: true }])).toEqual([])
  })

  test('neither a driveway nor a road that passes over makes a junction', () => {
    const map = mapOf([EAST, { ...SOUTH, kind: 'service' }, road([50, -100, 50, 100])])
    expect(markings(map, 'zebra')).toEqual([])
  })

  test('cobbles have no lines', () => {
    expect(markings(mapOf([{ ...EAST, surface: 'cobbles' }]), 'line')).toEqual([])
  })
})

describe('lamps', () => {
  test('they stand behind the kerb on alternate sides, and reach over the road', () => {
    const lamps = new LampFinder(mapOf([road([0, 0, 104, 0])])).within(ALL)
    expect(lamps.map(({ foot }) => foot).flat()).toEqual([13, 4.5, 39, -4.5, 65, 4.5, 91, -4.5])
    expect(lamps[0]).toMatchObject({ head: [13, 2.75], heightM: 7 })
  })

  test('a mapped lamp steps out of the road, and takes the place of an assumed one', () => {
    const map = mapOf([road([0, 0, 52, 0], { heights: [0, 5.2] })], { lamps: [[10, -3]] })
    const [mapped, ...assumed] = new LampFinder(map).within(ALL)
    expect(mapped).toMatchObject({ foot: [10, -4.5], deckY: 1 })
    expect(assumed.map(({ foot }) => foot)).toEqual([[39, -4.5]])
  })
})

test('any tangle of roads gives finite triangles, and no lamp in the traffic', () => {
  const metres = fc.integer({ min: -4, max: 4 }).map((step) => step * 20)
  const points = fc.array(fc.tuple(metres, metres), { minLength: 2, maxLength: 4 })
  const roads = fc.tuple(points, fc.integer({ min: 3, max: 25 }))
  fc.assert(
    fc.property(fc.array(roads, { maxLength: 5 }), (drawn) => {
      const map = mapOf(drawn.map(([line, widthM]) => road(line.flat(), { widthM })))
      const lists = Object.values(new SheetSource(map, FLAT, FINEST).within(ALL)).flat()
      expect(lists.flatMap(({ numbers }) => numbers).every(Number.isFinite)).toBe(true)
      for (const { foot } of new LampFinder(map).within(ALL))
        for (const { line, widthM } of map.ways)
          expect(distanceToLine(line, foot)).toBeGreaterThan(widthM / 2)
    }),
    { numRuns: 40 },
  )
})
