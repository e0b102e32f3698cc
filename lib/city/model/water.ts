import { cornersOf } from '@/lib/geometry/box'
import { joinLines, samePlace, stretches, subdivide, type Polyline } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import { subtract } from '@/lib/geometry/overlay'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import {
  coverTest,
  ribbon,
  ringArea,
  toPolygon,
  type Polygon,
  type Ring,
} from '@/lib/geometry/polygon'
import type { Water } from './city-model'
import { edgesOf, type MapFrame } from './map-frame'
import { surfacesOf, type Shape } from './shapes'
import { isSet, isUnderground, lookUp, parseLength, type FeatureTags } from './tags'

/** How wide a waterway is drawn where it has a centreline but no banks. */
const CHANNEL_WIDTHS: Record<string, number> = {
  river: 24,
  canal: 12,
  stream: 3,
  ditch: 1.5,
  drain: 1.5,
}
const EDGE_SHARE = 0.003
const RUNNING_WATER = ['river', 'canal', 'stream', 'ditch', 'drain', 'rapids', 'lock']

export function isWater(tags: FeatureTags): boolean {
  return isWaterBody(tags) || isCoastline(tags) || channelWidth(tags) !== undefined
}

export function findWater(
  shapes: readonly Shape[],
  frame: MapFrame,
): { waters: Water[]; waterways: Polyline[] } {
  const open = shapes.filter(({ tags }) => !isSet(tags, 'tunnel') && !isUnderground(tags))
  const coastlines = open
    .filter(({ tags }) => isCoastline(tags))
    .flatMap(({ lines, polygons }) => [
      ...lines,
      ...polygons.map(([island]) => [...island, ...island.slice(0, 1)].reverse()),
    ])
  const bodies: Water[] = [
    ...seaWithin(frame, coastlines).map((polygon) => ({
      polygon,
      isStill: true,
      body: 'sea' as const,
    })),
    ...open
      .filter(({ tags }) => isWaterBody(tags))
      .flatMap((shape) =>
        surfacesOf(shape).map((polygon) => ({
          polygon,
          isStill: isStill(shape.tags),
          body: bodyOf(shape.tags),
        })),
      ),
  ].map((water) => ({ ...water, polygon: runOffMap(water.polygon, frame) }))

  const centrelines = open.flatMap(({ tags, lines }) => {
    const width = channelWidth(tags)
    return width === undefined ? [] : lines.map((line) => ({ line, width }))
  })
  // Islands count as within the banks, because a centreline may be drawn straight across them.
  const hasBanks = coverTest(bodies.map(({ polygon: [outline] }) => [outline]))
  const channels = centrelines.flatMap(({ line, width }) => {
    const points = subdivide(line, Math.max(width, 8))
    // One point more at each end carries the channel into the water that it meets.
    const bare = stretches(points, (point) => !hasBanks(point), 1)
    return bare.map((stretch) => ribbon(stretch, width))
  })

  return {
    waters: [
      ...bodies,
      ...channels.map((polygon): Water => ({ polygon, isStill: false, body: 'river' })),
    ],
    waterways: centrelines.map(({ line }) => line),
  }
}

/** Water that was clipped just short of the map's edge would otherwise get a shore along it. */
function runOffMap([outline, ...islands]: Polygon, { widthM, heightM }: MapFrame): Polygon {
  const margin = widthM * EDGE_SHARE
  const push = (value: number, edge: number): number =>
    Math.abs(value) > edge - margin ? Math.sign(value) * (edge + margin) : value
  return [outline.map(([x, z]) => [push(x, widthM / 2), push(z, heightM / 2)]), ...islands]
}

function isWaterBody(tags: FeatureTags): boolean {
  return (
    ['water', 'bay'].includes(tags.get('natural') ?? '') ||
    ['riverbank', 'dock'].includes(tags.get('waterway') ?? '') ||
    ['reservoir', 'basin'].includes(tags.get('landuse') ?? '')
  )
}

function isCoastline(tags: FeatureTags): boolean {
  return tags.get('natural') === 'coastline'
}

/** Plain `natural=water` may well be a river, so only water that says otherwise is still. */
function isStill(tags: FeatureTags): boolean {
  const kind = tags.get('water')
  if (kind) return !RUNNING_WATER.includes(kind)
  return tags.get('natural') !== 'water' && tags.get('waterway') !== 'riverbank'
}

function bodyOf(tags: FeatureTags): Water['body'] {
  const kind = tags.get('water') ?? tags.get('waterway') ?? ''
  if (kind === 'sea' || kind === 'ocean') return 'sea'
  return kind === 'riverbank' || RUNNING_WATER.includes(kind) ? 'river' : undefined
}

function channelWidth(tags: FeatureTags): number | undefined {
  const usual = lookUp(CHANNEL_WIDTHS, tags.get('waterway'))
  return usual && clamp(parseLength(tags.get('width')) ?? usual, 1, 500)
}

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
function seaWithin(frame: MapFrame, coastlines: readonly Polyline[]): Polygon[] {
  const lines = joinLines(coastlines, false)
  const isClosed = (line: Polyline): boolean => samePlace(line[0], line.at(-1))
  const islands = lines
    .filter((line) => isClosed(line) && ringArea(line) < 0)
    .map((line) => toPolygon([line]))
    .filter((island) => island !== undefined)
  const shores = lines
    .filter((line) => !isClosed(line))
    .map((line) => ({
      line,
      start: nearestEdge(frame, line[0] as PlanePoint),
      end: nearestEdge(frame, line.at(-1) as PlanePoint),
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
