import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { buildMesh } from '@/lib/city/mesh/build-mesh'
import { box, line } from '@/lib/city/testing/features'
import { hillyModel, misplaced } from '@/lib/city/testing/hills'
import { house } from '@/lib/city/testing/models'
import { heightAt, hits, trianglesOf } from '@/lib/city/testing/probes'
import { steps } from '@/lib/geometry/lists'
import { facetsOf, pack } from '@/lib/geometry/space'

describe('a building', () => {
  test('counts its height from its lowest corner', () => {
    const city = hillyModel(
      (x) => 500 + x / 10,
      [box([0, 0, 20, 10], { building: 'yes', height: '12' })],
    )
    expect(city.buildings[0].floor).toBeCloseTo(500, 1)
    expect(heightAt(trianglesOf(buildMesh(city).roofs), 10, 4)).toBeCloseTo(40 + 12, 1)
  })

  test('neither floats nor is buried, on any slope and however stretched', () => {
    const slopes = fc.integer({ min: -12, max: 12 })
    fc.assert(
      fc.property(slopes, slopes, fc.constantFrom(0.5, 1, 4), (east, south, exaggeration) => {
        const features = [3, 10, 40].map((height, at) =>
          box([at * 60, 0, at * 60 + 45, 20], { building: 'yes', height }),
        )
        const city = hillyModel((x, z) => (x * east + z * south) / 10, features, { exaggeration })
        expect(misplaced(city, buildMesh(city))).toEqual([])
      }),
      { numRuns: 8 },
    )
  })

  test('is not stretched with its hill', () => {
    const tower = box([0, 0, 20, 10], { building: 'yes', height: '30' })
    const city = hillyModel((x) => (x < -100 ? 10 : 60), [tower], { exaggeration: 3 })
    expect(heightAt(trianglesOf(buildMesh(city).roofs), 10, 4)).toBeCloseTo(150 + 30)
  })
})

describe('a 3D model', () => {
  const modelAt = (x, base) => ({
    tags: { building: 'yes' },
    parts: [
      pack(
        house([x, 0, base], [10, 10, 12])
          .flatMap((face) => facetsOf([face]))
          .map((facet) =>
            facet.map(([east, north, up]) => [east / 111_319.49, north / 110_574.27, up]),
          ),
      ),
    ],
  })
  const cityWith = (bases) =>
    hillyModel(() => 20, [], { cellM: 10, models: bases.map((base, at) => modelAt(at * 30, base)) })

  test.each([
    ['keeps heights that agree with the ground', [21, 17, 23], [21, 17, 23]],
    ['is put on the ground if it alone is far off', [21, 17, 90], [21, 17, 20]],
    ['is put on the ground if all count from the ellipsoid', [66, 67, 68], [20, 20, 20]],
    ['is put on the ground if all count from zero', [0, 0, 0], [20, 20, 20]],
  ])('%s', (_, bases, floors) => {
    expect(
      cityWith(bases)
        .buildings.slice(0, 3)
        .map(({ floor }) => floor),
    ).toEqual(floors)
  })

  test('has walls that go on down to the ground', () => {
    const walls = trianglesOf(buildMesh(cityWith([24])).walls)
    for (const y of [0.1, 3, 9]) expect(hits(walls, [-20, y, -4.3], [1, 0, 0])).toHaveLength(1)
  })
})

describe('a bridge', () => {
  const road = (from, to, tags = {}, x = 0) =>
    // prettier-ignore
    line([[x, from], [x, to]], { highway: 'primary', bridge: 'yes', ...tags })
  const gorge = (_, z) => Math.min(z < 0 ? 60 : 70, Math.max(0, Math.abs(z) - 60))
  const river = box([-400, -60, 400, 60], { natural: 'water', water: 'river' })
  const meshOf = (city) => {
    const { roofs, walls } = buildMesh(city)
    return { roofs: trianglesOf(roofs), walls: trianglesOf(walls) }
  }

  test('in pieces spans a gorge at the height of its ends, on piers that reach the bottom', () => {
    const city = hillyModel(gorge, [river, road(-150, -20), road(40, -20), road(40, 150)])
    const { roofs, walls } = meshOf(city)
    for (const z of steps(-149, 149, 20))
      expect(heightAt(roofs, 1, z)).toBeCloseTo(65.15 + z / 30, 0)
    const blocked = steps(-59, 59, 1).filter(
      (z) => hits(walls, [50, 0.2, z], [-1, 0, 0]).length > 0,
    )
    expect(blocked.length).toBeGreaterThan(1)
    expect(blocked.length).toBeLessThan(10)
  })

  test('keeps a low deck apart from the high one above it', () => {
    const city = hillyModel(gorge, [river, road(-150, 150, { highway: 'path' }), road(-70, 70)])
    const [upper, lower] = hits(meshOf(city).roofs, [0.3, 99, 1], [0, -1, 0]).map(({ y }) => y)
    expect([upper > 60, lower < 12, lower > 2]).toEqual([true, true, true])
  })

  test('with two decks, as in Porto, has no pier through the lower one', () => {
    const upper = { highway: undefined, railway: 'light_rail', layer: '2' }
    const { decks } = hillyModel(gorge, [
      river,
      ...[-1.5, 1.5].map((x) => road(-190, 190, upper, x)),
      ...[-4, 4].map((x) => road(-190, 190, { highway: 'footway', layer: '2' }, x)),
      road(-68, 68, { highway: 'secondary', lanes: '2', layer: '1' }),
    ])
    const [lower, high] = decks
    expect([decks.length, lower.heights[9] < 12, Math.min(...high.heights) > 59]).toEqual([
      2,
      true,
      true,
    ])
    expect(high.piers.map((along) => Math.abs(along - 190))).toEqual(
      [95, 95].map((z) => expect.closeTo(z, 0)),
    )
  })

  test('over a gorge has no hump for the streets along its banks', () => {
    // prettier-ignore
    const streets = [-75, 75, 149].map((z) => line([[-300, z], [300, z]], { highway: 'secondary' }))
    const { decks } = hillyModel(gorge, [river, ...streets, road(-150, 150, { layer: '2' })])
    const [{ line: points, heights }] = decks
    const humps = points.map(([, z], at) => heights[at] - (65.15 + z / 30)).slice(0, -25)
    expect(Math.max(...humps.map(Math.abs))).toBeLessThan(0.3)
  })

  test('of a closed railway still stands', () => {
    const { decks } = hillyModel(gorge, [
      river,
      road(-150, 150, { highway: undefined, railway: 'disused' }),
    ])
    expect(Math.min(...decks[0].heights)).toBeGreaterThan(59)
  })

  test('shares its deck and its heights with the pavement beside it', () => {
    const city = hillyModel(gorge, [
      river,
      road(-150, 150),
      road(-140, 145, { highway: 'footway' }, 11),
    ])
    expect(city.decks).toHaveLength(1)
    const [main, pavement] = city.ways.map(({ heights }) => heights[heights.length >> 1])
    expect(pavement).toBeCloseTo(main, 0)
  })

  test('rises over a road on level ground, with no pier on it', () => {
    // prettier-ignore
    const below = line([[-100, 0], [100, 0]], { highway: 'secondary' })
    const { roofs, walls } = meshOf(hillyModel(() => 10, [below, road(-56, 56)]))
    expect(heightAt(roofs, 1, 0.3)).toBeGreaterThan(5)
    expect(heightAt(roofs, 1, 55.9)).toBeLessThan(0.3)
    expect(hits(walls, [50, 3, 0.3], [-1, 0, 0])).toEqual([])
  })

  test('that the edge of the map cuts off stays at the height of its one end', () => {
    const city = hillyModel((_, z) => Math.min(50, 300 - z), [road(200, 300)])
    expect(Math.min(...city.decks[0].heights)).toBeGreaterThan(49.9)
  })
})
