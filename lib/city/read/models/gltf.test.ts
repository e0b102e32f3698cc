import { NodeIO } from '@gltf-transform/core'
import {
  ALL_EXTENSIONS,
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
} from '@gltf-transform/extensions'
import draco from 'draco3d'
import { MeshoptEncoder } from 'meshoptimizer/encoder'
import { expect, test } from 'vitest'
import { cityOf, folderOf, read, readPaths, refusal, SWEREF_SPOT } from '../../testing/files'
import { glb, house, sheet } from '../../testing/models'
import { heightAt } from '../../testing/probes'
import { yUp } from '../../testing/tiles'

const COTTAGE = house([-60, -45, 12], [20, 10, 6], 10)
const TOWER = house([40, 25, 15], [20, 20, 50])
const VILLAGE = [
  { faces: COTTAGE },
  { faces: TOWER },
  { faces: house([45, 30, 65], [4, 4, 6]) },
  { faces: house([0, 0, 12], [30, 0.2, 3]) },
  { faces: sheet([-20, -40, 11], [30, 20]), color: [0.1, 0.4, 0.9] },
  { faces: sheet([-20, 10, 12], [30, 20]), name: 'Grass.001' },
]

test.each([
  ['y up', yUp, undefined, {}],
  ['z up', undefined, undefined, {}],
  ['z up and far from its origin', undefined, [674_000, 6_580_000, 0], {}],
  [
    'centimetres',
    (corner) => yUp(corner).map((metres) => metres * 100),
    undefined,
    { scale: 0.01 },
  ],
])(
  'a model in %s stands upright, to scale and unmirrored',
  async (_, turn, translation, options) => {
    const city = await cityOf({ 'a.glb': await glb(VILLAGE, turn, translation) }, options)
    expect([city.frame.widthM, city.tops, city.waters.length, city.areas[0].kind]).toEqual([
      120,
      [10, 56],
      1,
      'park',
    ])
    expect([heightAt(city.roofs, 55, -40), heightAt(city.roofs, -50, 40)]).toEqual([
      expect.closeTo(50, 1),
      expect.closeTo(10, 1),
    ])
    expect(city.said).toMatch(/declares no coordinate system[^]*1 piece .* as thin as fences/)
  },
)

test('--crs puts it on the Earth', async () => {
  const { frame, source } = await cityOf(
    { 'a.glb': await glb(VILLAGE, yUp, [674_000, 0, -6_580_000]) },
    { crs: '3006' },
  )
  expect([frame.longitude, frame.latitude]).toEqual(
    SWEREF_SPOT.map((angle) => expect.closeTo(angle, 4)),
  )
  expect(source.isUnplaced).toBe(false)
})

test.each([
  ['one mesh', [{ faces: [...COTTAGE, ...TOWER] }]],
  [
    'walls and roofs apart',
    [
      { faces: [...COTTAGE.slice(0, 5), ...TOWER.slice(0, 5)] },
      { faces: [...COTTAGE.slice(5), ...TOWER.slice(5)] },
    ],
  ],
  [
    'buildings welded to the ground',
    [
      {
        faces: [
          ...COTTAGE,
          ...TOWER,
          [
            [-60, -45, 12],
            [60, -45, 12],
            [60, 45, 15],
            [-60, 45, 15],
          ],
        ],
      },
    ],
  ],
])('finds the buildings in %s', async (_, meshes) => {
  expect((await cityOf({ 'a.glb': await glb(meshes, yUp) })).tops).toEqual([10, 50])
})

/** Writes a model again, after `change` has had its document and a maker of accessors. */
async function rewritten(meshes, change) {
  await MeshoptEncoder.ready
  const io = new NodeIO().registerExtensions(ALL_EXTENSIONS).registerDependencies({
    'draco3d.encoder': await draco.createEncoderModule(),
    'meshopt.encoder': MeshoptEncoder,
  })
  const document = await io.readBinary(await glb(meshes, yUp))
  const buffer = document.getRoot().listBuffers()[0]
  change(document, (type, array) =>
    document.createAccessor().setType(type).setArray(array).setBuffer(buffer),
  )
  return { 'a.glb': await io.writeBinary(document) }
}

test.each([
  ['Draco', KHRDracoMeshCompression, false],
  ['meshopt', EXTMeshoptCompression, false],
  ['meshopt and whole numbers', EXTMeshoptCompression, true],
])('a model compressed with %s has the same buildings', async (_, extension, isQuantised) => {
  const files = await rewritten(VILLAGE, (document, accessor) => {
    document.createExtension(extension).setRequired(true)
    for (const node of document.getRoot().listNodes().slice(1)) {
      const [primitive] = node.getMesh().listPrimitives()
      const positions = primitive.getAttribute('POSITION')
      primitive.setIndices(accessor('SCALAR', Uint16Array.from(Array(positions.getCount()).keys())))
      if (!isQuantised) continue
      positions
        .setArray(Int16Array.from(positions.getArray(), (metres) => metres * 100))
        .setNormalized(true)
      node.setScale([327.67, 327.67, 327.67])
    }
  })
  const ratified = Buffer.from(files['a.glb'])
    .toString('latin1')
    .replaceAll('EXT_meshopt', 'KHR_meshopt')
  const city = await cityOf(isQuantised ? { 'a.glb': Buffer.from(ratified, 'latin1') } : files)
  expect(city.tops).toEqual([expect.closeTo(10, 1), expect.closeTo(56, 1)])
  expect([city.frame.widthM, city.waters.length]).toEqual([120, 1])
})

test('each instance of a mesh is a building', async () => {
  const files = await rewritten(
    [{ faces: house([0, 0, 0], [12, 10, 8]) }],
    (document, accessor) => {
      const instances = document.createExtension(EXTMeshGPUInstancing).createInstancedMesh()
      const each = (value) => accessor('VEC3', Float32Array.from([0, 1, 2, 3, 4].flatMap(value)))
      instances.setAttribute(
        'TRANSLATION',
        each((at) => [at * 30, 0, 0]),
      )
      instances.setAttribute(
        'SCALE',
        each((at) => [1, at === 4 ? 2 : 1, 1]),
      )
      document.getRoot().listNodes()[1].setExtension('EXT_mesh_gpu_instancing', instances)
    },
  )
  const { tops, buildings } = await cityOf(files)
  const wests = buildings.map(({ outline }) =>
    Math.round(Math.min(...outline[0][0].map(([x]) => x))),
  )
  expect([tops, wests]).toEqual([
    [8, 8, 8, 8, 16],
    [-66, -36, -6, 24, 54],
  ])
})

async function apart(change = (json) => json) {
  const io = new NodeIO()
  const { json, resources } = await io.writeJSON(await io.readBinary(await glb(VILLAGE, yUp)), {
    basename: 'my town',
  })
  return { 'a.gltf': JSON.stringify(change(json)), ...resources }
}
const readApart = async (change) => readPaths([folderOf(await apart(change))])

test('reads a .gltf with its buffer, and does not miss its textures', async () => {
  const { models } = await readApart((json) => ({
    ...json,
    images: [{ uri: 'gone.png' }],
    textures: [{ source: 0 }],
  }))
  expect(models.filter(({ tags }) => tags.building)).toHaveLength(2)
})

test('refuses with the cause', async () => {
  const withBuffer = (buffer) =>
    readApart((json) => ({ ...json, buffers: [{ ...json.buffers[0], ...buffer }] }))
  expect(await refusal(withBuffer({ uri: 'gone.bin' }))).toMatch(/gone\.bin.*no such file/)
  expect(await refusal(withBuffer({ uri: '../a.bin' }))).toMatch(/not in its folder/)
  expect(await refusal(withBuffer({ byteLength: 1e6 }))).toMatch(/my town\.bin is cut short/)
  expect(
    await refusal(readApart((json) => ({ ...json, extensionsRequired: ['XYZ_new_compression'] }))),
  ).toMatch(/without compression/)
  expect(await refusal(read({ 'a.glb': (await glb(VILLAGE)).subarray(0, 3000) }))).toMatch(
    /cut short/,
  )
  expect(await refusal(read({ 'a.glb': await glb(VILLAGE) }, { scale: 100 }))).toMatch(/--scale/)
})
