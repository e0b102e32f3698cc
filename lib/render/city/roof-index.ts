import { Box3, BufferAttribute, type BufferGeometry } from 'three'
import { BUILDING, PLACEMENT } from './geometry'

/** What `RoofIndex` has in place of a building's number, for a bridge. */
export const DECK = -1
/** The same for a building of format 1, which has no number. */
const UNNUMBERED = -2

/** Finds the roofs and decks near a place, in a time that does not grow with the city. */
export class RoofIndex {
  readonly highestY: number
  private readonly positions: ArrayLike<number>
  private readonly corners: ArrayLike<number>
  /** Of each triangle: its highest y, and the building that it belongs to. */
  private readonly tops: Float32Array
  private readonly owners: Int32Array
  private readonly grid: Record<'west' | 'north' | 'columns' | 'rows', number>
  /** Of each cell: its highest y, and where its triangles start in `listed`. */
  private readonly peaks: Float32Array
  private readonly starts: Uint32Array
  private readonly listed: Uint32Array

  /** Cells are centred on whole multiples of `cellM`. */
  constructor(
    roofs: BufferGeometry,
    private readonly cellM: number,
  ) {
    this.corners = roofs.index?.array ?? []
    const position = positionsOf(roofs)
    this.positions = position.array
    const { min, max } = new Box3().setFromBufferAttribute(position)
    const [west, north] = [this.cellOf(Math.min(0, min.x)), this.cellOf(Math.min(0, min.z))]
    const columns = this.cellOf(Math.max(0, max.x)) - west + 1
    const rows = this.cellOf(Math.max(0, max.z)) - north + 1
    this.grid = { west, north, columns, rows }
    this.highestY = Math.max(0, max.y)

    const count = this.corners.length / 3
    const tops = (this.tops = new Float32Array(count))
    const peaks = (this.peaks = new Float32Array(columns * rows).fill(-Infinity))
    const starts = (this.starts = new Uint32Array(columns * rows + 1))
    const ownerOf = ownersIn(roofs)
    this.owners = new Int32Array(count)
    for (let triangle = 0; triangle < count; triangle++) {
      tops[triangle] = this.extreme(Math.max, triangle, 1)
      this.owners[triangle] = ownerOf(this.corners[3 * triangle] ?? 0)
    }

    // A counting sort: first how many each cell has, then where each list ends, then the lists.
    this.forEachCover((cell, triangle) => {
      starts[cell] = (starts[cell] ?? 0) + 1
      peaks[cell] = Math.max(peaks[cell] ?? 0, tops[triangle] ?? 0)
    })
    let total = 0
    for (let cell = 0; cell < starts.length; cell++) starts[cell] = total += starts[cell] ?? 0
    const listed = (this.listed = new Uint32Array(total))
    this.forEachCover((cell, triangle) => {
      listed[(starts[cell] = (starts[cell] ?? 0) - 1)] = triangle
    })
  }

  cellOf(metres: number): number {
    return Math.round(metres / this.cellM)
  }

  /** The highest y in a cell, or −∞. */
  peakOf(column: number, row: number): number {
    return this.peaks[this.slotOf(column, row)] ?? -Infinity
  }

  /** The highest y of the triangles within `radiusM` of a place, or −∞. */
  topNear(x: number, z: number, radiusM: number, counts?: (owner: number) => boolean): number {
    const { starts, listed, tops, owners } = this
    let top = -Infinity
    for (let row = this.cellOf(z - radiusM); row <= this.cellOf(z + radiusM); row++) {
      for (let column = this.cellOf(x - radiusM); column <= this.cellOf(x + radiusM); column++) {
        const cell = this.slotOf(column, row)
        if (cell < 0) continue
        for (let at = starts[cell] ?? 0, end = starts[cell + 1] ?? 0; at < end; at++) {
          const triangle = listed[at] ?? 0
          const y = tops[triangle] ?? 0
          if (y <= top || counts?.(owners[triangle] ?? 0) === false) continue
          if (this.isNear(triangle, x, z, radiusM)) top = y
        }
      }
    }
    return top
  }

  /** −1 outside the grid. */
  private slotOf(column: number, row: number): number {
    const { west, north, columns, rows } = this.grid
    const [across, down] = [column - west, row - north]
    return across < 0 || across >= columns || down < 0 || down >= rows
      ? -1
      : down * columns + across
  }

  private coordinate(triangle: number, corner: number, axis: number): number {
    return this.positions[3 * (this.corners[3 * triangle + corner] ?? 0) + axis] ?? 0
  }

  private extreme(pick: typeof Math.max, triangle: number, axis: number): number {
    return pick(
      this.coordinate(triangle, 0, axis),
      this.coordinate(triangle, 1, axis),
      this.coordinate(triangle, 2, axis),
    )
  }

  private forEachCover(visit: (cell: number, triangle: number) => void): void {
    for (let triangle = 0; triangle < this.tops.length; triangle++) {
      const west = this.cellOf(this.extreme(Math.min, triangle, 0))
      const east = this.cellOf(this.extreme(Math.max, triangle, 0))
      const south = this.cellOf(this.extreme(Math.max, triangle, 2))
      for (let row = this.cellOf(this.extreme(Math.min, triangle, 2)); row <= south; row++) {
        for (let column = west; column <= east; column++) visit(this.slotOf(column, row), triangle)
      }
    }
  }

  /** Seen from above. It makes no objects, since a journey asks this a million times. */
  private isNear(triangle: number, x: number, z: number, radiusM: number): boolean {
    let sides = 0
    for (let corner = 0; corner < 3; corner++) {
      const [fromX, fromZ] = [
        this.coordinate(triangle, corner, 0),
        this.coordinate(triangle, corner, 2),
      ]
      const edgeX = this.coordinate(triangle, (corner + 1) % 3, 0) - fromX
      const edgeZ = this.coordinate(triangle, (corner + 1) % 3, 2) - fromZ
      const along = ((x - fromX) * edgeX + (z - fromZ) * edgeZ) / (edgeX ** 2 + edgeZ ** 2 || 1)
      const share = Math.min(1, Math.max(0, along))
      const squared = (x - fromX - edgeX * share) ** 2 + (z - fromZ - edgeZ * share) ** 2
      if (squared <= radiusM ** 2) return true
      sides += Math.sign(edgeX * (z - fromZ) - edgeZ * (x - fromX))
    }
    return Math.abs(sides) === 3
  }
}

/** A glTF file may interleave them. */
function positionsOf(roofs: BufferGeometry): BufferAttribute {
  if (!roofs.index) return new BufferAttribute(new Float32Array(), 3)
  const position = roofs.getAttribute('position')
  return position instanceof BufferAttribute ? position : position.clone()
}

function ownersIn(roofs: BufferGeometry): (vertex: number) => number {
  const [placement, building] = [roofs.attributes[PLACEMENT], roofs.attributes[BUILDING]]
  return (vertex) => {
    const number = placement?.getX(vertex) ?? -1
    if (number >= 0) return number
    return building?.getY(vertex) === 0 ? DECK : UNNUMBERED
  }
}
