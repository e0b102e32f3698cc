import { alongside, curveThrough } from '@/lib/city/town/drafting/figures'
import {
  edgesOf,
  facesOf,
  lineOf,
  withoutDeadEnds,
  type GraphEdge,
} from '@/lib/city/town/drafting/planar-graph'
import { plantRow } from '@/lib/city/town/greenery'
import { MAP_BOX, marginOf } from '@/lib/city/town/map-box'
import type { PointDistortion } from '@/lib/city/town/random'
import type { TownSite } from '@/lib/city/town/site'
import { lineLength, stationsAlong, type Polyline } from '@/lib/geometry/line'
import { at, runs } from '@/lib/geometry/lists'
import { between, direction, moved, quarterTurn } from '@/lib/geometry/point'
import { closed, edges, type Ring } from '@/lib/geometry/polygon'
import type { TownBlock } from './block'
import { MAIN_STREETS, RAILWAY, STREETS, type Street } from './street-plan'
import type { Waters } from './water'

export interface Framework {
  streets: Street[]
  railway: Polyline
  /** The land between main streets, water and the railway. */
  sectors: TownBlock[]
}

/** Anything that divides the land. */
interface Border {
  line: Polyline
  setback: number
  street?: Street
}

const CURVE_STEP_M = 32
const SETBACK_M = { mapEdge: 0.5, shore: 2, railway: 15 }
const QUAY_NAMES = ['Norra kajen', 'Södra kajen']
/** The quays run between the outermost bridges within these bounds. */
const QUAY_REACH_M = { west: -790, east: 470 }
/** Along a piece of street and just past its ends, which catches stubs that end on the shore. */
const PROBES = [-0.01, 0.5, 1.01]
const ON_EDGE_M = 0.01

function plannedStreets(waters: Waters, vary: PointDistortion): Street[] {
  const quays = waters.quays.map((line, index) => ({
    name: at(QUAY_NAMES, index),
    type: STREETS.quay,
    line: line.filter(([x]) => x > QUAY_REACH_M.west && x < QUAY_REACH_M.east),
  }))
  const streets = MAIN_STREETS.map(({ through, straight, ...street }) => ({
    ...street,
    line: straight ? through.map(vary) : curveThrough(through.map(vary), CURVE_STEP_M),
  }))
  return [...streets, ...quays]
}

/** The map's edge already borders the water where that runs off the map. */
function shoreBorders(waters: Waters): Border[] {
  return waters.shores
    .flatMap(edges)
    .filter(([from, to]) => marginOf(between(from, to, 0.5)) > ON_EDGE_M)
    .map((line) => ({ line, setback: SETBACK_M.shore }))
}

function isDry(site: TownSite, face: GraphEdge<Border>[]): boolean {
  const { from, to } = at(face, 0)
  return !site.isWater(moved(between(from, to, 0.5), quarterTurn(direction(from, to)), ON_EDGE_M))
}

/** Lays the planned streets and the railway over the land, and finds the sectors between them. */
export function layFramework(site: TownSite, waters: Waters, vary: PointDistortion): Framework {
  const railway = { line: curveThrough(RAILWAY, CURVE_STEP_M), setback: SETBACK_M.railway }
  const borders: Border[] = [
    { line: closed(MAP_BOX), setback: SETBACK_M.mapEdge },
    railway,
    ...shoreBorders(waters),
    ...plannedStreets(waters, vary).map((street) => ({
      line: street.line,
      setback: street.type.setback,
      street,
    })),
  ]
  const canStand = ({ from, to, source: { street } }: GraphEdge<Border>): boolean => {
    const reachesWater = PROBES.some((share) => site.isWater(between(from, to, share)))
    const wouldDrown = street && !street.bridge && reachesWater
    return marginOf(between(from, to, 0.5)) > -ON_EDGE_M && !wouldDrown
  }
  const edges = withoutDeadEnds(edgesOf(borders).filter(canStand))

  const streets = runs(edges, (a, b) => a.source === b.source && a.to === b.from).flatMap((run) => {
    const { street } = at(run, 0).source
    return street ? [{ ...street, line: lineOf(run) }] : []
  })
  const sectors = facesOf(edges)
    .filter((face) => isDry(site, face))
    .map((face) =>
      face.map(({ from, source }) => ({
        from,
        setback: source.setback,
        isStreet: source.street !== undefined,
      })),
    )
  return { streets, sectors, railway: lineOf(edges.filter(({ source }) => source === railway)) }
}

type StreetEdge = GraphEdge<{ line: Polyline; street?: Street }>

/** Spans shorter than this cross the moat, and have no name of their own. */
const RIVER_SPAN_M = 40
const LAMP_SPACING_M = 28

/** Draws streets with a shared point at every junction, and a bridge wherever one is over water. */
export function drawStreets(site: TownSite, streets: Street[], shores: Ring[]): void {
  const pieces: StreetEdge[] = edgesOf([
    ...streets.map((street) => ({ line: street.line, street })),
    ...shores.map((shore) => ({ line: closed(shore) })),
  ])
  const wet = new Set(pieces.filter(({ from, to }) => site.isWater(between(from, to, 0.5))))

  for (const run of runs(pieces, (a, b) => a.source === b.source && wet.has(a) === wet.has(b))) {
    const { street } = at(run, 0).source
    if (!street) continue
    const { type, name, bridge } = street
    const line = lineOf(run)
    const spanName = lineLength(line) > RIVER_SPAN_M ? bridge : name
    const span = wet.has(at(run, 0)) ? { bridge: 'yes', layer: 1, name: spanName } : {}
    const pavement = wet.has(at(run, 0)) ? {} : { 'sidewalk:width': type.pavement }
    site.addLine(line, { ...type.tags, width: type.width, name, ...span, ...pavement })
    site.takeLine(line, type.width)
  }
}

/** Lines the main streets with lamps, and the grand ones with trees. */
export function furnishStreets(site: TownSite, streets: Street[]): void {
  for (const { line, type } of streets) {
    for (const side of [1, -1]) {
      if (type.treesAt) plantRow(site, line, side * type.treesAt)
      const kerb = alongside(line, (side * type.width) / 2)
      for (const { point } of stationsAlong(kerb, LAMP_SPACING_M)) {
        if (marginOf(point) > 0) site.addPoint(point, { highway: 'street_lamp' })
      }
    }
  }
}
