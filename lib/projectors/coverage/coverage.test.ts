import { expect, test } from 'vitest'
import {
  BOURKE,
  cluster,
  load,
  OBJ,
  picture,
  planar,
  single,
  windowOf,
} from '@/lib/projectors/testing/files'
import { coverageOf, figuresOf, percent } from './coverage'

const SIDE = 128
const FISHEYE = { type: 'FisheyeProjection', keepaspectratio: false }
const figures = async (text, files) => figuresOf(coverageOf(await load(text, files), SIDE))

/** How brightly the dome is lit halfway up at the back, the right, the front and the left. */
async function levels(text, files) {
  const [{ light }] = coverageOf(await load(text, files), SIDE).projectors
  return [
    [64, 32],
    [96, 64],
    [64, 96],
    [32, 64],
  ].map(([x, y]) => light[y * SIDE + x])
}

test('a cube’s top lights a third of the dome, and each side a sixth', async () => {
  const faces = [{ pitch: 90 }, ...[0, 90, 180, 270].map((yaw) => ({ yaw }))]
  const viewports = faces.map((orientation) => ({ projection: planar(90, 90, orientation) }))
  expect(await figures(cluster([[windowOf(viewports)]]))).toEqual({
    lit: expect.closeTo(1, 2),
    litTwice: expect.closeTo(0, 1),
    litAbove: expect.any(Number),
    litByEach: [2, 1, 1, 1, 1].map((sixths) => expect.closeTo(sixths / 6, 1.8)),
  })
})

test('a tilt does not move the dome, and a narrow fisheye leaves its rim dark', async () => {
  const { lit, litAbove } = await figures(
    single({ projection: { ...FISHEYE, fov: 120, tilt: 30 } }),
  )
  expect([lit, litAbove]).toEqual([expect.closeTo(0.5, 2), 30])
})

test('a second projector is an overlap, unless it is for the other eye', async () => {
  const pair = (...eyes) => cluster([eyes.map((eye) => windowOf([{ projection: FISHEYE, eye }]))])
  expect(await figures(pair('center', 'center'))).toMatchObject({
    lit: 1,
    litTwice: 1,
    litAbove: 0,
  })
  expect(await figures(pair('left', 'right'))).toMatchObject({ lit: 1, litTwice: 0 })
})

test('a mask lies upright on the projector’s pixels, and is not warped', async () => {
  const files = {
    'a.obj': OBJ,
    'a.png': await picture([
      [10, 20, 30],
      [40, 50, 60],
      [70, 80, 90],
    ]),
  }
  const masked = { projection: FISHEYE, blendmask: 'a.png' }
  expect(await levels(single(masked), files)).toEqual([20, 60, 80, 40])
  expect(await levels(single({ ...masked, mesh: 'a.obj' }), files)).toEqual([10, 20, 40, 10])
  const turned = single({ ...masked, mesh: 'a.obj' }, { mirrorx: true })
  expect(await levels(turned, files)).toEqual([30, 30, 60, 20])
})

test('a mesh dims by its brightness, and lights nothing from outside its viewport', async () => {
  const viewport = { projection: FISHEYE, mesh: 'a.data' }
  const lit = await levels(single(viewport), { 'a.data': BOURKE.replaceAll('-2', '-5') })
  expect(lit).toEqual([0, expect.closeTo(191, -1), 0, 0])
})

test('a mesh that folds over and over is reported instead of measured', async () => {
  const folded = OBJ + 'f 1 2 4\n'.repeat(1000)
  const calibration = await load(single({ projection: { ...FISHEYE, fov: 90 }, mesh: 'a.obj' }), {
    'a.obj': folded,
  })
  expect(coverageOf(calibration, 32)).toMatchObject({
    projectors: [],
    notes: [{ message: expect.stringContaining('folds over itself') }],
  })
})

test('rounding hides neither a hole nor a speck', () => {
  expect([0, 0.00001, 0.2853, 0.99999, 1].map(percent)).toEqual([
    '0%',
    '0.1%',
    '28.5%',
    '99.9%',
    '100%',
  ])
})
