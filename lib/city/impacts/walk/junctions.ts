// Ways that meet share a point in OpenStreetMap. In other data they only cross, or nearly touch.
import Flatbush from 'flatbush'
import { crossing, nearestOnSegment, type Polyline, type Segment } from '@/lib/geometry/line'
import { addTo, pairs, sortedBy } from '@/lib/geometry/lists'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'

/** A dead end that is this near another way joins it. */
const NEAR_MISS_M = 2

export interface Walkway {
  line: Polyline
  /** Ways that cross meet only if they are on the same level. The ground is 0. */
  level: number
}

interface WalkwayPiece {
  ends: Segment
  way: Walkway
}

/** The same for points that are the same to within a centimetre or two, on a map up to 300 km. */
export function placeKey([x, z]: PlanePoint): number {
  return Math.round(x * 50) * 2 ** 24 + Math.round(z * 50)
}

/** The same ways as straight pieces, which share an end wherever one can step between them. */
export function joinWalkways(ways: readonly Walkway[]): WalkwayPiece[] {
  const pieces = ways.flatMap((way) => pairs(way.line).map((ends): WalkwayPiece => ({ ends, way })))
  if (pieces.length === 0) return []
  const index = new Flatbush(pieces.length)
  const degrees = new Map<number, number>()
  for (const { ends } of pieces) {
    index.add(...boxOf(ends, 0))
    for (const key of ends.map(placeKey)) degrees.set(key, (degrees.get(key) ?? 0) + 1)
  }
  index.finish()

  const cuts = new Map<WalkwayPiece, PlanePoint[]>()
  const gaps: WalkwayPiece[] = []
  pieces.forEach((piece, number) => {
    const { ends, way } = piece
    const deadEnds = ends.filter((end) => degrees.get(placeKey(end)) === 1)
    for (const otherNumber of index.search(...boxOf(ends, deadEnds.length ? NEAR_MISS_M : 0))) {
      const other = pieces[otherNumber]
      if (!other || other.way === way) continue
      const mayCross = otherNumber > number && other.way.level === way.level
      const shares = mayCross && !shareAnEnd(ends, other.ends) && crossing(ends, other.ends)
      if (shares) {
        for (const each of [piece, other]) addTo(cuts, each, between(...ends, shares[0]))
      }
      // A bridge or a tunnel ends on the ground, but a way on the ground does not end on them.
      if (other.way.level !== way.level && other.way.level !== 0) continue
      for (const end of deadEnds) {
        const nearest = nearestOnSegment(end, other.ends)
        if (distance(end, nearest) > NEAR_MISS_M) continue
        addTo(cuts, other, nearest)
        gaps.push({ ends: [end, nearest], way: other.way })
      }
    }
  })
  return [...pieces.flatMap((piece) => cutAt(piece, cuts.get(piece))), ...gaps]
}

function cutAt(piece: WalkwayPiece, cuts: PlanePoint[] | undefined): WalkwayPiece[] {
  if (!cuts) return [piece]
  const [from, to] = piece.ends
  const line = [from, ...sortedBy(cuts, (cut) => distance(from, cut)), to]
  return pairs(line).map((ends) => ({ ends, way: piece.way }))
}

function shareAnEnd([a, b]: Segment, [c, d]: Segment): boolean {
  const isSame = (p: PlanePoint, q: PlanePoint): boolean => p[0] === q[0] && p[1] === q[1]
  return isSame(a, c) || isSame(a, d) || isSame(b, c) || isSame(b, d)
}

function boxOf([a, b]: Segment, margin: number): [number, number, number, number] {
  return [
    Math.min(a[0], b[0]) - margin,
    Math.min(a[1], b[1]) - margin,
    Math.max(a[0], b[0]) + margin,
    Math.max(a[1], b[1]) + margin,
  ]
}
