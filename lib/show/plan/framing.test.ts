import { expect, test } from 'vitest'
import { box, line } from '@/lib/city/testing/features'
import { steps } from '@/lib/geometry/lists'
import { bareSite } from '@/lib/plan/bare-site'
import { changeAt, siteWith } from '@/lib/plan/testing/sites'
import { cameraFor } from './framing'

const road = (z) =>
  line(
    [
      [-380, z],
      [380, z],
    ],
    { highway: 'residential' },
  )
const row = (from, to, north, height) =>
  steps(from, to, 20).map((x) => box([x, north, x + 19, north + 14], { building: 'yes', height }))

// From north to south: a bare road, a street of houses, a road past towers, and a river.
const site = siteWith(
  ...[-180, -60, 60].map(road),
  ...[-82, -52].flatMap((north) => row(-200, 0, north, '20')),
  ...row(60, 240, 75, '150'),
  box([-400, 130, 400, 180], { natural: 'water' }),
)
const look = (fields, plan = [], on = site) => cameraFor(fields, { site: on, plan, rounds: [] })

test.each([
  ['street', 'streets', [-260, 80], [-62, -58]],
  ['towers', 'streets', [-100, 400], [58, 62]],
  ['river', 'river', [-100, 400], [130, 180]],
])('finds the %s, and travels along it', (sight, along, [west, east], [north, south]) => {
  const camera = look({ at: 'plan', sight })
  expect(camera.along).toBe(along)
  for (const [x, z] of [camera.from, camera].map((end) => site.toMetres(end))) {
    expect([x > west, x < east, z > north, z < south]).toEqual([true, true, true, true])
  }
})

test('goes between towers, but over the roofs of a town that has none', () => {
  const lowTown = siteWith(road(60), ...row(60, 240, 75, '16'))
  expect(look({ at: 'plan', sight: 'towers' }).eye).toBe(30)
  expect(look({ at: 'plan', sight: 'towers' }, [], lowTown).eye).toBe(60)
})

test('prefers low houses on the street to taller ones that stand back from it', () => {
  const town = siteWith(
    ...[-120, 120].map(road),
    ...[-152, -102].flatMap((north) => row(-200, 0, north, '30')),
    ...[99, 127].flatMap((north) => row(-200, 0, north, '9')),
  )
  expect(town.toMetres(look({ at: 'plan', sight: 'street' }, [], town))[1]).toBeCloseTo(120, -1)
})

test.each([80, 260])('travels a sight in the direction nearest to %d°', (heading) => {
  const camera = look({ at: 'plan', sight: 'street', heading })
  expect((camera.heading + 360) % 360).toBe(heading + 10)
  expect(camera.u > camera.from.u).toBe(heading < 180)
})

test('without the sight it looks at its target, and without that nowhere', () => {
  const bare = bareSite({ widthM: 800, heightM: 600 })
  const park = changeAt('park', [200, 0])
  expect(look({ at: 'plan', sight: 'river' }, [park], bare)).toMatchObject({ u: 0.75, pitch: 40 })
  for (const sight of ['street', 'river', 'towers']) {
    expect(look({ at: 'plan', sight }, [], bare)).toBeUndefined()
  }
})

test('stands at the foot of the first thing with a height, further back from a taller one', () => {
  const atFoot = (heightM) =>
    look({ at: 'plan', eye: 2 }, [
      changeAt('park', [0, 0]),
      changeAt('building', [200, 0], { heightM }),
    ])
  expect(atFoot(20)).toMatchObject({ u: 0.75, v: 0.5, eye: 2 })
  expect(atFoot(200).standOff).toBeGreaterThan(2 * atFoot(20).standOff)
  expect(atFoot(200).lookUp).toBeGreaterThan(atFoot(20).lookUp)
})
