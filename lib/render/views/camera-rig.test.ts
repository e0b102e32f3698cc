import { join } from 'node:path'
import fc from 'fast-check'
import { BufferGeometry, Vector2, Vector3 } from 'three'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { buildModel } from '@/lib/city/model/build-model'
import { readPaths } from '@/lib/city/testing/files'
import { generateTown } from '@/lib/city/town/generate-town'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { distanceToLine } from '@/lib/geometry/line'
import { steps, times } from '@/lib/geometry/lists'
import { distance } from '@/lib/geometry/point'
import { ringContains } from '@/lib/geometry/polygon'
import { Camera } from '@/lib/protocol/camera'
import { Airspace } from '@/lib/render/city/airspace'
import { INITIAL_CAMERA } from '@/lib/twin/camera'
import { CameraRig } from './camera-rig'
import { panoramaView } from './panorama-view'
import { degreesBetween, metresBetween, placeOf, stanceOf } from './stance'
import { flatView } from './straight-views'
import { cityToTravel, master, PIXELS } from './testing/city-to-travel'
import { paceAt } from './travel/limits'

const SAMPLES = process.env.KUPOL_SAMPLES
const RUNS = SAMPLES ? 15 : 4
const TICK_MS = 100
const sample = async (...paths) =>
  buildModel(await readPaths(paths.map((path) => join(SAMPLES, path))))

const between = (min, max) =>
  fc.noBias(fc.nat(1000)).map((step) => min + ((max - min) * step) / 1000)
const spot = { u: between(0.38, 0.62), v: between(0.35, 0.65) }
const heading = between(0, 360)
const eye = fc.constantFrom(1.5, 1.7, 4, 30)
const inAir = fc.record({ ...spot, heading, distance: between(20, 900), pitch: between(0, 90) })
const onFoot = fc.record({ ...spot, heading, eye })
const journey = fc.oneof(
  onFoot,
  fc.record({ ...spot, heading, eye, along: fc.constantFrom('streets', 'river') }),
  fc.record({ ...spot, heading, eye, standOff: between(20, 120) }),
  fc.record({
    ...spot,
    heading,
    eye,
    via: fc.array(fc.record({ ...spot, eye }), { maxLength: 2 }),
  }),
)

const stancesOf = (rig, fromMs, toMs = fromMs + rig.msLeft(fromMs) + 300) =>
  steps(fromMs, toMs, TICK_MS).map((ms) => rig.stanceAt(ms))

/** What is wrong at the first moment of a move at which anything is. */
function faultIn(stances, { land, isIndoors, touches }) {
  for (const [tick, now] of stances.entries()) {
    const [before, after] = [stances[tick - 1] ?? now, stances[tick + 1] ?? now]
    const heightM = now.y - land.heightAt(now.x, now.z)
    const turned = (to) => ({
      ...to,
      heading: now.heading + ((((to.heading - now.heading) % 360) + 540) % 360) - 180,
    })
    const chord = stanceOf((field) => (turned(before)[field] + turned(after)[field]) / 2)
    const isInner = before !== now && after !== now
    const faults = {
      'under the ground': heightM < 1,
      indoors: isIndoors(now),
      'cuts into a wall': touches(now, 0.45),
      'too fast': metresBetween(now, after) * 10 > paceAt(heightM) * 1.1,
      'turns too fast': degreesBetween(now, turned(after)) * 10 > 20.5,
      jolts: isInner && metresBetween(now, chord) * 200 > paceAt(heightM) * 0.6,
      'starts a turn with a jolt': isInner && degreesBetween(now, chord) * 200 > 20,
    }
    const fault = Object.keys(faults).find((name) => faults[name])
    if (fault)
      return `${fault} at ${tick} of ${stances.length}: ${JSON.stringify([before, now, after], (_, v) => (v?.toFixed ? +v.toFixed(2) : v))}`
  }
}

describe.each([
  ['the town', () => buildModel(generateTown()), true],
  ['Chicago (needs KUPOL_SAMPLES)', () => sample('chicago-loop/source.osm.pbf'), SAMPLES],
  [
    'Monaco (needs KUPOL_SAMPLES)',
    () => sample('terrain/monaco/monaco-and-hillside.osm.pbf', 'terrain/monaco/N43E007.hgt.zip'),
    SAMPLES,
  ],
])('in %s', (name, modelOf, isThere) => {
  let place
  beforeEach(async () => {
    place ??= cityToTravel(await modelOf())
  }, 120_000)

  test.runIf(isThere)(
    'down, along and up again, a camera is clear of all and within its limits',
    () => {
      fc.assert(
        fc.property(
          inAir,
          journey,
          journey,
          between(0.1, 1.5),
          inAir,
          (start, first, second, share, end) => {
            const rig = place.rigAt(start)
            rig.ask(first, 0)
            // A share under 1 interrupts the first journey.
            const thenMs = TICK_MS * Math.ceil((share * rig.msLeft(0)) / TICK_MS)
            const stances = stancesOf(rig, 0, thenMs - 1)
            rig.ask(second, thenMs)
            const upMs = thenMs + TICK_MS * Math.ceil(rig.msLeft(thenMs) / TICK_MS)
            stances.push(...stancesOf(rig, thenMs, upMs - 1))
            rig.ask(end, upMs)
            stances.push(...stancesOf(rig, upMs))
            expect(faultIn(stances, place)).toBeUndefined()
          },
        ),
        { numRuns: RUNS, endOnFailure: true },
      )
    },
    200_000,
  )

  test.runIf(isThere)('a camera stands in the open, near where it was asked to', () => {
    fc.assert(
      fc.property(fc.record({ ...spot, eye: fc.constant(1.7) }), (wanted) => {
        const stance = place.rigAt(wanted).stanceAt(0)
        expect([place.isIndoors(stance), place.touches(stance, 1)]).toEqual([false, false])
        const isOnBridge = stance.y - place.land.heightAt(stance.x, stance.z) > 1.71
        expect(place.city.waterMask.isWet(stance.x, stance.z) && !isOnBridge).toBe(false)
        const at = place.site.toMetres(wanted)
        if (!place.city.waterMask.isWet(...at))
          expect(distance(placeOf(stance), at)).toBeLessThan(150)
      }),
    )
  })

  if (name === 'the town') inTheTown(() => place)
})

function inTheTown(town) {
  const STREET = { u: 0.42, v: 0.4, eye: 1.7 }

  test('a walk keeps to the streets at eye height, and faces the way that it goes', () => {
    const { rigAt, land, city } = town()
    const rig = rigAt(STREET)
    rig.ask({ u: 0.55, v: 0.3, along: 'streets' }, 0)
    const stances = stancesOf(rig, 0).slice(100, -100)
    const shareThat = (holds) => stances.filter(holds).length / stances.length
    const isOnStreet = ({ x, z }) =>
      city.streets.wayIndex
        .near([[x, z]])
        .some(
          ({ line, widthM, pavementM = 0 }) =>
            distanceToLine(line, [x, z]) < widthM / 2 + pavementM + 1,
        )
    expect(shareThat(isOnStreet)).toBeGreaterThan(0.97)
    expect(shareThat(({ x, y, z }) => y - land.heightAt(x, z) < 2.5)).toBeGreaterThan(0.8)
    const facesAhead = ({ x, z, heading }, tick) => {
      const next = stances[tick + 1] ?? { x, z }
      return Math.cos(Math.atan2(next.x - x, z - next.z) - (heading * Math.PI) / 180) > 0.8
    }
    expect(shareThat(facesAhead)).toBeGreaterThan(0.95)
  })

  test('a river journey stays over the water and ends on it, also for a host that rejoins', () => {
    const { rigAt, city, site } = town()
    const river = city.streets.rivers.flat().filter((point) => site.holds(point))
    const [from, to] = [0.3, 0.6].map((share) =>
      site.toMap(river[Math.floor(share * river.length)]),
    )
    const rig = rigAt({ ...from, eye: 4, along: 'river' })
    rig.ask({ ...to, along: 'river' }, 0)
    const stances = stancesOf(rig, 0)
    expect(metresBetween(stances[0], stances.at(-1))).toBeGreaterThan(300)
    expect(stances.filter(({ x, z }) => !city.waterMask.isWet(x, z))).toEqual([])
    expect(rigAt(Camera.parse(rig.asked())).stanceAt(0)).toEqual(stances.at(-1))
  })

  test('a flight passes through the places of its path, and takes the time that it is given', () => {
    const { rigAt, site, land } = town()
    const via = [0.3, 0.5, 0.7].map((u, at) => ({ u, v: at % 2 ? 0.3 : 0.6, eye: 150 }))
    const rig = rigAt({})
    rig.ask({ u: 0.8, via, seconds: 200 }, 0)
    expect(rig.msLeft(0)).toSatisfy((ms) => ms > 200_000 && ms < 202_000)
    const stances = stancesOf(rig, 0)
    for (const gate of via) {
      const [x, z] = site.toMetres(gate)
      const misses = stances.map((at) => metresBetween(at, { x, y: land.heightAt(x, z) + 150, z }))
      expect(Math.min(...misses)).toBeLessThan(25)
    }
  })

  test.each([
    ['the same place', { ...STREET, via: [] }],
    ['the same place by the streets', { ...STREET, from: STREET, along: 'streets' }],
    ['24 equal stops', { ...STREET, via: times(24, () => STREET) }],
    ['24 equal stops on the water', { ...STREET, via: times(24, () => STREET), along: 'river' }],
    ['a corner', { u: 0, v: 1, eye: 1000, along: 'streets' }],
    ['beyond the map', { u: -0.2, v: 1.2, eye: 1.5, standOff: 500 }],
    ['far beyond the map', { u: 1e300, v: 0.5, eye: 2 }],
    ['a stop far beyond the map', { via: [{ u: 1e300, v: 0 }] }],
    ['outer space', { distance: 1e300, pitch: 45 }],
  ])('a request for %s ends where a cut to it does', (_, move) => {
    const rig = town().rigAt(STREET)
    rig.ask(move, 0)
    const places = times(50, (step) => rig.stanceAt((step / 49) * (rig.msLeft(0) + 1)))
    expect(places.flatMap(Object.values).every(Number.isFinite)).toBe(true)
    expect(metresBetween(places.at(-1), town().rigAt(rig.asked()).stanceAt(0))).toBeLessThan(0.01)
  })

  test('a city with no streets, water or buildings is flown over', () => {
    const { city, land } = town()
    const bare = {
      ...city,
      airspace: new Airspace(new BufferGeometry()),
      streets: { wayIndex: new BoxIndex([], boxAround) },
      waterMask: { isWet: () => false },
    }
    const parts = { city: bare, land, plan: { lowestAt: () => 0 } }
    for (const along of ['streets', 'river']) {
      const rig = new CameraRig(master(), parts, INITIAL_CAMERA, 0)
      rig.flyTo({ ...INITIAL_CAMERA, ...STREET, along }, 0)
      const heights = stancesOf(rig, 0).map(({ x, y, z }) => y - land.heightAt(x, z))
      expect(Math.min(...heights)).toBeGreaterThan(1)
      expect(heights.at(-1)).toBeCloseTo(STREET.eye)
    }
  })

  test('a stream of points from a touch table takes a standing camera up, and is then followed', () => {
    const rig = town().rigAt(STREET)
    const stances = steps(0, 60_000, TICK_MS).map((ms) => {
      if (ms % 200 === 0) rig.ask({ u: 0.42 + ms / 1e6, v: 0.4, seconds: 1.5 }, ms)
      return rig.stanceAt(ms)
    })
    expect(metresBetween(stances.at(-1), town().rigAt(rig.asked()).stanceAt(0))).toBeLessThan(10)
    const strides = stances.slice(1).map((stance, tick) => metresBetween(stance, stances[tick]))
    expect(Math.max(...strides)).toBeLessThan(20)
  })

  test('a standing camera rises and falls with a flood', () => {
    const sheet = {
      drawImage: ({ cm }) => (sheet.data = [cm >> 8, cm & 255]),
      getImageData: () => sheet,
    }
    vi.stubGlobal(
      'OffscreenCanvas',
      class {
        getContext = () => sheet
      },
    )
    onTestFinished(() => vi.unstubAllGlobals())
    const floodOf = (cm) => ({ bitmap: { cm } })
    const rig = town().rigAt(STREET)
    const dryY = rig.stanceAt(0).y
    const riseAt = (ms) => rig.stanceAt(ms).y - dryY
    rig.followFlood(floodOf(40), 0)
    expect(riseAt(5000)).toBe(0)
    rig.followFlood(floodOf(300), 5000)
    expect([riseAt(5000), rig.isMoving(6000)]).toEqual([0, true])
    expect(riseAt(10_000)).toBeCloseTo(3 + 1.2 - STREET.eye)
    rig.followFlood(undefined, 10_000)
    expect([riseAt(15_000), rig.isMoving(15_000)]).toEqual([0, false])
  })

  test('a camera gives way to what the plan builds on it, which waits until it has', () => {
    const { rigAt, lay, site } = town()
    const rig = rigAt(STREET)
    rig.followPlan(lay([]), 0)
    const at = site.toMap(placeOf(rig.stanceAt(0)))
    const plan = lay([{ id: 'a', kind: 'building', ...at, heightM: 90 }])
    const waitMs = rig.followPlan(plan, 1000)
    const isInside = (stance) => ringContains(plan.city.buildings[0].footprint, placeOf(stance))
    expect(stancesOf(rig, 1000 + waitMs).some(isInside)).toBe(false)
    expect(faultIn(stancesOf(rig, 1000), town())).toBeUndefined()
  })

  test('no journey goes through a planned tower or wall', () => {
    const { rigAt, lay, land } = town()
    const tower = (u, at) => ({
      id: `${at}`,
      kind: 'building',
      u,
      v: 0.45,
      heightM: 150,
      widthM: 90,
    })
    const line = [0.3, 0.7].map((u) => [u, 0.55])
    const plan = lay([
      ...steps(0.38, 0.62, 0.04).map(tower),
      { id: 'w', kind: 'wall', line, heightM: 12 },
    ])
    const isInPlan = ({ x, y, z }) =>
      plan.city.buildings.some(
        ({ footprint, middle }) =>
          ringContains(footprint, [x, z]) && y < land.heightAt(...middle) + 150,
      ) ||
      (distanceToLine(plan.city.walls[0].line, [x, z]) < 1.5 && y < land.heightAt(x, z) + 12.5)
    fc.assert(
      fc.property(onFoot, journey, fc.boolean(), (start, move, isBuiltLater) => {
        const rig = rigAt({ ...start, v: 0.62 })
        if (!isBuiltLater) rig.followPlan(plan, 0)
        rig.ask({ ...move, v: 0.38 }, 0)
        rig.followPlan(plan, 2000)
        expect(stancesOf(rig, 2000).filter(isInPlan)).toEqual([])
      }),
      { numRuns: 6 },
    )
  })

  test('a low flight over the water goes over a planned wall', () => {
    const { rigAt, lay, site, city, land } = town()
    const [x, z] = city.streets.rivers.flat().findLast((point) => site.holds(point))
    const line = [-40, 40].map((south) => Object.values(site.toMap([x - 100, z + south])))
    const rig = rigAt({ ...site.toMap([x - 200, z]), distance: 10, pitch: 0, heading: 90 })
    rig.followPlan(lay([{ id: 'w', kind: 'wall', line, heightM: 90 }]), 0)
    rig.ask({ ...site.toMap([x, z]), seconds: 60 }, 0)
    const crossing = stancesOf(rig, 0).filter((stance) => Math.abs(stance.x - x + 100) < 1.5)
    expect(Math.min(...crossing.map(({ y }) => y - land.heightAt(x - 100, z)))).toSatisfy(
      (overM) => overM > 91 && overM < 130,
    )
  })

  test('at the foot of a new tower, a camera faces it and sees most of it', () => {
    const { rigAt, lay, site, land, isIndoors } = town()
    fc.assert(
      fc.property(fc.record(spot), (at) => {
        const rig = rigAt({ ...at, eye: 1.7, standOff: 60 })
        const plan = lay([{ id: 'a', kind: 'building', ...at, heightM: 80 }])
        rig.followPlan(plan, 0)
        const { eye, focus } = rig.aim(PIXELS, 0)
        const [x, z] = site.toMetres(at)
        expect(distance([focus.x, focus.z], [x, z])).toBeLessThan(0.1)
        const target = new Vector3(x, land.heightAt(x, z) + 25, z)
        const sight = times(60, (step) => eye.clone().lerp(target, step / 60))
        const isCleared = ({ x, z }) =>
          site.buildingsAt([x, z]).every(({ index }) => plan.city.heights.has(index))
        expect(sight.filter((point) => isIndoors(point) && !isCleared(point))).toEqual([])
      }),
      { numRuns: 10 },
    )
  })

  test.each([
    [180, 0, 0],
    [220, 0, 30],
    [180, 30, 60],
    [200, 15, 0],
  ])(
    'a %d° master tilted %d° has a level horizon 10° to 20° over its front rim',
    (fov, tilt, lookUp) => {
      const view = master(fov, tilt)
      town()
        .rigAt({ ...STREET, heading: 90, lookUp }, view)
        .aim(PIXELS, 0)
      const towards = (x, overRim) =>
        view.rayThrough(new Vector2(x, (2 * overRim) / fov - 1)).direction
      expect([towards(0, 10).y < 0, towards(0, 20).y > 0]).toEqual([true, true])
      expect(towards(0, 15).x).toBeGreaterThan(0.98)
      expect(towards(0.3, 40).y).toBeCloseTo(towards(-0.3, 40).y)
    },
  )

  test.each([flatView, panoramaView])('in a street, %o shows more sky than ground', (makeView) => {
    const view = makeView()
    town().rigAt(STREET, view).aim(new Vector2(1600, 400), 0)
    const rise = (y) => view.rayThrough(new Vector2(0, y)).direction.y
    expect([rise(-0.9) < 0, rise(-0.1) > 0]).toEqual([true, true])
  })
}
