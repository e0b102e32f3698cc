// The faces of city objects, in a file's own coordinates, where z is up.
import { metresPerDegree } from '@/lib/city/model/map-frame'
import type { Crs } from '@/lib/city/read/crs'
import { boxArea, boxAround, type BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import { highest } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { areaVector, type Vertex } from '@/lib/geometry/space'

/** An outline and then its holes. No ring repeats its first corner. */
export type Face = Vertex[][]

/** An object at one level of detail. */
export interface Detail {
  lod: number
  faces: Face[]
}

/** Detail from here on has the inside of a building, and is used only for want of a solid. */
const INTERIOR_LOD = 4
const DEGREE_M = 100_000
/** A face whose normal has less than this upward share is a wall. */
const WALL = 0.3
/** A finer level that covers less of the coarser ones holds only a porch or a dormer. */
const LEAST_COVER = 0.4

export const cornersOfFaces = (faces: readonly Face[]): Vertex[] => faces.flat(2)

export function planOf(vertices: readonly Vertex[]): BoundingBox {
  return boxAround(vertices.map(([x, y]): PlanePoint => [x, y]))
}

/** Roughly evens out a system's axes. */
export function scaleOf({ unitM }: Crs): Vertex {
  return unitM === undefined ? [DEGREE_M, DEGREE_M, 1] : [1, 1, 1]
}

export function isWall(outline: readonly Vertex[]): boolean {
  const normal = areaVector(outline)
  return Math.abs(normal[2]) < Math.hypot(...normal) * WALL
}

export function hasWalls(faces: readonly Face[], crs: Crs): boolean {
  return faces.some((face) => isWall(evenOutline(face, crs)))
}

function evenOutline([outline = []]: Face, crs: Crs): Vertex[] {
  const [[x0, y0] = [0, 0], [scale]] = [outline[0], scaleOf(crs)]
  return outline.map(([x, y, z]) => [(x - x0) * scale, (y - y0) * scale, z])
}

/** The finest level that is a whole body. Some hold only roofs, or only doors and windows. */
export function bestDetail(details: readonly Detail[], crs: Crs): Detail | undefined {
  const ranked = sortedBy(
    details.filter(({ faces }) => faces.length > 0),
    ({ lod }) => (lod >= INTERIOR_LOD ? -0.5 : -lod),
  )
  if (ranked.length < 2) return ranked[0]
  const covers = ranked.map(({ faces }) => boxArea(planOf(cornersOfFaces(faces))))
  const wide = ranked.filter((_, at) => (covers[at] ?? 0) >= highest(covers) * LEAST_COVER)
  const isBody = ({ faces }: Detail): boolean =>
    hasWalls(faces, crs) && faces.some((face) => !isWall(evenOutline(face, crs)))
  return wide.find(isBody) ?? wide[0]
}

/** Where a corner of a template lands. The matrix is written row by row. */
export function placeTemplate(
  anchor: Vertex,
  matrix: readonly number[] | undefined,
  crs: Crs,
): (corner: Vertex) => Vertex {
  const cell = (row: number, column: number): number =>
    matrix?.[row * 4 + column] ?? Number(row === column)
  return ([x, y, z]) => {
    const along = (row: number): number =>
      cell(row, 0) * x + cell(row, 1) * y + cell(row, 2) * z + cell(row, 3)
    const height = anchor[2] + along(2)
    if (crs.unitM !== undefined) return [anchor[0] + along(0), anchor[1] + along(1), height]
    // Templates are in metres, also in a file that is in degrees.
    const [longitude, latitude] = crs.toLonLat([anchor[0], anchor[1]])
    const [east, north] = metresPerDegree(latitude)
    return [...crs.fromLonLat([longitude + along(0) / east, latitude + along(1) / north]), height]
  }
}
