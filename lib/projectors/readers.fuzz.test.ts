import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FileError } from '@/lib/protocol/file-error'
import { parseConfiguration } from './config/configuration'
import { readMask } from './mask'
import { warpReaderFor } from './meshes/formats'
import { readMpcdi } from './meshes/mpcdi'
import {
  BOURKE,
  CSV,
  fileOf,
  gridOf,
  mpcdi,
  mpcdiXml,
  OBJ,
  OFFSETS,
  pfm,
  picture,
  planar,
  sgc,
  SIMCAD,
  single,
  zip,
} from './testing/files'

const TOKENS = [
  '',
  '-1',
  '0',
  '1e999',
  '4294967296',
  'NaN',
  'null',
  '"',
  '[]',
  '{}',
  '<a>',
  '\n',
  ';',
  '\0',
]

/** Each edit overwrites some bytes, swaps a word for another, or cuts the file off. */
function damaged(sound) {
  const place = fc.nat({ max: 9999 })
  const edit = fc.oneof(
    fc.tuple(place, fc.uint8Array({ minLength: 1, maxLength: 4 })).map(([at, noise]) => (bytes) => {
      const copy = Buffer.from(bytes)
      Buffer.from(noise).copy(copy, at % (copy.length || 1))
      return copy
    }),
    fc.tuple(place, fc.constantFrom(...TOKENS)).map(([at, token]) => (bytes) => {
      const parts = bytes.toString('latin1').split(/([-\w.]+)/)
      parts[(at % parts.length) | 1] = token
      return Buffer.from(parts.join(''), 'latin1')
    }),
    place.map((at) => (bytes) => bytes.subarray(0, at % (bytes.length + 1))),
  )
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((bytes, apply) => apply(bytes), Buffer.from(sound)))
}

function numbersIn(value) {
  if (typeof value === 'number') return [value]
  return typeof value === 'object' && value ? Object.values(value).flatMap(numbersIn) : []
}

const mesh = (path, isTextureMapped) => (file) => {
  const target = { position: [0, 0], size: [1, 1], aspect: 2, isTextureMapped }
  const warp = warpReaderFor({ path })(file, target)
  expect(Math.max(...warp.mesh.triangles)).toBeLessThan(warp.mesh.brightness.length)
  return warp
}
const inZip = (file) =>
  readMpcdi(fileOf('a', zip({ 'a.xml': file.bytes, 'warp.pfm': pfm(OFFSETS) }, 0)))

const GRID = pfm(gridOf(4, 2, (column, row) => [column / 4, row]))
const XML = `<Cluster><Node><Window><Stereo type="active"/><Size x="2" y="1"/><Viewport mesh="a.obj">
<FisheyeProjection fov="180" tilt="9"><Crop top="0.1"/></FisheyeProjection></Viewport></Window></Node></Cluster>`

test.each([
  [
    'JSON',
    single({ eye: 'left', projection: planar(80, 50, { x: 0, y: 0, z: 0, w: 1 }) }),
    parseConfiguration,
  ],
  ['XML', XML, parseConfiguration],
  ['Bourke’s', BOURKE, mesh('a.data')],
  ['OBJ', OBJ, mesh('a.obj')],
  ['CSV', CSV, mesh('a.csv')],
  ['SimCAD', SIMCAD, mesh('a.simcad')],
  ['SGC 1', sgc(), mesh('a.sgc')],
  ['SGC 2', sgc({ version: 2, sizes: [4, 4], indices: [0, 1, 2] }), mesh('a.sgc')],
  ['PFM of positions', GRID, mesh('a.pfm')],
  ['PFM of lookups', GRID, mesh('a.pfm', true)],
  ['MPCDI’s zip', mpcdi(), readMpcdi],
  ['MPCDI’s XML', mpcdiXml(), inZip],
  ['PNG', picture([[1, 2]]), readMask],
  ['JPEG', picture([[1, 2]], 'jpeg'), readMask],
])('damaged %s gives finite numbers, or an error with a place', async (_, sound, read) => {
  const survives = fc.asyncProperty(damaged(await sound), async (bytes) => {
    try {
      expect(numbersIn(await read(fileOf('a', bytes))).every(Number.isFinite)).toBe(true)
    } catch (error) {
      if (!(error instanceof FileError)) throw error
      expect(error.place.line ?? error.place.byte).toBeGreaterThanOrEqual(0)
    }
  })
  await fc.assert(survives, { numRuns: 120 })
})
