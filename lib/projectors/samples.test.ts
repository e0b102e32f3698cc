import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { coverageOf, figuresOf } from './coverage/coverage'
import { CalibrationFolder } from './folder'
import { inScene, lensOf } from './rays'
import { anglesOf } from './room'
import { load, loadFrom, near, OBJ, single, verticesOf } from './testing/files'

const SAMPLES = process.env.KUPOL_SAMPLES
beforeEach(({ skip }) => skip(!SAMPLES, 'Set KUPOL_SAMPLES to the folder of sample data.'))
const root = () => join(SAMPLES, 'projectors')
const bytesOf = (path) => readFileSync(join(root(), path))

test('every direction in vectors.json', async () => {
  const { cases } = JSON.parse(bytesOf('vectors.json'))
  const geometry = { bottom: 'a.obj', left: 'a.obj', right: 'a.obj', top: 'a.obj' }
  for (const { size, projection, eye, sceneOrientation, vectors } of cases) {
    const { window, viewport } = await load(
      single(
        { projection: { ...projection, geometry } },
        { size: { x: size[0], y: size[1] } },
        { users: [{ pos: eye }], scene: { orientation: sceneOrientation } },
      ),
      { 'a.obj': OBJ },
    )
    const face = viewport.projection.faces?.[Object.keys(geometry).indexOf(projection.face)]
    const lens = lensOf(window, viewport, face?.plane ?? viewport.projection)
    for (const { pixel, direction, azimuth, altitude } of vectors) {
      const found = inScene(
        window,
        lens.direction((pixel[0] + 0.5) / size[0], 1 - (pixel[1] + 0.5) / size[1]),
      )
      expect(found).toEqual(near(direction, 5))
      expect(Object.values(anglesOf(found))).toEqual(near([azimuth, altitude], 2))
    }
  }
})

test('every configuration loads with nothing unknown, but for the meshes that are not there', async () => {
  const { configurations, others } = await (await CalibrationFolder.open(root())).list()
  expect(others).toEqual(['sgct/sgct.schema.json', 'vectors.json'])
  const notes = []
  for (const path of configurations.filter((each) => !each.includes('2015'))) {
    const { errors, ignored } = await loadFrom(root(), path)
    notes.push(...errors, ...ignored.filter(({ message }) => message.includes('no such')))
  }
  expect(notes.map(({ message }) => /(\w+\.\w+)" is missing/.exec(message)?.[1])).toEqual([
    ...[4, 5, 6, 2, 3].map((channel) => `channel${channel}_warp.simcad`),
    'standard_16x9.data',
  ])
})

test('Norrköping’s six projectors light all above 12°, and only with their masks upright', async () => {
  const dome = await loadFrom(root(), 'norrkoping-2015/dome_alpha_stereo.xml')
  const upright = coverageOf(dome, 256)
  expect([dome.errors, upright.projectors.length]).toEqual([[], 6])
  expect(figuresOf(upright, 12)).toMatchObject({ lit: 1, litTwice: expect.closeTo(0.285, 2) })

  for (const { masks } of dome.nodes.flatMap(({ windows }) => windows)) {
    for (const [key, mask] of masks) masks.set(key, { levelAt: (u, v) => mask.levelAt(u, 1 - v) })
  }
  expect(figuresOf(coverageOf(dome, 256), 12).lit).toBeCloseTo(0.969, 2)
})

const withMesh = (path) => {
  const mesh = path.split('/').at(-1)
  return load(single({ mesh }), { [mesh]: bytesOf(path) })
}

test('one warp is the same in four formats', async () => {
  const names = ['.simcad', '_mesh.csv', '_u2.sgc', '_u3.sgc']
  const [first, ...others] = await Promise.all(
    names.map((name) => withMesh(`norrkoping-2019/channel1_warp${name}`)),
  )
  const expected = verticesOf(first.mesh).flat()
  for (const { mesh } of others) {
    const apart = verticesOf(mesh)
      .flat()
      .map((value, index) => Math.abs(value - expected[index]))
    expect([apart.length, Math.max(...apart) < 1e-4]).toEqual([33 * 33 * 4, true])
  }
  const configured = await loadFrom(root(), 'norrkoping-2019/dome_sushi_test.xml')
  for (const corner of ['lowerLeft', 'upperRight']) {
    expect(others[2].viewport.projection[corner]).toEqual(
      near(configured.viewport.projection[corner], 3),
    )
  }
})

test('the PFM for two eyes, and both MPCDI files', async () => {
  expect((await withMesh('norrkoping-2019/channel1_warp.pfm')).mesh.brightness).toHaveLength(
    128 * 128,
  )
  const [zero, bent] = [
    await withMesh('mpcdi/zero_distortion_mesh.mpcdi'),
    await withMesh('mpcdi/correction_mesh.mpcdi'),
  ]
  expect([zero.ignored, verticesOf(zero.mesh)[0], verticesOf(bent.mesh)[0]]).toEqual([
    [],
    [-1, 1, 0, 1],
    near([-1.21, 1.25, 0, 1], 2),
  ])
  const middle = lensOf(zero.window, zero.viewport, zero.viewport.projection).direction(0.5, 0.5)
  expect(Object.values(anglesOf(middle))).toEqual(near([326.675 - 360, 27.328], 2))
})
