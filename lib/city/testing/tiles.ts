import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { NodeIO } from '@gltf-transform/core'
import { scratchFolder } from './features'
import { glb } from './models'

const [LONGITUDE, LATITUDE] = [5.85, 50.85].map((degrees) => (degrees * Math.PI) / 180)
const { sin, cos } = Math

/** 5.85° E, 50.85° N and 100 m above the ellipsoid, as PROJ converts it, with the axes there. */
export const EARTH_SPOT = [4013971.525, 411263.666, 4923026.171]
export const EAST = [-sin(LONGITUDE), cos(LONGITUDE), 0]
export const NORTH = [
  -sin(LATITUDE) * cos(LONGITUDE),
  -sin(LATITUDE) * sin(LONGITUDE),
  cos(LATITUDE),
]
const UP = [cos(LATITUDE) * cos(LONGITUDE), cos(LATITUDE) * sin(LONGITUDE), sin(LATITUDE)]
export const LEVEL_AT_SPOT = [...EAST, 0, ...NORTH, 0, ...UP, 0, ...EARTH_SPOT, 1]

export const yUp = ([x, y, z]) => [x, z, -y]
/** Metres east, north and up from the spot, along the Earth's own axes. */
export const tilted = ([x, y, z]) =>
  [0, 1, 2].map((axis) => x * EAST[axis] + y * NORTH[axis] + z * UP[axis])

/** Each list of faces is one feature, and all are in one mesh. */
export async function batchedGlb(features, turn = yUp, attribute = '_BATCHID') {
  const io = new NodeIO()
  const document = await io.readBinary(await glb([{ faces: features.flat() }], turn))
  const ids = features.flatMap((faces, id) =>
    faces.flatMap((face) => Array((face.length - 2) * 3).fill(id)),
  )
  const root = document.getRoot()
  const accessor = document
    .createAccessor()
    .setBuffer(root.listBuffers()[0])
    .setArray(Float32Array.from(ids))
  root.listMeshes()[0].listPrimitives()[0].setAttribute(attribute, accessor)
  return io.writeBinary(document)
}

const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer)

function tile(magic, header, sections) {
  const rest = Buffer.concat([words(...header), ...sections])
  return Buffer.concat([Buffer.from(magic), words(1, rest.length + 12), rest])
}

function tables(features, binary, batch) {
  const sections = [JSON.stringify(features), binary, JSON.stringify(batch), ''].map((each) =>
    Buffer.from(each),
  )
  return { sections, lengths: sections.map(({ length }) => length) }
}

export function b3dm(model, features = {}, batch = {}) {
  const { sections, lengths } = tables(features, '', batch)
  return tile('b3dm', lengths, [...sections, model])
}

/** `model` is a glb or its address. */
export function i3dm(model, features, floats) {
  const { sections, lengths } = tables(features, Float32Array.from(floats).buffer, {})
  return tile(
    'i3dm',
    [...lengths, Number(typeof model !== 'string')],
    [...sections, Buffer.from(model)],
  )
}

export const cmpt = (...tiles) => tile('cmpt', [tiles.length], tiles)

export const tileset = (root) =>
  JSON.stringify({
    asset: { version: '1.1' },
    geometricError: 9,
    root: { geometricError: 9, ...root },
  })

/** Writes files whose names may have folders in them. */
export function treeOf(files) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}
