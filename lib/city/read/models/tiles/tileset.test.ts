import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { metresPerDegree } from '@/lib/city/model/map-frame'
import { read, readPaths, refusal } from '@/lib/city/testing/files'
import { glb, house } from '@/lib/city/testing/models'
import {
  b3dm,
  batchedGlb,
  cmpt,
  EARTH_SPOT,
  EAST,
  i3dm,
  LEVEL_AT_SPOT,
  NORTH,
  tileset,
  tilted,
  treeOf,
  yUp,
} from '@/lib/city/testing/tiles'
import { unpack } from '@/lib/geometry/space'

const HOUSES = [0, 30, 60].map((x) => house([x, 0, 0], [12, 10, 8]))
const WANTED = [0, 30, 60].map((x) => [x, 0, 8])
const model = (houses, turn = yUp) =>
  glb(
    houses.map((faces) => ({ faces })),
    turn,
  )
const earthModel = () => model(HOUSES, (corner) => yUp(tilted(corner)))
const level = (root) => tileset({ transform: LEVEL_AT_SPOT, ...root })
const content = (uri, more = {}) => ({ content: { uri }, ...more })
const readTree = (files, options) => readPaths([treeOf(files)], options)

/** Each building's south-west corner in metres from the spot, and its height. */
function buildingsOf({ models }) {
  const [east, north] = metresPerDegree(50.85)
  return models
    .map(({ parts }) => {
      const along = (axis) =>
        parts
          .flatMap(unpack)
          .flat()
          .map((corner) => corner[axis])
      const [x, y, base] = [0, 1, 2].map((axis) => Math.min(...along(axis)))
      return [(x - 5.85) * east, (y - 50.85) * north, Math.max(...along(2)) - base].map(
        (metres) => Math.round(metres * 10) / 10 + 0,
      )
    })
    .sort(([a], [b]) => a - b)
}

async function withRtcExtension() {
  const bytes = Buffer.from(await earthModel())
  const end = 20 + bytes.readUInt32LE(12)
  const json = JSON.parse(bytes.toString('utf8', 20, end))
  json.buffers[0].uri = `data:application/octet-stream;base64,${bytes.toString('base64', end + 8)}`
  return JSON.stringify({ ...json, extensions: { CESIUM_RTC: { center: EARTH_SPOT } } })
}

const POSITIONS = [0, 30, 60].flatMap((x) => tilted([x, 0, 0]))
const INSTANCES = { INSTANCES_LENGTH: 3, RTC_CENTER: EARTH_SPOT, POSITION: { byteOffset: 0 } }
const MOVE = (x, y, z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1]

test.each([
  [
    'Earth-centred axes',
    async () => ({
      'tileset.json': tileset(content('a.glb', { transform: MOVE(...EARTH_SPOT) })),
      'a.glb': await earthModel(),
    }),
  ],
  [
    'RTC_CENTER',
    async () => ({
      'tileset.json': tileset(content('a.b3dm')),
      'a.b3dm': b3dm(await earthModel(), { RTC_CENTER: EARTH_SPOT }),
    }),
  ],
  [
    'CESIUM_RTC',
    async () => ({
      'tileset.json': tileset(content('a.gltf')),
      'a.gltf': await withRtcExtension(),
    }),
  ],
  [
    'a lone b3dm that says where it is',
    async () => ({ 'a.b3dm': b3dm(await earthModel(), { RTC_CENTER: EARTH_SPOT }) }),
  ],
  ['a lone glTF that says where it is', async () => ({ 'a.gltf': await withRtcExtension() })],
  [
    'gzip',
    async () => ({
      'tileset.json': gzipSync(level(content('a%20b.b3dm?v=2'))),
      'a b.b3dm': gzipSync(b3dm(await model(HOUSES))),
    }),
  ],
  [
    'an external tileset with z up',
    async () => ({
      'tileset.json': level({
        children: [content('inner/part.json', { transform: MOVE(20, 0, 0) })],
      }),
      'inner/part.json': tileset(content('../a.glb', { transform: MOVE(-20, 0, 0) })).replace(
        '"1.1"',
        '"1.0","gltfUpAxis":"Z"',
      ),
      'a.glb': await model(HOUSES, (corner) => corner),
    }),
  ],
  [
    'levelled instances of a model in its own file',
    async () => ({
      'tileset.json': tileset(content('a.i3dm')),
      'a.i3dm': i3dm('house.glb  ', { ...INSTANCES, EAST_NORTH_UP: true }, POSITIONS),
      'house.glb': await model([HOUSES[0]]),
    }),
  ],
  [
    'turned and scaled instances in a composite',
    async () => {
      const turned = {
        NORMAL_RIGHT: { byteOffset: 36 },
        NORMAL_UP: { byteOffset: 72 },
        SCALE: { byteOffset: 108 },
      }
      const floats = [POSITIONS, EAST, EAST, EAST, NORTH, NORTH, NORTH, [2, 2, 2]].flat()
      const half = await model([house([0, 0, 0], [6, 5, 4])])
      return {
        'tileset.json': tileset(content('a.cmpt')),
        'a.cmpt': cmpt(cmpt(i3dm(half, { ...INSTANCES, ...turned }, floats))),
      }
    },
  ],
])('three houses stand upright in their places, from %s', async (_, files) => {
  expect(buildingsOf(await readTree(await files()))).toEqual(WANTED)
})

test('a tile that would lean without its tileset is refused', async () => {
  for (const files of [{ 'a.glb': await earthModel() }, { 'a.b3dm': b3dm(await earthModel()) }]) {
    expect(await refusal(read(files))).toMatch(/leans.* tileset\.json/)
  }
})

test('ids tell the houses of a terrace apart, and a table gives their ids and uses', async () => {
  const terrace = [0, 12].map((x) => house([x, 0, 0], [12, 10, 8]))
  const batch = { gml_id: ['one', 'two'], attributes: [{ 'bldg:usage': '401' }, {}] }
  const { models } = await readTree({
    'tileset.json': level({ contents: [{ uri: 'a.b3dm' }] }),
    'a.b3dm': b3dm(await batchedGlb(terrace), {}, batch),
  })
  expect(models.map(({ id, tags }) => [id, tags.building])).toEqual([
    ['one', 'office'],
    ['two', 'yes'],
  ])

  const byFeature = await batchedGlb(terrace, yUp, '_FEATURE_ID_0')
  expect(
    (await readTree({ 'tileset.json': level(content('a.glb')), 'a.glb': byFeature })).models,
  ).toHaveLength(2)
})

test('a tower with an id of its own stays on its roof', async () => {
  const parts = [HOUSES[0], house([2, 2, 8], [4, 4, 12])]
  const files = {
    'tileset.json': level(content('a.b3dm')),
    'a.b3dm': b3dm(await batchedGlb(parts)),
  }
  expect(buildingsOf(await readTree(files))).toEqual([[0, 0, 20]])
})

test.each([
  ['each wall', HOUSES.flat().map((face) => [face])],
  ['the whole tile', [HOUSES.flat()]],
])('ids that mark %s do not decide what a building is', async (_, features) => {
  const files = {
    'tileset.json': level(content('a.b3dm')),
    'a.b3dm': b3dm(await batchedGlb(features)),
  }
  expect(buildingsOf(await readTree(files))).toEqual(WANTED)
})

const COARSE = [0, 30, 60].map((x) => house([x, 0, 0], [12, 10, 5]))
test.each([
  ['REPLACE takes the finest tiles', 'REPLACE', COARSE, true, [8, 8, 8]],
  ['REPLACE falls back where a tile is missing', 'REPLACE', COARSE, false, [8, 5, 5]],
  [
    'ADD takes all, but none twice',
    'ADD',
    [HOUSES[0], house([90, 0, 0], [9, 9, 20])],
    true,
    [8, 8, 8, 20],
  ],
])('%s', async (_, refine, top, isWhole, heights) => {
  const source = await readTree({
    'tileset.json': level(
      content('top.glb', { refine, children: [content('a.glb'), content('b.glb')] }),
    ),
    'top.glb': await model(top),
    'a.glb': await model(HOUSES.slice(0, 1)),
    ...(isWhole && { 'b.glb': await model(HOUSES.slice(1)) }),
  })
  expect(buildingsOf(source).map(([, , height]) => height)).toEqual(heights)
  expect(/lacks 1 file \(b\.glb\)/.test(source.warnings.join())).toBe(!isWhole)
})

test('implicit tiling follows its bits through subtrees, and opens no tile outside the district', async () => {
  const subtree = (tiles, contents, children) => ({
    buffers: [{ uri: `bits/${tiles}-${contents}-${children}.bin` }],
    bufferViews: [0, 1, 2].map((byteOffset) => ({ buffer: 0, byteOffset, byteLength: 1 })),
    tileAvailability: { bitstream: 0 },
    contentAvailability: [{ bitstream: 1 }],
    childSubtreeAvailability: { bitstream: 2 },
  })
  const implicitTiling = {
    subdivisionScheme: 'QUADTREE',
    subtreeLevels: 2,
    subtrees: { uri: '{level}-{x}-{y}.subtree' },
  }
  const boundingVolume = { box: [-3000, -3000, 0, 4000, 0, 0, 0, 4000, 0, 0, 0, 50] }
  // The first and the last quarter have contents, and the last quarter of the last has a subtree.
  const files = {
    'tileset.json': level(
      content('{level}/{x}/{y}.glb', { refine: 'ADD', implicitTiling, boundingVolume }),
    ),
    '0-0-0.subtree': JSON.stringify({
      ...subtree(19, 18, 0),
      bufferViews: [0, 1, 2].map((byteOffset) => ({
        buffer: 0,
        byteOffset,
        byteLength: byteOffset === 2 ? 2 : 1,
      })),
    }),
    'bits/19-18-0.bin': Buffer.from([0b10011, 0b10010, 0, 0b10000000]),
    '2-3-3.subtree': JSON.stringify(subtree(1, 1, 0)),
    'bits/1-1-0.bin': Buffer.from([1, 1, 0]),
    '1/0/0.glb': 'damaged, but far away',
    '1/1/1.glb': await model(HOUSES.slice(0, 1)),
    '2/3/3.glb': await model(HOUSES.slice(1)),
  }
  expect(buildingsOf(await readTree(files, { centre: [5.85, 50.85], width: 400 }))).toEqual(WANTED)
  expect(await refusal(readTree(files))).toMatch(/0\.glb is not JSON/)
})

test('follows no address out of the folder', async () => {
  const uris = ['../outside.glb', '%2e%2e/outside.glb', 'link.glb', 'http://127.0.0.1:9/a.glb']
  const folder = treeOf({
    'outside.glb': await model(HOUSES.slice(1)),
    'set/a.glb': await model(HOUSES.slice(0, 1)),
    'set/tileset.json': level({
      refine: 'ADD',
      children: ['a.glb', ...uris].map((uri) => content(uri)),
    }),
  })
  symlinkSync(join(folder, 'outside.glb'), join(folder, 'set/link.glb'))
  const source = await readPaths([join(folder, 'set/tileset.json')])
  expect(buildingsOf(source)).toEqual([WANTED[0]])
  expect(source.warnings.join()).toMatch(/names 4 files \(.*\) outside its folder/)
})

test('refuses with the cause', async () => {
  const refused = (uri, bytes) =>
    refusal(readTree({ 'tileset.json': level(content(uri)), ...(bytes && { [uri]: bytes }) }))
  const whole = b3dm(await model(HOUSES))
  expect(await refused('a.b3dm')).toMatch(/lacks 1 file \(a\.b3dm\)\. Give the whole folder/)
  expect(await refused('a.b3dm', whole.subarray(0, 500))).toMatch(/a\.b3dm is cut short/)
  expect(await refused('a.b3dm', gzipSync(whole).subarray(0, 99))).toMatch(/a\.b3dm is cut short/)
  expect(await refused('tileset.json')).toMatch(/includes itself/)
  expect(await refused('a.pnts', 'pnts')).toMatch(/point clouds/)
  expect(await refused('a.i3dm', i3dm(await model(HOUSES), { INSTANCES_LENGTH: 1e9 }, []))).toMatch(
    /over 1,500,000/,
  )
})
