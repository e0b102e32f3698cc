import { BufferAttribute, BufferGeometry, DynamicDrawUsage, Sphere, type Vector3 } from 'three'
import { CHUNK_CELLS, ChunkTree, type GroundChunk, type ViewDetail } from './chunk-tree'
import type { GroundSurvey } from './ground-survey'
import type { Land } from './land'

const ROW = CHUNK_CELLS + 1
const VERTICES = ROW * ROW
const CELLS = CHUNK_CELLS ** 2
/** A cell's two triangles, split from its north-west to its south-east. */
const CORNERS = [0, ROW, ROW + 1, 0, ROW + 1, 1]
const GROWTH = 1.5

export type GroundCell = Pick<GroundChunk, 'x' | 'z' | 'cellM' | 'pixelM'> & { needs: number }

/** The land in view, as one geometry for each kind of cell. They are ranges of the same buffers. */
export class GroundMesh {
  /** By the cells' kind. One is added when it is first seen. */
  readonly batches = new Map<number, BufferGeometry>()
  private readonly tree: ChunkTree
  private positions = new BufferAttribute(new Float32Array(), 3)
  private index = new BufferAttribute(new Uint32Array(), 1)

  constructor(land: Land, survey: Pick<GroundSurvey, 'needsOf' | 'isTaken'>) {
    this.tree = new ChunkTree(land, survey)
  }

  /** A cell's kind is its `GROUND_NEEDS`, unless `kindOf` makes something else of them. */
  fit(eye: Vector3, view: ViewDetail, kindOf = ({ needs }: GroundCell): number => needs): void {
    const chunks = this.tree.choose(eye, view)
    if (chunks.length * VERTICES > this.positions.count) this.reserve(chunks.length * GROWTH)

    const kinds = new Uint8Array(chunks.length * CELLS)
    for (const [at, { x, z, cellM, pixelM, needs }] of chunks.entries()) {
      for (let cell = 0; cell < CELLS; cell++) {
        const [east, south] = [(cell % CHUNK_CELLS) * cellM, Math.floor(cell / CHUNK_CELLS) * cellM]
        kinds[at * CELLS + cell] = kindOf({
          x: x + east,
          z: z + south,
          cellM,
          pixelM,
          needs: needs[cell] ?? 0,
        })
      }
    }
    const next = this.shareOut(kinds)
    const indices = this.index.array
    for (const [at, chunk] of chunks.entries()) {
      this.place(chunk, at * VERTICES)
      for (let cell = 0; cell < CELLS; cell++) {
        const kind = kinds[at * CELLS + cell] ?? 0
        const first = at * VERTICES + cell + Math.floor(cell / CHUNK_CELLS)
        let written = next[kind] ?? 0
        for (const corner of CORNERS) indices[written++] = first + corner
        next[kind] = written
      }
    }
    upload(this.positions, chunks.length * VERTICES * 3)
    upload(this.index, chunks.length * CELLS * CORNERS.length)
  }

  dispose(): void {
    for (const geometry of this.batches.values()) geometry.dispose()
  }

  /** Gives each kind its range of the index, and returns where they start. */
  private shareOut(kinds: Uint8Array): Uint32Array {
    const counts = new Uint32Array(256)
    for (const kind of kinds) counts[kind] = (counts[kind] ?? 0) + CORNERS.length
    let start = 0
    return counts.map((count, kind) => {
      if (count > 0 && !this.batches.has(kind))
        this.batches.set(kind, this.attach(new BufferGeometry()))
      this.batches.get(kind)?.setDrawRange(start, count)
      return (start += count) - count
    })
  }

  /** Beside a coarser chunk, every other vertex joins the one before it, so that no crack opens. */
  private place({ x, z, cellM, heights, coarser }: GroundChunk, first: number): void {
    const { array } = this.positions
    let at = first * 3
    for (let row = 0; row < ROW; row++) {
      const joinsWest = coarser & (row === 0 ? 4 : row === CHUNK_CELLS ? 8 : 0)
      for (let column = 0; column < ROW; column++) {
        const joinsNorth = coarser & (column === 0 ? 1 : column === CHUNK_CELLS ? 2 : 0)
        const east = joinsWest ? column & ~1 : column
        const south = joinsNorth ? row & ~1 : row
        array[at++] = x + east * cellM
        array[at++] = heights[south * ROW + east] ?? 0
        array[at++] = z + south * cellM
      }
    }
  }

  /** A buffer on the GPU cannot grow, so the old ones are freed. */
  private reserve(chunks: number): void {
    const count = Math.ceil(chunks)
    this.dispose()
    this.positions = new BufferAttribute(new Float32Array(count * VERTICES * 3), 3)
    this.index = new BufferAttribute(new Uint32Array(count * CELLS * CORNERS.length), 1)
    for (const buffer of [this.positions, this.index]) buffer.setUsage(DynamicDrawUsage)
    for (const geometry of this.batches.values()) this.attach(geometry)
  }

  private attach(geometry: BufferGeometry): BufferGeometry {
    // three.js would measure it otherwise.
    geometry.boundingSphere = new Sphere()
    return geometry.setAttribute('position', this.positions).setIndex(this.index)
  }
}

function upload(buffer: BufferAttribute, count: number): void {
  buffer.clearUpdateRanges()
  buffer.addUpdateRange(0, count)
  buffer.needsUpdate = true
}
