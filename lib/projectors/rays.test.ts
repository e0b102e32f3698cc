import { expect, test } from 'vitest'
import { inScene, lensOf } from './rays'
import { anglesOf } from './room'
import { load, near, OBJ, planar, single } from './testing/files'

const FISHEYE = { type: 'FisheyeProjection' }
const SQUARE = { size: { x: 100, y: 100 } }

async function lensFor(projection, { window = SQUARE, more, eye } = {}) {
  const loaded = await load(single({ projection }, window, more))
  const lens = lensOf(loaded.window, loaded.viewport, loaded.viewport.projection, eye)
  const angles = (u, v) => Object.values(anglesOf(inScene(loaded.window, lens.direction(u, v))))
  return { ...lens, angles, tilt: loaded.window.tilt }
}

test.each([
  [planar(90, 60, { yaw: 30 }), [1, 0.5], [75, 0]],
  [planar(90, 60, { yaw: -120, pitch: 20 }), [0.5, 1], [-120, 50]],
  [planar(90, 60, { roll: 90 }), [0.5, 1], [30, 0]],
  [FISHEYE, [0.5, 0], [0, 0]],
  [{ ...FISHEYE, fov: 240 }, [1, 0.5], [90, -30]],
  [{ ...FISHEYE, tilt: 27 }, [0.5, 0.5], [0, 63]],
  [{ ...FISHEYE, offset: { x: 0, y: 1, z: 0 } }, [0.5, 0.5], [180, 45]],
  [{ ...FISHEYE, crop: { top: 0.5 }, keepaspectratio: false }, [0.5, 0.5], [0, 45]],
  [{ type: 'EquirectangularProjection' }, [0.25, 0.75], [-45, 45]],
  [{ type: 'CylindricalProjection', rotation: 15, heightoffset: 0.5 }, [0.5, 0.5], [-60, 45]],
])('%j at %j looks towards %j', async (projection, point, angles) => {
  expect((await lensFor(projection)).angles(...point)).toEqual(near(angles))
})

test('a scene’s pitch is the same as a fisheye’s tilt', async () => {
  const more = { scene: { orientation: { pitch: 27 } } }
  const [byScene, byTilt] = [
    await lensFor(FISHEYE, { more }),
    await lensFor({ ...FISHEYE, tilt: 27 }),
  ]
  expect(byScene.angles(0.3, 0.8)).toEqual(near(byTilt.angles(0.3, 0.8)))
  expect([byScene.tilt, byTilt.tilt]).toEqual([27, 27])
})

test('a fisheye stays round in a wide window', async () => {
  const { angles, shows } = await lensFor(FISHEYE, { window: {} })
  expect(angles(0.75, 0.5)).toEqual(near([90, 0]))
  expect([shows(0.74, 0.5), shows(0.76, 0.5), shows(0.74, 0.9)]).toEqual([true, false, false])
})

test('the plane stays in the room, and the eyes lie along its x', async () => {
  const more = { users: [{ eyeseparation: 10, pos: { x: 0, y: 0, z: -5 } }] }
  const middle = async (projection, eye) =>
    (await lensFor(projection, { more, eye })).angles(0.5, 0.5)
  expect(await middle(planar(90, 90), 'left')).toEqual(near([45, 0]))
  expect(await middle(planar(90, 90), 'right')).toEqual(near([-45, 0]))
  expect(await middle(planar(90, 90, { yaw: 90 }), 'right')).toEqual(near([135, 0]))
  expect(await middle({ ...FISHEYE, diameter: 10 }, 'left')).toEqual(near([90, 45]))
})

test('a mirror has four faces around its tilt', async () => {
  const geometry = { bottom: 'a.obj', left: 'a.obj', right: 'a.obj', top: 'a.obj' }
  const projection = { type: 'SphericalMirrorProjection', tilt: 15, geometry }
  const { window, viewport } = await load(single({ projection }), { 'a.obj': OBJ })
  const middles = viewport.projection.faces.map(({ plane }) =>
    lensOf(window, viewport, plane).direction(0.5, 0.5),
  )
  expect(middles).toEqual(
    [
      [0, 0.5, -0.866],
      [-1, 0, 0],
      [1, 0, 0],
      [0, 0.866, 0.5],
    ].map((each) => near(each, 3)),
  )
})
