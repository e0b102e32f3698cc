import type { Vertex } from '@/lib/city/mesh/mesh-builder'
import type { RoofStyle } from '@/lib/city/model/city-model'
import { convexHull, enclosingRectangle, type Quad } from '@/lib/geometry/hull'
import { pairs } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import {
  between,
  direction,
  distance,
  dot,
  offsetFrom,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import {
  edges,
  extent,
  isConvex,
  triangulate,
  type Polygon,
  type Ring,
} from '@/lib/geometry/polygon'
import { raised } from '@/lib/geometry/space'
import type { Roof } from './roof'

/** The height of a sloping plane over each place. */
export type Slope = (point: PlanePoint) => number

/** The roof that follows the lowest of the slopes everywhere. Walls rise to meet it, as gables. */
export function slopedRoof(footprint: Polygon, slopes: readonly Slope[]): Roof {
  const pieces = isConvex(footprint) ? [footprint[0]] : triangulate(footprint)
  const facets = slopes.flatMap((slope) => pieces.map((piece) => whereLowest(piece, slope, slopes)))

  const heightAt = (point: PlanePoint): number => Math.min(...slopes.map((slope) => slope(point)))
  const peak = facets.flat().reduce((highest, point) => Math.max(highest, heightAt(point)), 1e-9)
  const lift = (point: PlanePoint): Vertex => raised(point, clamp(heightAt(point) / peak, 0, 1))

  return {
    faces: facets.filter((facet) => facet.length > 2).map((facet) => facet.map(lift).reverse()),
    rim: (from, to) => {
      const shares = [0, ...creases(from, to, slopes), 1]
      return shares.map((share) => lift(between(from, to, share)))
    },
  }
}

function whereLowest(convex: Ring, slope: Slope, slopes: readonly Slope[]): Ring {
  return slopes
    .filter((other) => other !== slope)
    .reduce((ring, other) => keepWhere(ring, (point) => other(point) - slope(point)), convex)
}

/** The part of a convex ring where a linear function is not negative. */
function keepWhere(convex: Ring, margin: Slope): Ring {
  return edges(convex).flatMap(([a, b]) => {
    const [atA, atB] = [margin(a), margin(b)]
    const kept = atA >= 0 ? [a] : []
    return atA * atB < 0 ? [...kept, between(a, b, atA / (atA - atB))] : kept
  })
}

/** How far along a wall the roof above it passes from one slope to the next. */
function creases(from: PlanePoint, to: PlanePoint, slopes: readonly Slope[]): number[] {
  const profiles = slopes.map((slope) => ({ start: slope(from), climb: slope(to) - slope(from) }))
  const ends = profiles.map((profile) => {
    let [first, last] = [0, 1]
    for (const other of profiles) {
      const [lead, gain] = [other.start - profile.start, profile.climb - other.climb]
      if (gain > 0) last = Math.min(last, lead / gain)
      else if (gain < 0) first = Math.max(first, lead / gain)
      else if (lead < 0) last = 0
    }
    return first < last ? last : 0
  })
  return ends.filter((share) => share > 1e-6 && share < 1 - 1e-6).sort((a, b) => a - b)
}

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
function findRidge(outline: Ring, { across, downhill }: RoofStyle): [PlanePoint, PlanePoint] {
  const hull = convexHull(outline)
  const [a, b, c, d] = hull.length === 4 ? (hull as Quad) : enclosingRectangle(outline)
  const first: [PlanePoint, PlanePoint] = [between(a, b, 0.5), between(c, d, 0.5)]
  const second: [PlanePoint, PlanePoint] = [between(b, c, 0.5), between(d, a, 0.5)]
  if (downhill) {
    const tilt = (ridge: [PlanePoint, PlanePoint]): number =>
      Math.abs(dot(direction(...ridge), downhill))
    return tilt(first) < tilt(second) ? first : second
  }
  const isFirstLonger = distance(...first) > distance(...second)
  return isFirstLonger === across ? second : first
}
