// SCISS's meshes, which bring their own frustum and eye.
import { fromQuaternion, frustumFault, planeOfFrustum } from '@/lib/projectors/room'
import { floatAt, refuseByte, type CalibrationFile } from '@/lib/projectors/source-file'
import type { PlaneProjection, Triple } from '@/lib/protocol/projectors'
import { gridTriangles, meshOf, MOST_TRIANGLES, MOST_VERTICES, type ShareMesh } from './warp'

/** Where each part of the file starts. */
const AT = { version: 3, mapping: 4, quaternion: 8, eye: 24, angles: 36, sizes: 52, vertices: 60 }
const WORD = 4
const VERTEX_BYTES = 6 * WORD
/** OpenGL's number for separate triangles. Any other primitive is a strip. */
const TRIANGLES = 4

interface SgcMesh {
  mesh: ShareMesh
  plane: PlaneProjection
  eye: Triple
}

function needBytes(file: CalibrationFile, end: number, what: string): void {
  if (file.bytes.length < end) refuseByte(file, file.bytes.length, `the file ends within ${what}`)
}

export function readSgcMesh(file: CalibrationFile): SgcMesh {
  const { bytes } = file
  if (bytes.toString('latin1', 0, 3) !== 'SGC') refuseByte(file, 0, 'it does not start with "SGC"')
  needBytes(file, AT.vertices, 'its header')
  const version = bytes.readUInt8(AT.version)
  if (version !== 1 && version !== 2) {
    refuseByte(file, AT.version, `this is version ${version}, and Kupol reads 1 and 2`)
  }
  if (bytes.readUInt32LE(AT.mapping) !== 0) {
    refuseByte(file, AT.mapping, 'this mesh is for a cube map. Export a planar one')
  }
  const view = viewOf(file)

  const [first, second] = [bytes.readUInt32LE(AT.sizes), bytes.readUInt32LE(AT.sizes + WORD)]
  const count = version === 1 ? first * second : second
  if (count < 3 || count > MOST_VERTICES) {
    refuseByte(file, AT.sizes, `a mesh has 3 to ${MOST_VERTICES} vertices, and this says ${count}`)
  }
  const indicesAt = AT.vertices + count * VERTEX_BYTES
  needBytes(file, indicesAt + WORD, `its ${count} vertices`)
  const indices = indicesOf(file, indicesAt, count)

  let triangles = indices
  if (version === 1 && indices.length === 0) triangles = gridTriangles(first, second)
  else if (version === 1 || first !== TRIANGLES) triangles = trianglesOfStrip(indices)
  if (triangles.length === 0 || triangles.length % 3 !== 0) {
    refuseByte(file, indicesAt, `${indices.length} indices do not make triangles`)
  }
  if (triangles.length > 3 * MOST_TRIANGLES) {
    refuseByte(file, indicesAt, 'the mesh has too many triangles')
  }

  const mesh = meshOf(
    count,
    (vertex) => {
      const word = (index: number): number =>
        floatAt(file, AT.vertices + vertex * VERTEX_BYTES + index * WORD)
      return [word(0), 1 - word(1), word(3), word(4)]
    },
    triangles,
  )
  return { mesh, ...view }
}

function viewOf(file: CalibrationFile): Omit<SgcMesh, 'mesh'> {
  const from = (start: number) => (index: number) => floatAt(file, start + index * WORD)
  const [part, eye, angle] = [from(AT.quaternion), from(AT.eye), from(AT.angles)]
  const orientation =
    fromQuaternion([part(0), part(1), part(2), part(3)]) ??
    refuseByte(file, AT.quaternion, 'the quaternion is all zeros')
  const angles = { up: angle(0), down: angle(1), left: angle(2), right: angle(3) }
  const fault = frustumFault(angles)
  if (fault) refuseByte(file, AT.angles, fault)
  return { plane: planeOfFrustum(angles, orientation), eye: [eye(0), eye(1), eye(2)] }
}

function indicesOf(file: CalibrationFile, start: number, vertices: number): Uint32Array {
  const count = file.bytes.readUInt32LE(start)
  if (count > 3 * MOST_TRIANGLES) refuseByte(file, start, `${count} indices are too many`)
  needBytes(file, start + WORD + count * WORD, `its ${count} indices`)
  return new Uint32Array(count).map((_, number) => {
    const byte = start + WORD + number * WORD
    const index = file.bytes.readUInt32LE(byte)
    if (index >= vertices) refuseByte(file, byte, `there is no vertex ${index}, of ${vertices}`)
    return index
  })
}

/** A strip repeats a vertex to get from one row to the next, which draws nothing. */
function trianglesOfStrip(strip: Uint32Array): Uint32Array {
  const triangles = new Uint32Array(Math.max(0, strip.length - 2) * 3)
  let length = 0
  for (let first = 0; first + 2 < strip.length; first++) {
    const [a, b, c] = [strip[first] ?? 0, strip[first + 1] ?? 0, strip[first + 2] ?? 0]
    if (a === b || b === c || a === c) continue
    triangles.set([a, b, c], length)
    length += 3
  }
  return triangles.subarray(0, length)
}
