import type { MapElevation } from '@/lib/city/terrain/posts'
import { counted } from '@/lib/city/wording'
import { boxHolds, cornersOf } from '@/lib/geometry/box'
import { crossing, joinLines, lineLength, samePlace, type Polyline } from '@/lib/geometry/line'
import { at, lowest, pairs, sortedBy, times } from '@/lib/geometry/lists'
import { subtract } from '@/lib/geometry/overlay'
import { distance, moved, type PlanePoint } from '@/lib/geometry/point'
import { edges, ringArea, toPolygon, type Polygon, type Ring } from '@/lib/geometry/polygon'
import { edgesOf, type MapFrame } from './map-frame'

/** A coastline that stops farther from the edge than this share of the map is worth a warning. */
const LOOSE_END_SHARE = 0.02
/** An elevation model has its coast at this height. */
const COAST_M = 1.5
const TRACE = { shortestStepM: 10, headings: 24, mostSteps: 2000 }

/** A place on the map's edge, and how many sides clockwise from the north-west corner it lies. */
interface EdgePlace {
  at: PlanePoint
  turn: number
}

interface Shore {
  line: Polyline
  start: EdgePlace
  end: EdgePlace
}

/**
 * OpenStreetMap has no polygons for the sea, only coastlines with the water on their right. This
 * closes them along the edge of the map.
 */
export function seaWithin(
  frame: MapFrame,
  coastlines: readonly Polyline[],
  model?: MapElevation,
): { polygons: Polygon[]; warnings: string[] } {
  const lines = joinLines(coastlines, false)
  const isClosed = (line: Polyline): boolean => samePlace(line[0], line.at(-1))
  const islands = lines
    .filter((line) => isClosed(line) && ringArea(line) < 0)
    .map((line) => toPolygon([line]))
    .filter((island) => island !== undefined)
  const open = bridgeGaps(
    frame,
    lines.filter((line) => !isClosed(line)),
  )
  const loose = open
    .flatMap((line) => [at(line, 0), at(line, -1)])
    .filter((end) => toEdge(frame, end) > frame.widthM * LOOSE_END_SHARE)
  const shores = open
    .map((line) => {
      if (!model) return line
      const onward = traceOn(line, 1, frame, model)
      return traceOn(onward.toReversed(), -1, frame, model).toReversed()
    })
    .map((line) => ({
      line,
      start: nearestEdge(frame, at(line, 0)),
      end: nearestEdge(frame, at(line, -1)),
    }))

  const rings = closeShores(frame, inOrder(shores))
  if (rings.length === 0 && islands.length > 0) rings.push(cornersOf(edgesOf(frame)))
  const warning =
    `The coastline stops short of the map's edge in ${counted(loose.length, 'place')}, so the ` +
    'shore is guessed from there on. A larger extract has the real one.'
  return {
    polygons: rings
      .map((ring) => toPolygon([ring]))
      .flatMap((sea) => (sea ? subtract(sea, islands) : [])),
    warnings: loose.length > 0 ? [warning] : [],
  }
}

function closeShores(frame: MapFrame, shores: readonly Shore[]): Ring[] {
  const corners = cornersOf(edgesOf(frame))
  const left = new Set(shores)
  const rings: Ring[] = []
  for (let shore of left) {
    const pieces: PlanePoint[][] = []
    while (left.delete(shore)) {
      const { start, line, end } = shore
      const ahead = (other: Shore): number => (other.start.turn - end.turn + 4) % 4
      shore = shores.reduce((best, other) => (ahead(other) < ahead(best) ? other : best))
      const passed = [...corners, ...corners].slice(
        Math.ceil(end.turn),
        Math.ceil(end.turn + ahead(shore)),
      )
      pieces.push([start.at], line, [end.at], passed)
    }
    rings.push(pieces.flat())
  }
  return rings
}

function nearestEdge({ widthM, heightM }: MapFrame, point: PlanePoint): EdgePlace {
  const [x, z] = point
  const places: EdgePlace[] = [
    { at: [x, -heightM / 2], turn: 0.5 + x / widthM },
    { at: [widthM / 2, z], turn: 1.5 + z / heightM },
    { at: [x, heightM / 2], turn: 2.5 - x / widthM },
    { at: [-widthM / 2, z], turn: 3.5 - z / heightM },
  ]
  return places.reduce((best, next) =>
    distance(next.at, point) < distance(best.at, point) ? next : best,
  )
}

function toEdge(frame: MapFrame, point: PlanePoint): number {
  const isOnMap = boxHolds(edgesOf(frame), point)
  return isOnMap ? distance(point, nearestEdge(frame, point).at) : 0
}

/** Where an extract lacks a piece of the coast, the line goes straight on to the next piece. */
function bridgeGaps(frame: MapFrame, lines: readonly Polyline[]): Polyline[] {
  const gaps = lines.flatMap((line): Polyline[] => {
    const end = at(line, -1)
    const start = lowest(lines, (other) =>
      other === line ? Infinity : distance(end, at(other, 0)),
    )[0]
    if (!start || start === line[0]) return []
    const isNearer = distance(end, start) < Math.min(toEdge(frame, end), toEdge(frame, start))
    return isNearer ? [[end, start]] : []
  })
  const firstToEach = gaps.filter((gap) => gaps.find(([, start]) => start === gap[1]) === gap)
  return joinLines([...lines, ...firstToEach], false)
}

/** Carries a coastline on to the map's edge along the model's coast. `side` is 1 with the sea on its right. */
function traceOn(line: Polyline, side: 1 | -1, frame: MapFrame, model: MapElevation): Polyline {
  const step = Math.max(TRACE.shortestStepM, model.cellM / 2)
  if (toEdge(frame, at(line, -1)) < step) return line
  const isSea = (point: PlanePoint): boolean => model.heightAt(...point) < COAST_M
  const traced = [...line]
  while (traced.length < line.length + TRACE.mostSteps) {
    const [before, end] = [at(traced, -2), at(traced, -1)]
    if (toEdge(frame, end) === 0) return traced
    // The mapped shore and the model's may be some steps apart, so the search widens.
    const next = [1, 2, 4, 8]
      .flatMap((reach) => {
        const back = Math.atan2(before[1] - end[1], before[0] - end[0])
        const around = times(TRACE.headings, (turn) => {
          const angle = back + (side * 2 * Math.PI * (turn + 0.5)) / TRACE.headings
          return moved(end, [Math.cos(angle), Math.sin(angle)], reach * step)
        })
        return pairs(around)
          .filter(([a, b]) => !isSea(a) && isSea(b))
          .map(([land]) => land)
      })
      .find(
        (point) => !pairs(traced.slice(0, -1)).some((segment) => crossing(segment, [end, point])),
      )
    if (!next) break
    traced.push(next)
  }
  return line
}

/**
 * Round the edge, the coast must come and go by turns, or the sea would cover the land. Scraps that
 * break that order are left out, shortest first.
 */
function inOrder(shores: readonly Shore[]): Shore[] {
  const kept = sortedBy(shores, ({ line }) => -lineLength(line))
  const takesTurns = (): boolean => {
    const ends = kept.flatMap(({ start, end }) => [
      { turn: start.turn, isStart: true },
      { turn: end.turn, isStart: false },
    ])
    return edges(sortedBy(ends, ({ turn }) => turn)).every(([a, b]) => a.isStart !== b.isStart)
  }
  while (!takesTurns()) kept.pop()
  return kept
}
