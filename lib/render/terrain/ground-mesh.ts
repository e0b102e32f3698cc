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

/**
 * The chunks of land in view as one mesh, because software WebGL pays dearly for each draw. Its
 * positions are only x and z, and the vertex shader lifts them.
 */
export class GroundMesh {
  readonly geometry = new BufferGeometry()
  private readonly tree: ChunkTree
  private positions = new BufferAttribute(new Float32Array(), 2)

  constructor(private readonly land: Land) {
    this.tree = new ChunkTree(land)
    // three.js would measure it otherwise, and cannot without a y.
    this.geometry.boundingSphere = new Sphere()
  }

  fit(eye: Vector3, view: ViewDetail): void {
    const chunks = this.tree.choose(eye, view)
    if (chunks.length * VERTICES > this.positions.count) this.reserve(chunks.length * GROWTH)
    for (const [at, chunk] of chunks.entries()) this.place(chunk, at * VERTICES)

    this.positions.clearUpdateRanges()
    this.positions.addUpdateRange(0, chunks.length * VERTICES * 2)
    this.positions.needsUpdate = true
    this.geometry.setDrawRange(0, chunks.length * CORNERS.length)
  }

  /** Beside a coarser chunk, every other vertex joins the one before it, so that no crack opens. */
  private place({ west, north, cell, coarser }: GroundChunk, first: number): void {
    const { origin } = this.tree
    const { spacingM } = this.land.ground
    const [toWest, toEast, toNorth, toSouth] = coarser
    for (let row = 0; row < ROW; row++) {
      const joinsWest = row === 0 ? toNorth : row === CHUNK_CELLS && toSouth
      for (let column = 0; column < ROW; column++) {
        const joinsNorth = column === 0 ? toWest : column === CHUNK_CELLS && toEast
        this.positions.setXY(
          first + row * ROW + column,
          origin.x + (west + (joinsWest ? column & ~1 : column) * cell) * spacingM,
          origin.z + (north + (joinsNorth ? row & ~1 : row) * cell) * spacingM,
        )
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
