import type { BufferGeometry } from 'three'
import type { SurfaceName } from '@/lib/protocol/mesh-tiles'
import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'

/** How the city's mesh marks a bridge, which has no slot. */
const BRIDGE_SEED = 0.5
/** Bridges follow each other in the mesh with nothing to part them, so they are cut this long. */
const BRIDGE_PIECE_M = 150

/** The arrays of the roofs or the walls of a whole city. */
export interface SourceSurface {
  position: Float32Array
  normal: Float32Array
  building: Float32Array
  placement: Float32Array
  uv: Float32Array
  /** Empty in a city that has no finishes. */
  finish: Float32Array
  index: ArrayLike<number>
}
export type SourceMesh = Record<SurfaceName, SourceSurface>

/** A stretch of a surface's arrays. */
export interface MeshSpan {
  firstVertex: number
  vertices: number
  firstIndex: number
  indices: number
  /** A vertex of its largest triangle, which speaks for the whole. */
  typical: number
}

/** A building or a piece of a bridge, with the upright box that stands in for it from afar. */
export class Structure {
  roofs = NO_SPAN
  walls = NO_SPAN
  minX = Infinity
  minY = Infinity
  minZ = Infinity
  maxX = -Infinity
  maxY = -Infinity
  maxZ = -Infinity
  /** The box reaches from `minY` to `top`. */
  x = NaN
  z = NaN
  top = NaN
  /** The direction of its length. */
  east = NaN
  south = NaN
  halfLength = NaN
  halfWidth = NaN
  /** How far the box is from the true shape at most. */
  errorM = Infinity
  /** Its longest side, or its height. */
  sizeM = Infinity

  constructor(
    readonly slot: number,
    readonly seed: number,
    readonly floorY: number,
  ) {}

  get isBridge(): boolean {
    return this.slot < 0 && this.seed === BRIDGE_SEED
  }
}

const NO_SPAN: MeshSpan = { firstVertex: 0, vertices: 0, firstIndex: 0, indices: 0, typical: 0 }

export const read = (values: ArrayLike<number>, index: number): number => values[index] ?? 0

function sourceOf(geometry: BufferGeometry): SourceSurface {
  const arrayOf = (name: string): Float32Array => {
    const values = geometry.attributes[name]?.array ?? []
    return values instanceof Float32Array ? values : Float32Array.from(values)
  }
  return {
    position: arrayOf('position'),
    normal: arrayOf('normal'),
    building: arrayOf(BUILDING),
    placement: arrayOf(PLACEMENT),
    uv: arrayOf('uv'),
    finish: arrayOf(FINISH),
    index: geometry.index?.array ?? new Uint32Array(),
  }
}

/** A mesh, and what it is made of. */
export interface CityStructures {
  mesh: SourceMesh
  all: readonly Structure[]
}

/** Tells a mesh's buildings apart. Each has its triangles together, in both surfaces. */
export function structuresOf({
  roofs,
  walls,
}: Record<SurfaceName, BufferGeometry>): CityStructures {
  const mesh = { roofs: sourceOf(roofs), walls: sourceOf(walls) }
  const all: Structure[] = []
  const withRoofs = new Map<number, Structure>()
  for (const name of ['roofs', 'walls'] as const) {
    const surface = mesh[name]
    for (let first = 0; first < surface.index.length;) {
      const span = spanFrom(surface, first)
      const vertex = span.firstVertex
      const [slot, seed] = [read(surface.placement, vertex * 2), read(surface.building, vertex * 2)]
      // Format 1 has no slots, and tells buildings apart only by their seeds.
      const key = slot < 0 ? -1 - seed : slot
      let structure = name === 'walls' ? withRoofs.get(key) : undefined
      if (!structure || structure.walls !== NO_SPAN) {
        all.push((structure = new Structure(slot, seed, read(surface.placement, vertex * 2 + 1))))
        if (name === 'roofs' && !structure.isBridge) withRoofs.set(key, structure)
      }
      structure[name] = span
      enclose(structure, surface, span)
      first += span.indices
    }
  }
  for (const structure of all) fitBox(structure, mesh)
  return { mesh, all }
}

function spanFrom(surface: SourceSurface, firstIndex: number): MeshSpan {
  const { index, position, building, placement } = surface
  const start = read(index, firstIndex)
  const [slot, seed] = [read(placement, start * 2), read(building, start * 2)]
  const reachM = slot < 0 && seed === BRIDGE_SEED ? BRIDGE_PIECE_M : Infinity
  let [lowest, highest, typical, largest, at] = [start, start, start, 0, firstIndex]
  for (; at < index.length; at += 3) {
    const a = read(index, at)
    if (read(placement, a * 2) !== slot || read(building, a * 2) !== seed) break
    const eastM = read(position, a * 3) - read(position, start * 3)
    const southM = read(position, a * 3 + 2) - read(position, start * 3 + 2)
    if (Math.abs(eastM) + Math.abs(southM) > reachM) break
    lowest = Math.min(lowest, a, read(index, at + 1), read(index, at + 2))
    highest = Math.max(highest, a, read(index, at + 1), read(index, at + 2))
    const area = triangleArea(surface, at)
    if (area <= largest) continue
    largest = area
    typical = a
  }
  const vertices = highest + 1 - lowest
  return { firstVertex: lowest, vertices, firstIndex, indices: at - firstIndex, typical }
}

/** Of the triangle that starts at some place in the index. */
export function triangleArea({ index, position }: SourceSurface, at: number): number {
  const a = read(index, at) * 3
  const b = read(index, at + 1) * 3
  const c = read(index, at + 2) * 3
  const x = read(position, b) - read(position, a)
  const y = read(position, b + 1) - read(position, a + 1)
  const z = read(position, b + 2) - read(position, a + 2)
  const u = read(position, c) - read(position, a)
  const v = read(position, c + 1) - read(position, a + 1)
  const w = read(position, c + 2) - read(position, a + 2)
  return Math.sqrt((y * w - z * v) ** 2 + (z * u - x * w) ** 2 + (x * v - y * u) ** 2) / 2
}

function enclose(structure: Structure, { position }: SourceSurface, span: MeshSpan): void {
  for (let at = span.firstVertex * 3; at < (span.firstVertex + span.vertices) * 3; at += 3) {
    structure.minX = Math.min(structure.minX, read(position, at))
    structure.maxX = Math.max(structure.maxX, read(position, at))
    structure.minY = Math.min(structure.minY, read(position, at + 1))
    structure.maxY = Math.max(structure.maxY, read(position, at + 1))
    structure.minZ = Math.min(structure.minZ, read(position, at + 2))
    structure.maxZ = Math.max(structure.maxZ, read(position, at + 2))
  }
}

/** The box lies along the largest wall, and has the building's own area and volume. */
function fitBox(structure: Structure, { roofs, walls }: SourceMesh): void {
  structure.x = (structure.minX + structure.maxX) / 2
  structure.z = (structure.minZ + structure.maxZ) / 2
  const facingX = read(walls.normal, structure.walls.typical * 3)
  const facingZ = read(walls.normal, structure.walls.typical * 3 + 2)
  const level = Math.sqrt(facingX ** 2 + facingZ ** 2)
  const [east, south] = level > 0.1 ? [-facingZ / level, facingX / level] : [1, 0]

  let [area, volume, x, z] = [0, 0, 0, 0]
  let [minU, maxU, minV, maxV] = [Infinity, -Infinity, Infinity, -Infinity]
  const { firstIndex, indices } = structure.roofs
  for (let first = firstIndex; first < firstIndex + indices; first += 3) {
    const share =
      (triangleArea(roofs, first) * read(roofs.normal, read(roofs.index, first) * 3 + 1)) / 3
    for (let corner = first; corner < first + 3; corner++) {
      const at = read(roofs.index, corner) * 3
      const cornerX = read(roofs.position, at)
      const cornerZ = read(roofs.position, at + 2)
      area += share
      volume += share * read(roofs.position, at + 1)
      x += share * cornerX
      z += share * cornerZ
      minU = Math.min(minU, cornerX * east + cornerZ * south)
      maxU = Math.max(maxU, cornerX * east + cornerZ * south)
      minV = Math.min(minV, cornerZ * east - cornerX * south)
      maxV = Math.max(maxV, cornerZ * east - cornerX * south)
    }
  }
  if (!(area > 0) || structure.walls.vertices === 0) return

  const shrink = Math.sqrt(Math.min(1, area / ((maxU - minU) * (maxV - minV))))
  structure.x = x / area
  structure.z = z / area
  structure.top = volume / area
  structure.east = east
  structure.south = south
  structure.halfLength = ((maxU - minU) / 2) * shrink
  structure.halfWidth = ((maxV - minV) / 2) * shrink
  structure.sizeM = Math.max(maxU - minU, maxV - minV, structure.maxY - structure.minY)
  structure.errorM = Math.max(roofError(structure, roofs), wallError(structure, walls))
}

function roofError({ roofs, top }: Structure, { position }: SourceSurface): number {
  let errorM = 0
  for (let vertex = roofs.firstVertex; vertex < roofs.firstVertex + roofs.vertices; vertex++) {
    errorM = Math.max(errorM, Math.abs(read(position, vertex * 3 + 1) - top))
  }
  return errorM
}

/** How far the walls' corners are from the box's sides, and the box's corners from the walls'. */
function wallError(structure: Structure, { position }: SourceSurface): number {
  const { walls, x, z, east, south, halfLength, halfWidth } = structure
  const toCorners = [Infinity, Infinity, Infinity, Infinity]
  let errorM = 0
  for (let vertex = walls.firstVertex; vertex < walls.firstVertex + walls.vertices; vertex++) {
    const eastM = read(position, vertex * 3) - x
    const southM = read(position, vertex * 3 + 2) - z
    const u = eastM * east + southM * south
    const v = southM * east - eastM * south
    const pastEnd = Math.abs(u) - halfLength
    const pastSide = Math.abs(v) - halfWidth
    errorM = Math.max(errorM, Math.abs(Math.max(pastEnd, pastSide)))
    const corner = (u > 0 ? 1 : 0) + (v > 0 ? 2 : 0)
    toCorners[corner] = Math.min(read(toCorners, corner), Math.sqrt(pastEnd ** 2 + pastSide ** 2))
  }
  return Math.max(errorM, ...toCorners)
}
