import type { BufferGeometry, Vector3 } from 'three'
import { TessellatedMesh } from '@/lib/render/city/tessellated-mesh'
import type { BlockGeometries } from './block-mesh'
import type { ChosenBlock, StructureBlock } from './block-tree'
import { read } from './source-mesh'

/** Meshes that are out of use are kept up to this many vertices, in case the camera turns back. */
const SPARE_VERTICES = 400_000

/** A block's mesh in one form, and the same with its edges cut for a curved lens. */
class BlockMesh {
  private bent?: Record<'roofs' | 'walls', TessellatedMesh | undefined>
  private longestEdgeM?: number

  constructor(
    readonly straight: BlockGeometries,
    readonly vertices: number,
  ) {}

  /** `rangeM` is the way from the eye to the block. */
  seenFrom(eye: Vector3, rangeM: number, widestEdge: number): BlockGeometries {
    const { roofs, walls } = this.straight
    if (widestEdge === Infinity) return this.straight
    this.longestEdgeM ??= Math.max(longestEdge(roofs), longestEdge(walls))
    if (this.longestEdgeM <= rangeM * widestEdge) return this.straight
    this.bent ??= {
      roofs: roofs && new TessellatedMesh(roofs),
      walls: walls && new TessellatedMesh(walls),
    }
    TessellatedMesh.fitTogether(
      [this.bent.roofs ?? [], this.bent.walls ?? []].flat(),
      eye,
      widestEdge,
    )
    return { ...this.straight, roofs: this.bent.roofs?.geometry, walls: this.bent.walls?.geometry }
  }

  dispose(): void {
    const bent = Object.values(this.bent ?? {}).map((mesh) => mesh?.geometry)
    for (const geometry of [...Object.values(this.straight), ...bent]) geometry?.dispose()
  }
}

function longestEdge(geometry?: BufferGeometry): number {
  if (!geometry?.index) return 0
  const [index, position] = [geometry.index.array, geometry.getAttribute('position').array]
  let longest = 0
  for (let at = 0; at < index.length; at++) {
    const from = read(index, at) * 3
    const to = read(index, at % 3 === 2 ? at - 2 : at + 1) * 3
    let squared = 0
    for (let axis = 0; axis < 3; axis++)
      squared += (read(position, from + axis) - read(position, to + axis)) ** 2
    longest = Math.max(longest, squared)
  }
  return Math.sqrt(longest)
}

/** Makes blocks' meshes when they are first drawn, and drops those that have long been unused. */
export class BlockMeshCache {
  /** The least recently used come first. */
  private readonly meshes = new Map<string, BlockMesh>()
  private readonly ids = new WeakMap<StructureBlock, number>()
  private lastId = 0
  private held = 0
  private used = 0

  get(chosen: ChosenBlock, make: () => BlockGeometries): BlockMesh {
    const { block, toleranceM } = chosen
    if (!this.ids.has(block)) this.ids.set(block, ++this.lastId)
    const vertices = block.verticesAt(toleranceM)
    const key = `${this.ids.get(block)} ${block.revision} ${vertices}`
    const mesh = this.meshes.get(key) ?? new BlockMesh(make(), vertices)
    if (!this.meshes.delete(key)) this.held += vertices
    this.meshes.set(key, mesh)
    this.used += vertices
    return mesh
  }

  /** Call once all of a picture's meshes have been asked for. */
  trim(): void {
    for (const [key, mesh] of this.meshes) {
      if (this.held - this.used <= SPARE_VERTICES) break
      this.meshes.delete(key)
      this.held -= mesh.vertices
      mesh.dispose()
    }
    this.used = 0
  }

  dispose(): void {
    for (const mesh of this.meshes.values()) mesh.dispose()
    this.meshes.clear()
    this.held = this.used = 0
  }
}
