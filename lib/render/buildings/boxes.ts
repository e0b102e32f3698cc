import { SURFACES, type SurfaceName } from '@/lib/protocol/mesh-tiles'
import { read, type MeshSpan, type SourceMesh, type SourceSurface } from './source-mesh'
import { onMap } from './stand-in'
import type { Structure } from './structures'

/** Along the length and across, in the order in which a wall's measure runs. */
const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
] as const

function quads(count: number): SourceSurface {
  const list = (size: number): Float32Array => new Float32Array(count * 4 * size)
  return {
    position: list(3),
    normal: list(3),
    building: list(2),
    placement: list(2),
    uv: list(2),
    finish: list(1),
    index: Uint32Array.from(
      { length: count * 6 },
      (_, at) => Math.floor(at / 6) * 4 + read([0, 1, 2, 0, 2, 3], at % 6),
    ),
  }
}

const spanOf = (count: number): MeshSpan => ({
  firstVertex: 0,
  vertices: count * 4,
  firstIndex: 0,
  indices: count * 6,
  typical: 0,
})

export const BOX_SPANS: Record<SurfaceName, MeshSpan> = { roofs: spanOf(1), walls: spanOf(4) }
/** A box's shadow is that of its roof and of two walls that cross under it. */
export const CROSSED_WALLS = spanOf(2)

const box = { roofs: quads(1), walls: quads(4) }

/** A structure's box as a mesh like the city's own, in `BOX_SPANS`. The next call overwrites it. */
export function boxOf(structure: Structure, mesh: SourceMesh, isCrossed = false): SourceMesh {
  const { minY, floorY, standIn } = structure
  if (!standIn) throw new Error('Only what has a stand-in can be drawn as a box.')
  const { u, v, halfLength, halfWidth, top } = standIn
  const { roofs, walls } = box
  CORNERS.forEach(([along, across], corner) => {
    const [cornerX, cornerZ] = onMap(standIn, u + along * halfLength, v + across * halfWidth)
    // Seen from above, a roof's corners run the other way round.
    put(roofs.position, 3 - corner, cornerX, top, cornerZ)
    put(roofs.normal, corner, 0, 1, 0)
    const before = (corner + (isCrossed ? 2 : 3)) % 4
    put(walls.position, corner * 4, cornerX, minY, cornerZ)
    put(walls.position, corner * 4 + 1, cornerX, top, cornerZ)
    put(walls.position, before * 4 + 2, cornerX, top, cornerZ)
    put(walls.position, before * 4 + 3, cornerX, minY, cornerZ)

    const [outX, outZ] = onMap(standIn, (along - across) / 2, (along + across) / 2)
    const lengthM = 2 * (corner % 2 ? halfWidth : halfLength)
    for (let vertex = corner * 4; vertex < corner * 4 + 4; vertex++) {
      put(walls.normal, vertex, outX, 0, outZ)
      walls.uv[vertex * 2] = vertex % 4 < 2 ? 0 : lengthM
    }
  })

  for (const name of SURFACES) {
    const { building, placement, finish } = box[name]
    const { typical } = structure[name]
    finish.fill(read(mesh[name].finish, typical))
    for (let at = 0; at < building.length; at += 2) {
      building[at] = structure.seed
      building[at + 1] = read(mesh[name].building, typical * 2 + 1)
      placement[at] = structure.slot
      placement[at + 1] = floorY
    }
  }
  return box
}

function put(values: Float32Array, vertex: number, x: number, y: number, z: number): void {
  values[vertex * 3] = x
  values[vertex * 3 + 1] = y
  values[vertex * 3 + 2] = z
}
