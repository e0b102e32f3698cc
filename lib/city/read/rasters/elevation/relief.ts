import { projection, type MapFrame } from '@/lib/city/model/map-frame'
import type { Triangles } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { quantile, sum } from '@/lib/geometry/numbers'
import { cross, minus, type PlanePoint } from '@/lib/geometry/point'
import { noHeights, type GroundModel, type PostGrid } from './ground-model'

const NUMBERS = 9
/** Keeps the posts on an edge between two triangles from falling through. */
const OVERLAP = 1e-6

/** The triangulated ground of a 3D city model. */
export function reliefModel(relief: Triangles[], map: MapFrame): GroundModel {
  const areas: number[] = []
  eachTriangle(relief, projection(map), ([a, b, c]) =>
    areas.push(Math.abs(cross(minus(b, a), minus(c, a)))),
  )
  // Two triangles make a cell.
  const cellM = Math.max(0.5, Math.sqrt(quantile(areas, 0.5)))
  return {
    name: "the 3D model's relief",
    about: `from ${counted(sum(relief.map((part) => part.length / NUMBERS)), 'triangle')}`,
    cellM,
    rank: cellM,
    unitM: 1,
    heightsOn: (posts) => Promise.resolve(drawRelief(relief, posts)),
  }
}

function drawRelief(relief: Triangles[], posts: PostGrid): HeightGrid {
  const grid = noHeights(posts)
  const { columns, rows, spacingM } = posts
  const project = projection(posts.frame)
  const amongPosts = (position: PlanePoint): PlanePoint => {
    const [x, z] = project(position)
    return [x / spacingM + (columns - 1) / 2, z / spacingM + (rows - 1) / 2]
  }
  eachTriangle(relief, amongPosts, ([a, b, c], [atA, atB, atC]) => {
    const [toB, toC] = [minus(b, a), minus(c, a)]
    const area = cross(toB, toC)
    const rangeOn = (axis: 0 | 1, count: number): PlanePoint => [
      Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]))),
      Math.min(count - 1, Math.max(a[axis], b[axis], c[axis])),
    ]
    const [[left, right], [top, bottom]] = [rangeOn(0, columns), rangeOn(1, rows)]
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const offset: PlanePoint = [column - a[0], row - a[1]]
        const ofB = cross(offset, toC) / area
        const ofC = cross(toB, offset) / area
        if (!(ofB >= -OVERLAP && ofC >= -OVERLAP && ofB + ofC <= 1 + OVERLAP)) continue
        grid.heights[row * columns + column] = atA + (atB - atA) * ofB + (atC - atA) * ofC
      }
    }
  })
  return grid
}

type Three<Item> = [Item, Item, Item]

function eachTriangle(
  relief: Triangles[],
  project: (position: PlanePoint) => PlanePoint,
  visit: (corners: Three<PlanePoint>, heights: Three<number>) => void,
): void {
  for (const part of relief) {
    const corner = (at: number): PlanePoint => project([part[at] ?? 0, part[at + 1] ?? 0])
    for (let at = 0; at < part.length; at += NUMBERS) {
      visit(
        [corner(at), corner(at + 3), corner(at + 6)],
        [part[at + 2] ?? 0, part[at + 5] ?? 0, part[at + 8] ?? 0],
      )
    }
  }
}
