import type { BufferGeometry } from 'three'
import { sortedBy } from '@/lib/geometry/lists'
import { GOLDEN, hashPlace } from '@/lib/geometry/numbers'
import { SURFACES, type SurfaceName } from '@/lib/protocol/mesh-tiles'
import {
  read,
  sourceOf,
  triangleArea,
  type MeshSpan,
  type SourceMesh,
  type SourceSurface,
} from './source-mesh'
import { standInFor, type StandIn } from './stand-in'

/** How the city's mesh marks a bridge, which has no slot. */
const BRIDGE_SEED = 0.5
/** Bridges follow each other in the mesh with nothing to part them, so they are cut this long. */
const BRIDGE_PIECE_M = 150
/** Ranks are dealt along rows, so that those that thin out leave no holes. No city is as long. */
const ROW = { widthM: 60, lengthM: 1e6 }

/** A building or a piece of a bridge. */
export class Structure {
  roofs = NO_SPAN
  walls = NO_SPAN
  minX = Infinity
  minY = Infinity
  minZ = Infinity
  maxX = -Infinity
  maxY = -Infinity
  maxZ = -Infinity
  /** What has no roof or no walls has none. */
  standIn?: StandIn = undefined
  /** From 0 to 1, and far from its neighbours'. Far away, only those of low rank are drawn. */
  rank = 0

  constructor(
    readonly slot: number,
    readonly seed: number,
    readonly floorY: number,
  ) {}

  get x(): number {
    return (this.minX + this.maxX) / 2
  }

  get z(): number {
    return (this.minZ + this.maxZ) / 2
  }

  get isBridge(): boolean {
    return this.slot < 0 && this.seed === BRIDGE_SEED
  }
}

const NO_SPAN: MeshSpan = { firstVertex: 0, vertices: 0, firstIndex: 0, indices: 0, typical: 0 }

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
  for (const name of SURFACES) {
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
  for (const structure of all) structure.standIn = standInFor(structure, mesh)
  dealRanks(all)
  return { mesh, all }
}

/** Each row starts anew by lot, or the gaps of a regular city would line up as false streets. */
function dealRanks(structures: readonly Structure[]): void {
  const rowOf = ({ z }: Structure): number => Math.floor(z / ROW.widthM)
  const inRows = sortedBy(structures, (each) => rowOf(each) * ROW.lengthM + each.x)
  for (const [at, structure] of inRows.entries())
    structure.rank = (at * GOLDEN + hashPlace([0, rowOf(structure) * ROW.widthM])) % 1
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
