// Streets and areas as shapes whose distance fields the GPU draws, each keeping the greatest value.
import {
  distanceToLine,
  shorten,
  withoutRepeats,
  type Polyline,
  type Station,
} from '@/lib/geometry/line'
import { at, pairs, sortedBy } from '@/lib/geometry/lists'
import {
  cross,
  direction,
  distance,
  dot,
  minus,
  moved,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { closed, triangulate } from '@/lib/geometry/polygon'
import type { StreetArea, StreetWay } from '@/lib/protocol/street-map'
import { clearanceOf, cornerWith, type Arm, type WayNode } from './junctions'
import { TriangleList } from './triangle-list'

/**
 * A `shape` is a place along and across a segment, its length, and -1 to turn it inside out.
 * `limit` is how far a place lies before a square end.
 */
export const OUTLINE_LAYOUT = { position: 2, shape: 4, radii: 4, limit: 1 }

/** What lies in the four channels of the first sheet, and in the first three of the second. */
const EDGES = ['road', 'pavement', 'water', 'green'] as const
const SURFACES = ['cobbles', 'gravel', 'asphalt'] as const
type Cover = (typeof EDGES)[number] | (typeof SURFACES)[number]
/** How far from a line each cover reaches. */
type Radii = Partial<Record<Cover, number>>

export interface StreetOutline {
  edges: TriangleList
  surfaces: TriangleList
}

/** In texels: how far past its edge a shape's distance is drawn. */
export const FIELD_REACH = 4
/** A field is flat inside an area, so its edge must lie a little outside to be sharp. */
const AREA_GROWTH_M = 0.55
/** How far a square end reaches on, so that no seam shows where the next way starts. */
const OVERLAP_M = 1.5
const NOWHERE = -99
const KERB_RADIUS_M = { street: 4, service: 1.5 }

const AREA_COVERS: Record<StreetArea['kind'], Cover> = {
  green: 'green',
  water: 'water',
  sand: 'gravel',
  asphalt: 'asphalt',
  square: 'pavement',
  pier: 'pavement',
}

export function outlineOfArea({ kind, polygon }: StreetArea, texelM: number): StreetOutline {
  const pen = new OutlinePen(texelM)
  const radii = { [AREA_COVERS[kind]]: AREA_GROWTH_M }
  for (const triangle of triangulate(polygon)) pen.fill(triangle, radii, () => [0, 0, 0, 1])
  for (const ring of polygon) pen.stroke(closed(ring), radii)
  return pen
}

/** `lines` are the stretches of the way to draw. With `nodes`, a road's kerbs curve round its corners. */
export function outlineOfWay(
  way: StreetWay,
  lines: readonly Polyline[],
  nodes: readonly WayNode[],
  { texelM, isOnDecks }: { texelM: number; isOnDecks: boolean },
): StreetOutline {
  const pen = new OutlinePen(texelM)
  const radii = radiiOf(way)
  const meetsBridge = (end: PlanePoint): boolean =>
    !!way.heights ||
    nodes.some(({ point, roads }) => point === end && roads.some((arm) => arm.way.heights))
  for (const line of lines) {
    // A round end would spill into the water under the bridge.
    const ends = [line, line.toReversed()]
      .filter((each) => !isOnDecks && meetsBridge(at(each, -1)))
      .map((each) => ({ point: at(each, -1), forward: direction(at(each, -2), at(each, -1)) }))
    pen.stroke(withinJunctions(way, line, nodes), radii, ends)
  }
  for (const { point, roads } of nodes) {
    if (roads.length < 3) continue
    for (const arm of roads) {
      const next = arm.way === way && cornerWith(arm, roads)
      if (next) pen.roundCorner(point, arm, next)
    }
  }
  return pen
}

function radiiOf({ kind, widthM, pavementM, traffic, surface }: StreetWay): Radii {
  const half = widthM / 2
  const isCobbled = surface === 'cobbles' || (traffic && surface === 'paving')
  const cobbles = isCobbled ? half + 0.1 : undefined
  if (kind === 'rail') return { asphalt: half }
  if (kind === 'tram') return { road: half }
  if (surface === 'gravel') return { gravel: half }
  if (traffic) return { road: half, pavement: pavementM && half + pavementM, cobbles }
  return kind === 'path' && surface === 'asphalt' ? { asphalt: half } : { pavement: half, cobbles }
}

/** The round end of a wide road would bulge out behind a narrow one that it ends on. */
function withinJunctions(way: StreetWay, line: Polyline, nodes: readonly WayNode[]): Polyline {
  const trimEnd = (whole: Polyline): Polyline => {
    const node = nodes.find(({ point }) => point === at(whole, -1))
    const own = node?.roads.filter((arm) => arm.way === way) ?? []
    if (!node || own.length !== 1 || node.roads.length < 3) return whole
    const others = node.roads.filter((arm) => arm.way !== way)
    if (!others.every((other) => clearanceOf(at(own, 0), [other]) > 0)) return whole
    const excess = (way.widthM - Math.max(...others.map((arm) => arm.way.widthM))) / 2
    const trimmed = excess > 0 ? shorten(whole, excess) : whole
    return trimmed.length > 1 ? trimmed : whole
  }
  return trimEnd(trimEnd(line).toReversed())
}

class OutlinePen implements StreetOutline {
  readonly edges = new TriangleList()
  readonly surfaces = new TriangleList()

  constructor(private readonly texelM: number) {}

  stroke(line: Polyline, radii: Radii, squareEnds: readonly Station[] = []): void {
    const widest = Math.max(...Object.values(radii).map((radius) => radius ?? 0))
    const reach = widest + this.texelM * FIELD_REACH
    for (const [from, to] of pairs(withoutRepeats(line))) {
      const [length, forward] = [distance(from, to), direction(from, to)]
      const [start, end] = [-reach, length + reach]
      // prettier-ignore
      const places: PlanePoint[] = [[start, -reach], [end, -reach], [end, reach], [start, reach]]
      const corners = places.map(([along, across]) =>
        moved(moved(from, forward, along), quarterTurn(forward), across),
      )
      const away = ({ point }: Station): number => distanceToLine([from, to], point)
      const [stop] = sortedBy(squareEnds, away).filter((each) => away(each) < reach)
      const limitAt = (corner: PlanePoint): number =>
        stop ? dot(minus(stop.point, corner), stop.forward) + OVERLAP_M : -NOWHERE
      this.fill(corners, radii, (_, index) => [...at(places, index), length, 1], limitAt)
    }
  }

  /** Fills the corner between two roads, up to a circle that touches both kerbs. */
  roundCorner(node: PlanePoint, first: Arm, second: Arm): void {
    const ways = [first.way, second.way]
    if (ways.some(({ surface }) => surface === 'gravel')) return
    const sine = cross(first.heading, second.heading)
    const isMinor = ways.some(({ kind }) => kind === 'service')
    const radius = KERB_RADIUS_M[isMinor ? 'service' : 'street'] * sine * sine
    const centre = moved(
      moved(node, first.heading, (second.way.widthM / 2 + radius) / sine),
      second.heading,
      (first.way.widthM / 2 + radius) / sine,
    )
    const footOn = ({ heading }: Arm): PlanePoint =>
      moved(node, heading, dot(minus(centre, node), heading))
    const pavementM = Math.min(...ways.map((way) => way.pavementM ?? NOWHERE))
    const isCobbled = ways.some(({ surface }) => surface === 'cobbles')
    const radii = { road: -radius, pavement: pavementM - radius }
    this.fill(
      [centre, footOn(first), node, footOn(second)],
      isCobbled && ways.every(({ surface }) => surface)
        ? { ...radii, cobbles: 0.1 - radius }
        : radii,
      (corner) => [...minus(corner, centre), 0, -1],
    )
  }

  fill(
    corners: readonly PlanePoint[],
    radii: Radii,
    shapeAt: (corner: PlanePoint, index: number) => number[],
    limitAt: (corner: PlanePoint) => number = () => -NOWHERE,
  ): void {
    const draw = (list: TriangleList, covers: readonly (Cover | undefined)[]): void => {
      const values = covers.map((cover) => (cover && radii[cover]) ?? NOWHERE)
      if (values.every((value) => value === NOWHERE)) return
      list.fan(
        corners.map((corner, index) => [
          ...corner,
          ...shapeAt(corner, index),
          ...values,
          limitAt(corner),
        ]),
      )
    }
    draw(this.edges, EDGES)
    draw(this.surfaces, [...SURFACES, undefined])
  }
}
