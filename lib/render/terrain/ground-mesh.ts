import { BufferAttribute, BufferGeometry, DynamicDrawUsage, Sphere, type Vector3 } from 'three'
import { times } from '@/lib/geometry/lists'
import { CHUNK_CELLS, ChunkTree, type GroundChunk, type ViewDetail } from './chunk-tree'
import type { Land } from './land'

const ROW = CHUNK_CELLS + 1
const VERTICES = ROW * ROW
/** Two triangles for each cell, split from its north-west to its south-east. */
const CORNERS = times(CHUNK_CELLS ** 2, (cell) => cell + Math.floor(cell / CHUNK_CELLS)).flatMap(
  (first) => [0, ROW, ROW + 1, 0, ROW + 1, 1].map((corner) => first + corner),
)
const GROWTH = 1.5

/** In map widths. Past this, nothing on the map shows on the land: not even a tower's shadow. */
export const MAP_MARGIN = 0.08

/** The land in view as two meshes, since what lies far from the map needs only a plain shader. */
export class GroundMesh {
  readonly near: ChunkBatch
  readonly far: ChunkBatch
  private readonly tree: ChunkTree

  constructor(land: Land) {
    this.tree = new ChunkTree(land)
    const posts = { ...this.tree.origin, spacingM: land.ground.spacingM }
    this.near = new ChunkBatch(posts)
    this.far = new ChunkBatch(posts)
  }

  fit(eye: Vector3, view: ViewDetail): void {
    const chunks = this.tree.choose(eye, view)
    this.near.fill(chunks.filter(({ offMap }) => offMap < MAP_MARGIN))
    this.far.fill(chunks.filter(({ offMap }) => offMap >= MAP_MARGIN))
  }
}

/**
 * Chunks as one geometry, because software WebGL pays dearly for each draw. Its positions are only
 * x and z, and the vertex shader lifts them.
 */
class ChunkBatch {
  readonly geometry = new BufferGeometry()
  private positions = new BufferAttribute(new Float32Array(), 2)

  /** `posts` says where chunks are measured from, and in what. */
  constructor(private readonly posts: { x: number; z: number; spacingM: number }) {
    // three.js would measure it otherwise, and cannot without a y.
    this.geometry.boundingSphere = new Sphere()
    this.reserve(1)
  }

  fill(chunks: readonly GroundChunk[]): void {
    if (chunks.length * VERTICES > this.positions.count) this.reserve(chunks.length * GROWTH)
    for (const [at, chunk] of chunks.entries()) this.place(chunk, at * VERTICES)

    this.positions.clearUpdateRanges()
    this.positions.addUpdateRange(0, chunks.length * VERTICES * 2)
    this.positions.needsUpdate = true
    this.geometry.setDrawRange(0, chunks.length * CORNERS.length)
  }

  /** Beside a coarser chunk, every other vertex joins the one before it, so that no crack opens. */
  private place({ west, north, cell, coarser }: GroundChunk, first: number): void {
    const { x, z, spacingM } = this.posts
    const { array } = this.positions
    let at = first * 2
    for (let row = 0; row < ROW; row++) {
      const joinsWest = coarser & (row === 0 ? 4 : row === CHUNK_CELLS ? 8 : 0)
      for (let column = 0; column < ROW; column++) {
        const joinsNorth = coarser & (column === 0 ? 1 : column === CHUNK_CELLS ? 2 : 0)
        array[at++] = x + (west + (joinsWest ? column & ~1 : column) * cell) * spacingM
        array[at++] = z + (north + (joinsNorth ? row & ~1 : row) * cell) * spacingM
      }
    }
  }

  /** A buffer on the GPU cannot grow, so the old ones are freed. */
  private reserve(chunks: number): void {
    const count = Math.ceil(chunks)
    const index = new Uint32Array(count * CORNERS.length).map(
      (_, at) => Math.floor(at / CORNERS.length) * VERTICES + (CORNERS[at % CORNERS.length] ?? 0),
    )
    this.positions = new BufferAttribute(new Float32Array(count * VERTICES * 2), 2)
    this.geometry.dispose()
    this.geometry.setAttribute('position', this.positions.setUsage(DynamicDrawUsage))
    this.geometry.setIndex(new BufferAttribute(index, 1))
  }
}
