import proj4 from 'proj4'
import { times } from '@/lib/geometry/lists'
import type { Vertex } from '@/lib/geometry/space'

/** A 4 × 4 matrix, column by column, as glTF and 3D Tiles write it. */
export type Transform = readonly number[]

export function fromAxes(x: Vertex, y: Vertex, z: Vertex, origin: Vertex = [0, 0, 0]): Transform {
  return [...x, 0, ...y, 0, ...z, 0, ...origin, 1]
}

export const movedBy = (offset: Vertex): Transform =>
  fromAxes([1, 0, 0], [0, 1, 0], [0, 0, 1], offset)

export const scaledBy = ([x, y, z]: Vertex): Transform => fromAxes([x, 0, 0], [0, y, 0], [0, 0, z])

export const IDENTITY = movedBy([0, 0, 0])

/** Turns a model so that z is up, by the axis that was. */
export const TO_Z_UP = {
  x: fromAxes([0, 0, 1], [0, 1, 0], [-1, 0, 0]),
  y: fromAxes([1, 0, 0], [0, 0, 1], [0, -1, 0]),
  z: IDENTITY,
}

/** The last one acts first. */
export function product(...transforms: Transform[]): Transform {
  return transforms.reduce((left, right) =>
    times(16, (at) => {
      const [row, column] = [at % 4, at - (at % 4)]
      const term = (step: number): number =>
        (left[step * 4 + row] ?? 0) * (right[column + step] ?? 0)
      return term(0) + term(1) + term(2) + term(3)
    }),
  )
}

export function applied(transform: Transform, [x = 0, y = 0, z = 0]: readonly number[]): Vertex {
  const cell = (at: number): number => transform[at] ?? 0
  const along = (row: number): number =>
    cell(row) * x + cell(4 + row) * y + cell(8 + row) * z + cell(12 + row)
  return [along(0), along(1), along(2)]
}

export function cross([a, b, c]: Vertex, [x, y, z]: Vertex): Vertex {
  return [b * z - c * y, c * x - a * z, a * y - b * x]
}

export function unit([x, y, z]: Vertex): Vertex {
  const length = Math.hypot(x, y, z)
  return [x / length, y / length, z / length]
}

const EARTH_CENTRED = proj4('+proj=geocent +datum=WGS84 +units=m', 'WGS84')

/** The longitude, the latitude and the height above the ellipsoid of an Earth-centred point. */
export function toGeodetic(point: Vertex): Vertex {
  return EARTH_CENTRED.forward<Vertex>([...point])
}

const [DEEPEST_M, HIGHEST_M] = [-1000, 9000]

/** Whether a point, taken as Earth-centred, is where a city could be. */
export function isOnEarth(point: Vertex): boolean {
  if (Math.abs(Math.hypot(...point) - 6_370_000) > 30_000) return false
  const [, , height] = toGeodetic(point)
  return height > DEEPEST_M && height < HIGHEST_M
}

/** The axes east, north and up at an Earth-centred point. */
export function localAxesAt(point: Vertex): [east: Vertex, north: Vertex, up: Vertex] {
  const flattening = 1 - 0.00669438
  const up = unit([point[0], point[1], point[2] / flattening])
  const east = unit(cross([0, 0, 1], up))
  return [east, cross(up, east), up]
}
