import { describe, expect, test } from 'vitest'
import { area, coverTest } from '@/lib/geometry/polygon'
import { UserError } from '@/lib/protocol/problem'
import { box, line, modelOf, point, polygon, rectangle } from '../testing/features'
import { buildModel } from './build-model'

const wetTest = (city) => coverTest(city.waters.map((water) => water.polygon))

describe('the map', () => {
  test.each([
    [[0, 0, 1000, 100], 1000, 750],
    [[0, 0, 100, 900], 1200, 900],
  ])('widens the box %j to 4:3', (sides, widthM, heightM) => {
    expect(buildModel({ features: [box(sides, { building: 'yes' })] }).frame).toMatchObject({
      widthM,
      heightM,
    })
  })

  test('is not sized by features that it does not show', () => {
    const border = box([-9000, -9000, 9000, 9000], { boundary: 'administrative' })
    expect(modelOf(border).frame.widthM).toBe(800)
  })

  test('refuses data spread over a whole country', () => {
    expect(() => modelOf(point([300_000, 0], { natural: 'tree' }))).toThrow(/300 km wide/)
  })

  test('says so when a long river dwarfs the buildings', () => {
    const river = line(
      [
        [0, 0],
        [9000, 0],
      ],
      { waterway: 'river' },
    )
    expect(modelOf(river).warnings).toEqual([expect.stringMatching(/map 9400 m wide.*--bbox/)])
  })

  test('needs a building', () => {
    expect(() => buildModel({ features: [box([0, 0, 9, 9], { leisure: 'park' })] })).toThrow(
      UserError,
    )
    expect(() => buildModel({ features: [] })).toThrow(/no buildings/)
  })
})

describe('windows', () => {
  const windowsOf = (...features) =>
    modelOf(...features).buildings[0].solids.map((solid) => solid.hasWindows)

  test.each([
    [{ building: 'office' }, true],
    [{ building: 'tower' }, true],
    [{ building: 'tower', man_made: 'tower' }, false],
    [{ building: 'ship' }, false],
    [{ building: 'yes', man_made: 'lighthouse' }, false],
    [{ building: 'office', window: 'no' }, false],
    [{ building: 'church', windows: 'yes' }, true],
  ])('%j has rows of windows: %s', (tags, expected) => {
    expect(windowsOf(box([0, 0, 20, 10], tags))).toEqual([expected])
  })

  test('parts follow their building unless they say otherwise', () => {
    const stadium = box([0, 0, 20, 10], { building: 'stadium' })
    const offices = box([0, 0, 10, 10], { 'building:part': 'yes', height: '30', window: 'yes' })
    const stand = box([10, 0, 20, 10], { 'building:part': 'yes', height: '20' })
    expect(windowsOf(stadium, offices, stand)).toEqual([true, false])
  })
})

describe('buildings', () => {
  const solidOf = (tags) =>
    modelOf(box([0, 0, 20, 10], { building: 'yes', ...tags })).buildings[0].solids[0]
  const gabled = { 'roof:shape': 'gabled', 'roof:height': '4' }

  test.each([
    [{ height: '86 m', 'building:levels': '3' }, 0, 86, 86],
    [{ 'building:levels': '5' }, 0, 16, 16],
    [{ height: '30', min_height: '10' }, 10, 30, 30],
    [{ 'building:levels': '5', 'building:min_level': '2' }, 6.4, 16, 16],
    [{ height: '12', ...gabled }, 0, 8, 12],
    [{ 'building:levels': '2', ...gabled }, 0, 6.4, 10.4],
    [{ height: '12', 'roof:shape': 'hipped', 'roof:levels': '1' }, 0, 8.8, 12],
    [{ building: 'roof' }, 3.6, 4, 4],
    [{ building: 'garage', height: 'low' }, 0, 3.2, 3.2],
    [{ building: 'garage', height: '99999' }, 0, 3.2, 3.2],
  ])('%j has its base, eaves and top at %d, %d and %d m', (tags, ...heights) => {
    const { base, eaves, top } = solidOf(tags)
    expect([base, eaves, top]).toEqual(heights.map((height) => expect.closeTo(height)))
  })

  test.each([{ location: 'underground' }, { layer: '-1' }, { building: 'no' }])(
    'skips %j',
    (tags) => {
      expect(modelOf(box([0, 0, 9, 9], { building: 'yes', ...tags })).buildings).toHaveLength(1)
    },
  )

  test('takes a ring in either winding, unclosed, with heights, or as a closed line', () => {
    const [ring] = box([0, 0, 20, 10], {}).geometry.coordinates
    const geometries = [
      { type: 'Polygon', coordinates: [ring.toReversed()] },
      { type: 'Polygon', coordinates: [ring.slice(0, -1), []] },
      { type: 'MultiPolygon', coordinates: [[ring.map((position) => [...position, 180])]] },
      { type: 'GeometryCollection', geometries: [{ type: 'LineString', coordinates: ring }] },
    ]
    for (const geometry of geometries) {
      const city = modelOf({ type: 'Feature', geometry, properties: { building: 'yes' } })
      expect(area(city.buildings[0].outline[0])).toBeCloseTo(200)
    }
  })

  test('says what it skipped and guessed', () => {
    const { warnings } = modelOf(
      box([0, 0, 9, 9], { building: 'yes' }),
      box([0, 0, 9, 0], { building: 'yes' }),
      { type: 'Feature', geometry: null, properties: { building: 'yes' } },
    )
    expect(warnings.join(' ')).toMatch(/height of 1 building .* Skipped 2 features/)
  })
})

describe('water', () => {
  test('a centreline with no banks is a channel, but does not cut through an island', () => {
    const isWet = wetTest(
      modelOf(
        line(
          [
            [-300, 0],
            [300, 0],
          ],
          { waterway: 'river' },
        ),
        polygon([rectangle(0, -50, 300, 50), rectangle(100, -20, 200, 20)], { natural: 'water' }),
      ),
    )
    expect(
      [
        [-200, 5],
        [-200, 30],
        [150, 0],
      ].map(isWet),
    ).toEqual([true, false, false])
  })

  test('the sea lies to the right of a coastline, around its islands', () => {
    const coast = { natural: 'coastline' }
    const isWet = wetTest(
      modelOf(
        line(
          [
            [50, 0],
            [0, -300],
          ],
          coast,
        ),
        line(
          [
            [0, 300],
            [50, 0],
          ],
          coast,
        ),
        line(
          [
            [200, 0],
            [200, 50],
            [250, 50],
            [250, 0],
            [200, 0],
          ],
          coast,
        ),
      ),
    )
    expect(
      [
        [390, 290],
        [390, -290],
        [60, 0],
      ].map(isWet),
    ).toEqual([true, true, true])
    expect(
      [
        [40, 0],
        [-390, 290],
        [225, 25],
      ].map(isWet),
    ).toEqual([false, false, false])
  })
})

describe('ways', () => {
  const river = box([-400, -30, 400, 30], { natural: 'water' })
  const road = { highway: 'secondary', bridge: 'yes' }

  test('a bridge in pieces, with pavements of its own, gets one deck over the water', () => {
    const { decks } = modelOf(
      river,
      line(
        [
          [0, -200],
          [0, 0],
        ],
        road,
      ),
      line(
        [
          [0, 200],
          [0, 0],
        ],
        road,
      ),
      line(
        [
          [10, -40],
          [10, 40],
        ],
        { highway: 'footway', bridge: 'yes' },
      ),
      line(
        [
          [100, 100],
          [100, 200],
        ],
        road,
      ),
    )
    expect(decks).toHaveLength(1)
    const [{ line: centre, width }] = decks
    expect(centre[0][0] + width / 2).toBeCloseTo(11.1)
    expect(Math.abs(centre[0][1] - centre.at(-1)[1])).toBeLessThan(85)
  })

  test('tunnels are left out', () => {
    const tunnel = line(
      [
        [0, -200],
        [0, 200],
      ],
      { highway: 'primary', tunnel: 'yes' },
    )
    expect(modelOf(tunnel).ways).toEqual([])
  })
})

test('trees stand alone, in rows and in woods, but not on a road through the wood', () => {
  const features = [
    point([-200, 0], { natural: 'tree', height: '20' }),
    line(
      [
        [-200, 100],
        [-110, 100],
      ],
      { natural: 'tree_row' },
    ),
    box([0, 0, 100, 100], { natural: 'wood' }),
    line(
      [
        [50, -10],
        [50, 110],
      ],
      { highway: 'residential' },
    ),
  ]
  const { trees } = modelOf(...features)
  const inWood = trees.filter(({ at }) => at[0] > -1)
  expect(trees[0].height).toBe(20)
  expect(trees.length - inWood.length).toBe(11)
  expect(inWood.length).toBeGreaterThan(70)
  expect(inWood.filter(({ at }) => Math.abs(at[0] - 50) < 5)).toEqual([])
  expect(modelOf(...features).trees).toEqual(trees)
})
