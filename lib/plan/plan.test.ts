import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { box, line } from '@/lib/city/testing/features'
import { distanceToLine } from '@/lib/geometry/line'
import { distance } from '@/lib/geometry/point'
import { ringArea, ringContains } from '@/lib/geometry/polygon'
import { footprintOf } from './footprints'
import { applyPlan } from './planned-city'
import { decodeSite } from './site-file'
import { changesClash, sitingProblem } from './siting'
import { changeAt, siteWith } from './testing/sites'

const STREET = [
  [-300, -200],
  [100, 200],
]
const site = siteWith(
  box([0, -100, 20, -80], { building: 'house', height: '10' }),
  box([20, -100, 40, -80], { building: 'house', height: '12' }),
  box([200, -300, 300, 300], { natural: 'water' }),
  line(STREET, { highway: 'residential' }),
)
const [west, east] = [10, 30].map((x) => site.buildingsAt([x, -90])[0].index)
const planned = (...changes) => applyPlan(site, changes)

describe('a plan', () => {
  test('lines a building up with the nearest street, unless it has a heading', () => {
    const [a, b, c] = footprintOf(changeAt('building', [-100, 40]), site)
    expect((b[1] - a[1]) / (b[0] - a[0])).toBeCloseTo(1, 3)
    expect([distance(a, b), distance(b, c)]).toEqual([expect.closeTo(30), expect.closeTo(20)])

    const facing = footprintOf(changeAt('building', [-100, 40], { heading: 90 }), site)
    expect(facing[0]).toEqual([expect.closeTo(-115), expect.closeTo(30)])
    expect(ringArea(facing)).toBeCloseTo(600)
  })

  test('builds in place of what stood there, and spares a neighbour that it only touches', () => {
    const { heights } = planned(changeAt('building', [5, -90], { heading: 90 }))
    expect([...heights]).toEqual([[west, 0]])
  })

  test('clears the buildings whose middles are inside', () => {
    expect([...planned(changeAt('clear', [45, -90], { radiusM: 30 })).heights]).toEqual([[east, 0]])
  })

  test('lets a later change raise or replace what an earlier one built', () => {
    const house = changeAt('building', [10, -90], { heading: 90, widthM: 20 })
    const raised = planned(house, changeAt('raise', [10, -90], { heightM: 80 }))
    expect(raised.buildings.map(({ heightM }) => heightM)).toEqual([80])
    expect(raised.heights.get(west)).toBe(0)
    expect(planned(house, changeAt('park', [10, -90])).buildings).toEqual([])
    expect([...planned(changeAt('raise', [30, -77], { heightM: 50 })).heights]).toEqual([
      [east, 50],
    ])
  })

  test('puts a stop on the nearest way', () => {
    const [{ at }] = planned(changeAt('stop', [-100, 60])).stops
    expect(at).toEqual([expect.closeTo(-70, 1), expect.closeTo(30, 1)])
  })

  test('plants no tree in the water, on a street or in a building', () => {
    const place = fc.tuple(fc.integer({ min: -120, max: 260 }), fc.integer({ min: -120, max: 120 }))
    const kind = fc.constantFrom('park', 'trees', 'pond', 'building', 'clear')
    let planted = 0
    const holds = fc.property(fc.array(fc.tuple(kind, place), { maxLength: 6 }), (sketch) => {
      const { trees, buildings, heights } = planned(
        ...sketch.map(([kind, at]) => changeAt(kind, at)),
      )
      planted += trees.length
      return trees.every(
        ({ at }) =>
          (at[0] < 202 || at[0] > 298) &&
          distanceToLine(STREET, at) > 1.5 &&
          buildings.every(({ footprint }) => !ringContains(footprint, at)) &&
          site.buildingsAt(at).every(({ index }) => heights.get(index) === 0),
      )
    })
    fc.assert(holds, { seed: 1, numRuns: 60 })
    expect(planted).toBeGreaterThan(500)
  })
})

test.each([
  ['building', [250, 0], 'water'],
  ['building', [150, 0], undefined],
  ['park', [190, 0], undefined],
  ['raise', [100, 0], 'no-building'],
  ['stop', [380, -280], 'no-way'],
  ['calm', [380, -280], 'no-cars'],
  ['calm', [0, 0], undefined],
  [
    'bridge',
    [
      [190, 0],
      [250, 0],
    ],
    'end-in-water',
  ],
  [
    'bridge',
    [
      [190, 0],
      [310, 0],
    ],
    undefined,
  ],
  [
    'wall',
    [
      [0, 0],
      [0, 0],
    ],
    'too-short',
  ],
])('the problem of a %s at %j is %s', (kind, place, problem) => {
  expect(sitingProblem(changeAt(kind, place, { heightM: 9 }), site)).toBe(problem)
})

test('changes clash where they want the same ground', () => {
  const park = changeAt('park', [0, 0])
  expect(changesClash(park, changeAt('building', [40, 0]), site)).toBe(true)
  expect(changesClash(park, changeAt('building', [90, 0]), site)).toBe(false)
  expect(changesClash(park, changeAt('stop', [0, 0]), site)).toBe(false)
})

test('a site file that is cut short is refused', () => {
  const header = new Uint8Array(Uint32Array.of(3, 4000, 0, 0, 0, 0, 0).buffer)
  for (const bytes of [new Uint8Array(), header]) expect(() => decodeSite(bytes)).toThrow(/damaged/)
})
