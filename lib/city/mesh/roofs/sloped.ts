import { between, type Point } from '@/lib/city/geometry/point'
import { isConvex, triangulate, type Polygon } from '@/lib/city/geometry/polygon'
import { edges, type Ring } from '@/lib/city/geometry/ring'
import { raised, type Vertex } from '@/lib/city/mesh/surface'
import { clamp } from '@/lib/city/numbers'
import type { Roof } from './roof'

/** The height of a sloping plane over each place. */
export type Slope = (point: Point) => number

/** The roof that follows the lowest of the slopes everywhere. Walls rise to meet it, as gables. */
export function slopedRoof(footprint: Polygon, slopes: readonly Slope[]): Roof {
  const pieces = isConvex(footprint) ? [footprint[0]] : triangulate(footprint)
  const facets = slopes.flatMap((slope) => pieces.map((piece) => whereLowest(piece, slope, slopes)))

  const heightAt = (point: Point): number => Math.min(...slopes.map((slope) => slope(point)))
  const peak = facets.flat().reduce((highest, point) => Math.max(highest, heightAt(point)), 1e-9)
  const lift = (point: Point): Vertex => raised(point, clamp(heightAt(point) / peak, 0, 1))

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
function creases(from: Point, to: Point, slopes: readonly Slope[]): number[] {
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
