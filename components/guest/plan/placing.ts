// A guest's piece on its way to being an answer.
import { clamp, onMap } from '@/components/guest/map/viewpoint'
import type { MapPair, MapPoint, PlacedPiece } from '@/lib/protocol/answer'
import type { Footprint, PreviewResponse } from '@/lib/protocol/plan-view'
import type { PieceView } from '@/lib/protocol/question-view'
import type { MapExtent } from './camera'

/** For a piece whose shape only the server knows. */
const SKETCH_RADIUS_M = 8
/** What a window spans when a piece is placed: a few blocks, or several times the piece. */
const SPAN = { leastM: 320, lineM: 700, mostLineM: 1400, pieces: 3 }

/** With a second point, it is a line. */
export function placedAt(piece: string, at: MapPoint, end?: MapPoint): PlacedPiece {
  const pair = ({ u, v }: MapPoint): MapPair => [onMap(u), onMap(v)]
  return end ? { piece, line: [pair(at), pair(end)] } : { piece, u: onMap(at.u), v: onMap(at.v) }
}

/** Its point, or the two ends of its line. */
export function endsOf(placed: PlacedPiece): [MapPoint, MapPoint?] {
  if (!('line' in placed)) return [{ u: placed.u, v: placed.v }]
  const [[u, v], end] = placed.line
  return [
    { u, v },
    { u: end[0], v: end[1] },
  ]
}

export function placesOf(placed: PlacedPiece | null): MapPoint[] {
  return placed ? endsOf(placed).filter((end) => end !== undefined) : []
}

export function withEndAt(placed: PlacedPiece, index: number, point: MapPoint): PlacedPiece {
  const [first, last] = endsOf(placed)
  return index === 0 ? placedAt(placed.piece, point, last) : placedAt(placed.piece, first, point)
}

export function isSamePlacing(a?: PlacedPiece | null, b?: PlacedPiece | null): boolean {
  return (
    !!a && !!b && a.piece === b.piece && JSON.stringify(endsOf(a)) === JSON.stringify(endsOf(b))
  )
}

export function lengthOf(placed: PlacedPiece, { widthM, heightM }: MapExtent): number {
  const [first, last = first] = endsOf(placed)
  return Math.hypot((last.u - first.u) * widthM, (last.v - first.v) * heightM)
}

export function middleOfPlaced(placed: PlacedPiece): MapPoint {
  const [first, last = first] = endsOf(placed)
  return { u: (first.u + last.u) / 2, v: (first.v + last.v) / 2 }
}

/** Which ninth of the map it is in, row by row from 0. */
export function regionOf({ u, v }: MapPoint): number {
  const third = (share: number): number => clamp(Math.floor(3 * share), 0, 2)
  return 3 * third(v) + third(u)
}

export function spanFor({ change, onLine, longestM }: PieceView): number {
  if (onLine) return clamp(longestM ? 2.2 * longestM : SPAN.lineM, SPAN.leastM, SPAN.mostLineM)
  const sizeM = Math.max(2 * (change.radiusM ?? 0), change.widthM ?? 0)
  return Math.max(SPAN.leastM, SPAN.pieces * sizeM)
}

/**
 * The footprint as far as the phone can tell by itself. A building turns to its street, which only
 * the server knows, so it keeps the turn of an `earlier` preview while it is dragged.
 */
export function sketchOf(
  { id, change }: PieceView,
  placed: PlacedPiece,
  map: MapExtent,
  earlier?: PreviewResponse | null,
): Footprint {
  const { kind, radiusM = SKETCH_RADIUS_M, widthM, depthM, heading = 90 } = change
  const { u, v } = middleOfPlaced(placed)
  const middle = { id, kind, u, v }
  if ('line' in placed) return { ...middle, line: placed.line }
  if (!widthM || !depthM) return { ...middle, radiusM }

  const last = earlier?.value?.piece === id ? earlier.footprint : undefined
  if (last?.outline) {
    return { ...middle, outline: last.outline.map(([a, b]) => [a - last.u + u, b - last.v + v]) }
  }
  const angle = (heading * Math.PI) / 180
  const [east, south] = [Math.sin(angle), -Math.cos(angle)]
  const corner = (along: number, across: number): MapPair => [
    u + (along * widthM * east - across * depthM * south) / 2 / map.widthM,
    v + (along * widthM * south + across * depthM * east) / 2 / map.heightM,
  ]
  return { ...middle, outline: [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)] }
}
