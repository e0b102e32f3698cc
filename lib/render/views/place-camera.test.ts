import fc from 'fast-check'
import { Box3, PerspectiveCamera, PlaneGeometry, Vector3 } from 'three'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'
import { expect, test } from 'vitest'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { Airspace } from '@/lib/render/city/airspace'
import { Land } from '@/lib/render/terrain/land'
import { Flight } from '@/lib/twin/flight'
import { depthRange, movingPose, placeCamera } from './place-camera'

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

test('no flight or orbit comes near enough to a building to cut it open', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true })
  const target = fc.record({
    u: between(0.2, 0.8),
    v: between(0.2, 0.8),
    distance: between(1, 900),
    heading: between(0, 360),
    pitch: between(0, 90),
    orbit: between(-20, 20),
  })
  fc.assert(
    fc.property(target, target, (from, to) => {
      const flight = new Flight(from, 800, 0)
      flight.flyTo(to, 0)
      const camera = new PerspectiveCamera()
      const margins = Array.from({ length: 200 }, (_, step) => {
        const pose = movingPose(flight, step * 100)
        placeCamera(camera, pose, city)
        const nearest = Math.min(...solids.map((solid) => solid.distanceToPoint(camera.position)))
        return nearest - 2 * depthRange(camera, pose, city)[0]
      })
      expect(Math.min(...margins)).toBeGreaterThan(0)
    }),
  )
})
