import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { crossing, type Polyline, type Segment } from '@/lib/geometry/line'
import { at, pairs, sortedBy } from '@/lib/geometry/lists'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { ringArea } from '@/lib/geometry/polygon'

/** A straight piece of a source line. Edges that meet share the very same point object. */
export interface GraphEdge<T> {
  from: PlanePoint
  to: PlanePoint
  source: T
}

const SAME_POINT_M = 0.01

/** Cuts lines at every place where they meet. Each line's edges stay in order. */
export function edgesOf<T extends { line: Polyline }>(sources: T[]): GraphEdge<T>[] {
  const pieces = sources.flatMap((source) =>
    pairs(source.line).map((segment) => ({ source, segment, cuts: [0, 1] })),
  )
  const earlier = new BoxIndex<{ segment: Segment; cuts: number[] }>([], ({ segment }) =>
    boxAround(segment, SAME_POINT_M),
  )
  for (const piece of pieces) {
    for (const other of earlier.near(piece.segment)) {
      const shares = crossing(piece.segment, other.segment)
      if (!shares) continue
      piece.cuts.push(shares[0])
      other.cuts.push(shares[1])
    }
    earlier.add(piece)
  }

  const nodes = new BoxIndex<PlanePoint>([], (node) => boxAround([node], SAME_POINT_M))
  const nodeAt = (point: PlanePoint): PlanePoint => {
    const known = nodes.near([point]).find((node) => distance(node, point) < SAME_POINT_M)
    if (!known) nodes.add(point)
    return known ?? point
  }
  return pieces.flatMap(({ source, segment, cuts }) => {
    const points = cuts.sort((a, b) => a - b).map((share) => nodeAt(between(...segment, share)))
    return pairs(points)
      .filter(([from, to]) => from !== to)
      .map(([from, to]) => ({ from, to, source }))
  })
}

export function withoutDeadEnds<T>(edges: GraphEdge<T>[]): GraphEdge<T>[] {
  const degrees = new Map<PlanePoint, number>()
  for (const node of edges.flatMap(({ from, to }) => [from, to])) {
    degrees.set(node, (degrees.get(node) ?? 0) + 1)
  }
  const kept = edges.filter(({ from, to }) => degrees.get(from) !== 1 && degrees.get(to) !== 1)
  return kept.length === edges.length ? edges : withoutDeadEnds(kept)
}

/** The enclosed faces of a connected graph without dead ends, each as an anticlockwise loop. */
export function facesOf<T>(edges: GraphEdge<T>[]): GraphEdge<T>[][] {
  const bothWays = edges.flatMap((edge) => [edge, { ...edge, from: edge.to, to: edge.from }])
  const bearing = ({ from, to }: GraphEdge<T>): number =>
    Math.atan2(to[1] - from[1], to[0] - from[0])
  const leaving = new Map<PlanePoint, GraphEdge<T>[]>()
  for (const edge of sortedBy(bothWays, bearing)) {
    leaving.set(edge.from, [...(leaving.get(edge.from) ?? []), edge])
  }
  const sharpestLeft = (edge: GraphEdge<T>): GraphEdge<T> => {
    const fan = leaving.get(edge.to) ?? []
    return at(fan, fan.findIndex(({ to }) => to === edge.from) - 1)
  }

  const unvisited = new Set(bothWays)
  const faces: GraphEdge<T>[][] = []
  for (const first of unvisited) {
    const face: GraphEdge<T>[] = []
    for (let edge = first; unvisited.delete(edge); edge = sharpestLeft(edge)) face.push(edge)
    if (ringArea(face.map(({ from }) => from)) > 0) faces.push(face)
  }
  return faces
}

/** The line that a run of consecutive edges draws. */
export function lineOf<T>(run: GraphEdge<T>[]): Polyline {
  return [at(run, 0).from, ...run.map(({ to }) => to)]
}
