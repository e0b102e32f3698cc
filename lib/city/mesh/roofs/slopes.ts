import { convexHull, enclosingRectangle, type Quad } from '@/lib/city/geometry/hull'
import {
  between,
  direction,
  distance,
  dot,
  offsetFrom,
  quarterTurn,
  type Point,
} from '@/lib/city/geometry/point'
import { edges, extent, type Ring } from '@/lib/city/geometry/ring'
import { pairs } from '@/lib/city/lists'
import type { RoofStyle } from '@/lib/city/model/city-model'
import type { Slope } from './sloped'

/** A roof's cross-section: heights over the way from the eaves (0) to the ridge (1). */
export type Section = readonly (readonly [inward: number, rise: number])[]

/** Slopes down both sides of a level ridge. */
export function ridgeSlopes(outline: Ring, style: RoofStyle, section: Section): Slope[] {
  const [start, end] = findRidge(outline, style)
  const across = quarterTurn(direction(start, end))
  const ridge = dot(start, across)
  return extent(outline, across).flatMap((eaves) =>
    bend(section, (point) => (dot(point, across) - eaves) / (ridge - eaves)),
  )
}

/** Slopes that clip the upper half of both gables. */
export function halfHipSlopes(outline: Ring, style: RoofStyle): Slope[] {
  const along = direction(...findRidge(outline, style))
  const [left, right] = extent(outline, quarterTurn(along))
  const [start, end] = extent(outline, along)
  const run = (right - left) / 2
  return [
    (point) => 0.5 + (dot(point, along) - start) / run,
    (point) => 0.5 + (end - dot(point, along)) / run,
  ]
}

/** An equally steep slope up from every side. */
export function hipSlopes(outline: Ring, section: Section): Slope[] {
  const [a, b, c] = enclosingRectangle(outline)
  const run = Math.min(distance(a, b), distance(b, c)) / 2
  return edges(convexHull(outline)).flatMap(([from, to]) =>
    bend(section, (point) => offsetFrom(from, to, point) / run),
  )
}

export function skillionSlope(outline: Ring, style: RoofStyle): Slope {
  const downhill = style.downhill ?? quarterTurn(direction(...findRidge(outline, style)))
  const [, lowest] = extent(outline, downhill)
  return (point) => lowest - dot(point, downhill)
}

function bend(section: Section, inward: Slope): Slope[] {
  return pairs(section).map(([[from, low], [to, high]]) => {
    return (point) => low + ((inward(point) - from) * (high - low)) / (to - from)
  })
}

/** From the middle of one gable to the middle of the other. */
function findRidge(outline: Ring, { across, downhill }: RoofStyle): [Point, Point] {
  const hull = convexHull(outline)
  const [a, b, c, d] = hull.length === 4 ? (hull as Quad) : enclosingRectangle(outline)
  const first: [Point, Point] = [between(a, b, 0.5), between(c, d, 0.5)]
  const second: [Point, Point] = [between(b, c, 0.5), between(d, a, 0.5)]
  if (downhill) {
    const tilt = (ridge: [Point, Point]): number => Math.abs(dot(direction(...ridge), downhill))
    return tilt(first) < tilt(second) ? first : second
  }
  const isFirstLonger = distance(...first) > distance(...second)
  return isFirstLonger === across ? second : first
}
