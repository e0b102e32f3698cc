import fc from 'fast-check'
import { expect, it } from 'vitest'
import { box } from '@/lib/city/testing/features'
import { drawnOutline } from './drawing'
import { disc } from './footprints'
import { applyPlan } from './planned-city'
import { affectedAfter, isVast } from './standing'
import { changeAt, siteWith } from './testing/sites'

const houses = [-90, -30, 30].flatMap((x) =>
  [-60, 0].map((z) => box([x, z, x + 50, z + 40], { building: 'house' })),
)
const site = siteWith(...houses)

const near = fc.integer({ min: -100, max: 100 })
const anyChange = fc
  .tuple(
    fc.constantFrom('building', 'clear', 'park', 'pond', 'trees'),
    near,
    near,
    fc.integer({ min: 5, max: 60 }),
  )
  .map(([kind, x, z, size]) => changeAt(kind, [x, z], { radiusM: size, widthM: size }))

it('finds the same buildings in the way as laying out the whole plan does', () => {
  const countIn = (plan) => {
    const { heights, buildings } = applyPlan(site, plan)
    return buildings.length - heights.size
  }
  fc.assert(
    fc.property(fc.array(anyChange, { maxLength: 6 }), anyChange, (plan, change) => {
      const lost = countIn(plan) - countIn([...plan, change]) + Number(change.kind === 'building')
      expect(affectedAfter(plan, change, site)).toHaveLength(lost)
    }),
    { numRuns: 40 },
  )
})

it('knows a change that reaches too many buildings to go through', () => {
  const huts = Array.from({ length: 1100 }, (_, n) => {
    const [x, z] = [(n % 40) * 12 - 240, Math.floor(n / 40) * 12 - 160]
    return box([x, z, x + 8, z + 8], { building: 'house' })
  })
  const crowded = siteWith(...huts)
  const reaches = (kind, radiusM) => isVast(changeAt(kind, [0, 0], { radiusM }), crowded)
  expect([reaches('pond', 2000), reaches('pond', 100), reaches('calm', 2000)]).toEqual([
    true,
    false,
    false,
  ])
})

it('draws an outline with a few points, and keeps its corners', () => {
  const side = Array.from({ length: 30 }, (_, x) => [x, 0])
  const drawn = drawnOutline([...side, [80, 0], [80, 60], [0, 60]], site)
  expect(drawn).toHaveLength(12)
  expect(drawn.slice(-3)).toEqual([
    [0.6, 0.5],
    [0.6, 0.6],
    [0.5, 0.6],
  ])
  expect(
    drawnOutline(
      Array(100)
        .fill(disc([0, 0], 50))
        .flat(),
      site,
    ),
  ).toHaveLength(12)
})
