import { addTo } from './lists'
import type { PlanePoint } from './point'

export interface BoundingBox {
  minX: number
  minZ: number
  maxX: number
  maxZ: number
}

export function boxAround(points: Iterable<PlanePoint>, margin = 0): BoundingBox {
  const box = { minX: Infinity, minZ: Infinity, maxX: -Infinity, maxZ: -Infinity }
  for (const [x, z] of points) {
    box.minX = Math.min(box.minX, x - margin)
    box.minZ = Math.min(box.minZ, z - margin)
    box.maxX = Math.max(box.maxX, x + margin)
    box.maxZ = Math.max(box.maxZ, z + margin)
  }
  return box
}

export function boxesMeet(a: BoundingBox, b: BoundingBox): boolean {
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minZ <= b.maxZ && b.minZ <= a.maxZ
}

export function boxHolds({ minX, minZ, maxX, maxZ }: BoundingBox, [x, z]: PlanePoint): boolean {
  return x >= minX && x <= maxX && z >= minZ && z <= maxZ
}

export function boxArea({ minX, minZ, maxX, maxZ }: BoundingBox): number {
  return Math.max(0, maxX - minX) * Math.max(0, maxZ - minZ)
}

/** How much of `box` lies in `other`, from 0 to 1. */
export function shareWithin(box: BoundingBox, other: BoundingBox): number {
  const [minX, minZ] = [Math.max(box.minX, other.minX), Math.max(box.minZ, other.minZ)]
  const [maxX, maxZ] = [Math.min(box.maxX, other.maxX), Math.min(box.maxZ, other.maxZ)]
  return boxArea({ minX, minZ, maxX, maxZ }) / boxArea(box) || 0
}

export function cornersOf({
  minX,
  minZ,
  maxX,
  maxZ,
}: BoundingBox): [PlanePoint, PlanePoint, PlanePoint, PlanePoint] {
  return [
    [minX, minZ],
    [maxX, minZ],
    [maxX, maxZ],
    [minX, maxZ],
  ]
}

export function middleOf({ minX, minZ, maxX, maxZ }: BoundingBox): PlanePoint {
  return [(minX + maxX) / 2, (minZ + maxZ) / 2]
}

const CELL_M = 64
const CELLS_IN_ROW = 2 ** 16

/** Finds the items near a place without looking at all of them. */
export class BoxIndex<Item> {
  private readonly cells = new Map<number, { item: Item; box: BoundingBox }[]>()

  constructor(
    items: Iterable<Item>,
    private readonly boxOf: (item: Item) => BoundingBox,
  ) {
    for (const item of items) this.add(item)
  }

  add(item: Item): void {
    const entry = { item, box: this.boxOf(item) }
    for (const key of cellsUnder(entry.box)) addTo(this.cells, key, entry)
  }

  /** The items whose boxes meet the box around some points. */
  near(points: readonly PlanePoint[]): Item[] {
    const box = boxAround(points)
    const found = new Set<Item>()
    for (const key of cellsUnder(box)) {
      for (const entry of this.cells.get(key) ?? []) {
        if (boxesMeet(entry.box, box)) found.add(entry.item)
      }
    }
    return [...found]
  }
}

function cellsUnder({ minX, minZ, maxX, maxZ }: BoundingBox): number[] {
  const keys = []
  for (let row = Math.floor(minZ / CELL_M); row <= maxZ / CELL_M; row++) {
    for (let column = Math.floor(minX / CELL_M); column <= maxX / CELL_M; column++) {
      keys.push(row * CELLS_IN_ROW + column)
    }
  }
  return keys
}
