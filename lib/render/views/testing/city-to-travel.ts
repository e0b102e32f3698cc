import { BufferAttribute, BufferGeometry, Triangle, Vector2, Vector3 } from 'three'
import { waterMask } from '@/lib/city/layers/painted-layer'
import { buildMesh } from '@/lib/city/mesh/build-mesh'
import { siteOf } from '@/lib/city/site'
import { encodeStreetMap } from '@/lib/city/streets/street-map'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { contains } from '@/lib/geometry/polygon'
import { applyPlan } from '@/lib/plan/planned-city'
import { Site } from '@/lib/plan/site'
import { pictureY } from '@/lib/protocol/city'
import { Change } from '@/lib/protocol/plan'
import { CityStreetMap } from '@/lib/protocol/street-map'
import { degrees } from '@/lib/protocol/units'
import { Airspace } from '@/lib/render/city/airspace'
import { BUILDING, PLACEMENT } from '@/lib/render/city/geometry'
import { WaterMask } from '@/lib/render/city/water-mask'
import { StreetMap } from '@/lib/render/streets/street-map'
import { Land } from '@/lib/render/terrain/land'
import { CameraRig } from '@/lib/render/views/camera-rig'
import { domeView } from '@/lib/render/views/dome-view'
import { INITIAL_CAMERA, movedCamera } from '@/lib/twin/camera'

export const PIXELS = new Vector2(1024, 1024)
export const master = (fov = 180, tilt = 0) => domeView(() => ({ fov: degrees(fov), tilt }))

/** A city's model as the dome would load it, and ways to check a camera against the model itself. */
export function cityToTravel(model) {
  const { frame, terrain } = model
  const mesh = buildMesh(model)
  const roofs = new BufferGeometry()
    .setIndex(new BufferAttribute(mesh.roofs.indices.values, 1))
    .setAttribute('position', new BufferAttribute(mesh.roofs.positions.values, 3))
    .setAttribute(BUILDING, new BufferAttribute(mesh.roofs.markings.values, 2))
    .setAttribute(PLACEMENT, new BufferAttribute(mesh.roofs.placements.values, 2))
  const toY = (metres) => (terrain ? pictureY(terrain, metres) : 0)
  const inPicture = (grid) =>
    grid
      ? new HeightGrid(grid, grid.heights.map(toY))
      : new HeightGrid({ columns: 2, rows: 2, spacingM: frame.widthM })
  const [ground, surroundings] = [terrain?.ground, terrain?.surroundings].map(inPicture)
  const land = new Land({ isFlat: !terrain, ground, surroundings })
  const water = waterMask(model, 1024, model.flatCrossings)
  const city = {
    manifest: { ...frame, format: 2, tallestM: mesh.roofs.highest },
    airspace: new Airspace(roofs),
    streets: new StreetMap(CityStreetMap.parse(JSON.parse(encodeStreetMap(model)))),
    trees: [],
    waterMask: new WaterMask(
      frame,
      1024,
      Uint8Array.from(water.values, (share) => share * 255),
    ),
  }

  const site = new Site(siteOf(model))
  const buildings = new BoxIndex(model.buildings, ({ outline }) => boxAround(outline.flat(2)))
  const faces = new BoxIndex(Object.values(mesh).flatMap(trianglesIn), ({ a, b, c }) =>
    boxAround([a, b, c].map(({ x, z }) => [x, z])),
  )
  return {
    city,
    land,
    site,
    lay: (changes) => ({
      site,
      city: applyPlan(
        site,
        changes.map((each) => Change.parse(each)),
      ),
    }),
    /** Whether a point is under the top of a building's solid. */
    isIndoors: ({ x, y, z }) =>
      buildings
        .near([[x, z]])
        .some(({ solids, floor }) =>
          solids.some(
            ({ footprint, eaves }) => contains(footprint, [x, z]) && y < toY(floor) + eaves,
          ),
        ),
    /** Whether a wall, a roof or a bridge is within some metres of a point. */
    touches({ x, y, z }, metres) {
      const [point, closest] = [new Vector3(x, y, z), new Vector3()]
      const near = faces.near([
        [x - metres, z - metres],
        [x + metres, z + metres],
      ])
      return near.some(
        (face) => face.closestPointToPoint(point, closest).distanceTo(point) < metres,
      )
    },
    /** A rig, with `ask` to send it the fields of a request. */
    rigAt(fields, view = master()) {
      let camera = movedCamera(INITIAL_CAMERA, fields)
      const rig = new CameraRig(view, { city, land, plan: { lowestAt: () => 0 } }, camera, 0)
      const ask = (move, nowMs) => rig.flyTo((camera = movedCamera(camera, move)), nowMs)
      return Object.assign(rig, { ask, asked: () => camera })
    },
  }
}

function trianglesIn({ positions: { values: positions }, indices: { values: indices } }) {
  const corner = (at) => new Vector3().fromArray(positions, 3 * indices[at])
  return Array.from(
    { length: indices.length / 3 },
    (_, at) => new Triangle(corner(3 * at), corner(3 * at + 1), corner(3 * at + 2)),
  )
}
