import { cornersOf } from '@/lib/city/geometry/box'
import { joinLines, samePlace, type Line } from '@/lib/city/geometry/line'
import { subtract } from '@/lib/city/geometry/overlay'
import { distance, type Point } from '@/lib/city/geometry/point'
import { toPolygon, type Polygon } from '@/lib/city/geometry/polygon'
import { ringArea, type Ring } from '@/lib/city/geometry/ring'
import { edgesOf, type MapFrame } from './map-frame'

/** A place on the map's edge, and how many sides clockwise from the north-west corner it lies. */
interface EdgePlace {
  at: Point
  turn: number
}

interface Shore {
  line: Line
  start: EdgePlace
  end: EdgePlace
}

/**
 * OpenStreetMap has no polygons for the sea, only coastlines with the water on their right. This
 * closes them along the edge of the map.
 */
export function seaWithin(frame: MapFrame, coastlines: readonly Line[]): Polygon[] {
  const lines = joinLines(coastlines, false)
  const isClosed = (line: Line): boolean => samePlace(line[0], line.at(-1))
  const islands = lines
    .filter((line) => isClosed(line) && ringArea(line) < 0)
    .map((line) => toPolygon([line]))
    .filter((island) => island !== undefined)
  const shores = lines
    .filter((line) => !isClosed(line))
    .map((line) => ({
      line,
      start: nearestEdge(frame, line[0] as Point),
      end: nearestEdge(frame, line.at(-1) as Point),
    }))

  const rings = closeShores(frame, shores)
  if (rings.length === 0 && islands.length > 0) rings.push(cornersOf(edgesOf(frame)))
  return rings
    .map((ring) => toPolygon([ring]))
    .flatMap((sea) => (sea ? subtract(sea, islands) : []))
}

function closeShores(frame: MapFrame, shores: readonly Shore[]): Ring[] {
  const corners = cornersOf(edgesOf(frame))
  const left = new Set(shores)
  const rings: Ring[] = []
  for (let shore of left) {
    const pieces: Point[][] = []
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

function nearestEdge({ widthM, heightM }: MapFrame, point: Point): EdgePlace {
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
