import { beforeAll, describe, expect, test } from 'vitest'
import { crossing } from '@/lib/geometry/line'
import { pairs, steps } from '@/lib/geometry/lists'
import { between } from '@/lib/geometry/point'
import { contains, extent, ringArea, ringContains } from '@/lib/geometry/polygon'
import { band } from './drafting/figures'
import { indexOf, readTown, sharedArea } from './testing/read-town'

/** Shared walls overlap by a hair once their corners are rounded. */
const SLIVER_M2 = 0.5
const label = ({ tags, shape }) =>
  `${tags.name ?? tags.building ?? tags.highway} at ${shape.flat(2).slice(0, 2).map(Math.round)}`

/** A town takes a second or more to generate, so the tests share them. */
const towns = new Map()
const townOf = (seed) => towns.get(seed) ?? towns.set(seed, readTown(seed)).get(seed)

test('a seed always gives the same town, and another seed a different one', () => {
  const town = JSON.stringify(townOf(2).things)
  expect(JSON.stringify(readTown(2).things) === town).toBe(true)
  expect(JSON.stringify(townOf(77).things) === town).toBe(false)
})

describe.each([undefined, 2, 77])('the town from seed %s', (seed) => {
  let town
  beforeAll(() => {
    town = townOf(seed)
  })

  test('is credited as fictional', () => {
    expect(town.credit).toMatch(/fictional/)
  })

  test('fills a box of 2400 by 1800 metres and stays inside it', () => {
    const points = town.things.flatMap(
      ({ type, shape }) => ({ Point: [shape], LineString: shape, Polygon: shape.flat() })[type],
    )
    const bounds = [...extent(points, [1, 0]), ...extent(points, [0, 1])]
    expect(bounds.map((metres) => Number(metres.toFixed(1)))).toEqual([-1200, 1200, -900, 900])
  })

  test('has text tags, closed outlines, and roofs that fit under their heights', () => {
    const faulty = town.things.filter(({ type, shape, tags }) => {
      if (Object.values(tags).some((value) => typeof value !== 'string' || value === 'NaN'))
        return true
      if (type !== 'Polygon') return false
      const walls = tags.height - (tags['roof:height'] ?? 0) - (tags.min_height ?? 0)
      return (
        walls <= 0 || ringArea(shape[0]) <= 0 || String(shape[0][0]) !== String(shape[0].at(-1))
      )
    })
    expect(faulty.map(label)).toEqual([])
  })

  test('has thousands of buildings, some with courtyards, and a skyline', () => {
    const towers = town.buildings.filter(
      ({ tags }) => tags.building === 'office' && tags.height >= 80,
    )
    expect(town.buildings.length).toBeGreaterThan(4000)
    expect(town.buildings.filter(({ shape }) => shape.length > 1).length).toBeGreaterThan(4)
    expect(towers.length).toBeGreaterThan(7)
  })

  test('finds room for its landmarks', () => {
    expect(town.buildings.map(({ tags }) => tags.name)).toEqual(
      expect.arrayContaining([
        'Domkyrkan',
        'Rådhuset',
        'Vindehus',
        'Centralstationen',
        'Vindevallen',
        'Konserthuset',
        'Planetariet',
        'Stora teatern',
        'Hamnsilon',
        'Vinde fyr',
      ]),
    )
  })

  test('leaves no stretch of land unused', () => {
    const ground = indexOf(town.things.filter(({ type }) => type === 'Polygon'))
    const isUsed = (point) => ground.near([point]).some(({ shape }) => contains(shape, point))
    const empty = steps(-1170, 1170, 30)
      .flatMap((x) => steps(-870, 870, 30).map((y) => [x, y]))
      .filter(([x, y]) =>
        steps(-25, 25, 10).every((dx) =>
          steps(-25, 25, 10).every((dy) => !isUsed([x + dx, y + dy])),
        ),
      )
    expect(empty).toEqual([])
  })

  test('has ships afloat and every other building on dry land', () => {
    const misplaced = town.buildings.filter(({ shape, tags }) =>
      shape[0].some((corner) => town.isWet(corner) !== (tags.building === 'ship')),
    )
    expect(misplaced.map(label)).toEqual([])
  })

  test('has no building inside another', () => {
    const index = indexOf(town.buildings)
    const overlapping = town.buildings.filter((building) =>
      index
        .near(building.shape[0])
        .some((other) => other !== building && sharedArea(building.shape, other.shape) > SLIVER_M2),
    )
    expect(overlapping.map(label)).toEqual([])
  })

  test('has no building on a street', () => {
    const index = indexOf(town.buildings)
    const blocking = town.streets
      .flatMap(({ shape, tags }) =>
        pairs(shape).map((segment) => band(segment, Number(tags.width))),
      )
      .flatMap((road) =>
        index.near(road).filter(({ shape }) => sharedArea(shape, [road]) > SLIVER_M2),
      )
    expect(blocking.map(label)).toEqual([])
  })

  test('has streets over water only on bridges, several of which cross the river', () => {
    const isOverWater = ({ shape }) =>
      pairs(shape).some((segment) => town.isWet(between(...segment, 0.5)))
    const mismatched = town.streets.filter(
      (street) => isOverWater(street) !== (street.tags.bridge === 'yes'),
    )
    expect(mismatched.map(label)).toEqual([])

    const river = town.things.find(({ tags }) => tags.waterway === 'river').shape
    const crossings = town.streets.filter(
      ({ shape, tags }) =>
        tags.bridge &&
        pairs(shape).some((span) => pairs(river).some((reach) => crossing(span, reach))),
    )
    expect(crossings.length).toBeGreaterThanOrEqual(6)
  })

  test('has a river that flows east round an island into the bay', () => {
    const river = town.things.find(({ tags }) => tags.waterway === 'river').shape
    const castle = town.buildings.find(({ tags }) => tags.building === 'castle').shape[0][0]
    const [, ...islands] = town.waters.find(({ tags }) => tags.water === 'river').shape
    expect(river[0][0]).toBeLessThan(-1100)
    expect(river.at(-1)[0]).toBeGreaterThan(1100)
    expect(islands.some((island) => ringContains(island, castle))).toBe(true)
  })

  test('joins all streets and paths into one network by shared points', () => {
    const streetsAt = new Map()
    for (const street of town.streets) {
      for (const key of street.shape.map(String))
        streetsAt.set(key, [...(streetsAt.get(key) ?? []), street])
    }
    const reached = new Set([town.streets[0]])
    for (const { shape } of reached) {
      for (const next of shape.flatMap((point) => streetsAt.get(String(point)))) reached.add(next)
    }
    expect(town.streets.filter((street) => !reached.has(street)).map(label)).toEqual([])
  })
})
