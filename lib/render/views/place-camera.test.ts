import fc from 'fast-check'
import { Box3, BufferGeometry, PlaneGeometry, Vector2, Vector3 } from 'three'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'
import { expect, test } from 'vitest'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { pairs, times } from '@/lib/geometry/lists'
import { Airspace } from '@/lib/render/city/airspace'
import { Land } from '@/lib/render/terrain/land'
import { hillyLand } from '@/lib/render/terrain/testing/hilly-land'
import { Flight } from '@/lib/twin/flight'
import { CameraRig } from './camera-rig'
import { movingPose, placeCamera } from './place-camera'
import { flatView } from './straight-views'

const TOWERS = [
  [0, 0, 80, 300],
  [130, -60, 20, 90],
  [-200, 100, 150, 12],
]
const roofs = TOWERS.map(([x, z, side, height]) =>
  new PlaneGeometry(side, side).rotateX(-Math.PI / 2).translate(x, height, z),
)
const solids = TOWERS.map(([x, z, side, height]) =>
  new Box3().setFromCenterAndSize(new Vector3(x, height / 2, z), new Vector3(side, height, side)),
)
const level = new HeightGrid({ columns: 2, rows: 2, spacingM: 800 })
const city = {
  land: new Land({ isFlat: true, ground: level, surroundings: level }),
  manifest: { format: 2, widthM: 800, heightM: 600 },
  airspace: new Airspace(mergeGeometries(roofs)),
}

const between = (min, max) => fc.double({ min, max, noNaN: true })
const target = fc.record({
  u: between(0.2, 0.8),
  v: between(0.2, 0.8),
  distance: between(1, 900),
  heading: between(0, 360),
  pitch: between(0, 90),
  orbit: between(-20, 20),
})

const view = flatView()

/** Returns a function that gives the view's camera at a time of the flight. */
function flown({ land, ...city }, from, to = from) {
  const rig = new CameraRig(view, { city, land, plan: { lowestAt: () => 0 } }, from, 0)
  rig.flyTo(to, 0)
  return (nowMs) => {
    rig.aim(new Vector2(16, 9), nowMs)
    return view.camera
  }
}

test('no flight or orbit comes near enough to a building to cut it open', () => {
  fc.assert(
    fc.property(target, target, (from, to) => {
      const cameraAt = flown(city, from, to)
      const margins = Array.from({ length: 200 }, (_, step) => {
        const camera = cameraAt(step * 100)
        const nearest = Math.min(...solids.map((solid) => solid.distanceToPoint(camera.position)))
        return nearest - 2 * camera.near
      })
      expect(Math.min(...margins)).toBeGreaterThan(0)
    }),
  )
})

const hills = { ...city, land: hillyLand(), airspace: new Airspace(new BufferGeometry()) }

const heightOverHills = (flight, nowMs) => placeCamera(movingPose(flight, nowMs), hills).y

test('no flight goes under the ground, or near enough to cut it open', () => {
  fc.assert(
    fc.property(target, target, (from, to) => {
      const cameraAt = flown(hills, from, to)
      for (const nowMs of times(20, (step) => step * 250)) {
        const { position, near } = cameraAt(nowMs)
        const { x, y, z } = position
        expect(y - hills.land.heightAt(x, z)).toBeGreaterThan(Math.max(1.99, near * 2))
      }
    }),
    { numRuns: 25 },
  )
})

test('a camera at rest looks at its point on the ground, and no hill hides that', () => {
  fc.assert(
    fc.property(target, (wish) => {
      const camera = flown(hills, wish)(0)
      const point = new Vector3((wish.u - 0.5) * 800, 0, (wish.v - 0.5) * 600)
      point.y = hills.land.heightAt(point.x, point.z)
      const towards = point.clone().sub(camera.position)
      expect(camera.getWorldDirection(new Vector3()).angleTo(towards)).toBeLessThan(1e-4)

      const overHead = point.setY(point.y + 2 + wish.distance * 0.005)
      const clearances = times(200, (step) => {
        const { x, y, z } = overHead.clone().lerp(camera.position, step / 200)
        return y - hills.land.heightAt(x, z)
      })
      expect(Math.min(...clearances)).toBeGreaterThan(0)
    }),
  )
})

test('a low flight and a low orbit glide over rough ground', () => {
  /** The sharpest change of vertical speed, in metres a second squared. */
  function worstJolt(heightAtMs) {
    const rates = (values) => pairs(values).map(([a, b]) => (b - a) * 30)
    return Math.max(
      ...rates(rates(times(240, (frame) => heightAtMs((frame * 1000) / 30)))).map(Math.abs),
    )
  }
  const start = { u: 0.1, v: 0.4, distance: 200, heading: 90, pitch: 12, orbit: 0 }
  const flight = new Flight(start, 800, 0)
  flight.flyTo({ ...start, u: 0.9, seconds: 6 }, 0)
  const groundJolt = worstJolt((ms) => hills.land.heightAt((flight.at(ms).u - 0.5) * 800, -60))
  expect(worstJolt((ms) => heightOverHills(flight, ms))).toBeLessThan(groundJolt / 2)

  const orbit = new Flight({ ...start, u: 0.3, orbit: 20 }, 800, 0)
  expect(worstJolt((ms) => heightOverHills(orbit, ms))).toBeLessThan(100)
})
