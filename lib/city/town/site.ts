import type { Feature, Geometry } from 'geojson'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { hullsOverlap } from '@/lib/geometry/hull'
import type { Polyline } from '@/lib/geometry/line'
import { at, pairs, steps, times } from '@/lib/geometry/lists'
import { moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import {
  closed,
  contains,
  extent,
  ringContains,
  type Polygon,
  type Ring,
} from '@/lib/geometry/polygon'
import { band, rectangle } from './drafting/figures'
import { frameAt, heading, shifted, type LocalFrame } from './drafting/frame'
import { marginOf, toPosition } from './map-box'
import type { TownRandom } from './random'

/** OpenStreetMap tags. Numbers are written as text, and undefined values are left out. */
export type TownTags = Record<string, string | number | undefined>

/** Neighbours may share a wall. */
const TOUCHING_M = 0.02
const SHORE_WIDTH_M = 2

function propertiesOf(tags: TownTags): Record<string, string> {
  const properties: Record<string, string> = {}
  for (const [key, value] of Object.entries(tags)) {
    if (value === undefined) continue
    properties[key] = typeof value === 'number' ? String(Math.round(value * 10) / 10) : value
  }
  return properties
}

/** The town so far: the features drawn, and the ground that they have taken. */
export class TownSite {
  readonly features: Feature[] = []
  readonly shores: Ring[] = []
  readonly #taken = new BoxIndex<Ring>([], boxAround)
  readonly #waters = new BoxIndex<Polygon>([], ([outline]) => boxAround(outline))

  constructor(readonly random: TownRandom) {}

  addPoint(point: PlanePoint, tags: TownTags): void {
    this.#add({ type: 'Point', coordinates: toPosition(point) }, tags)
  }

  addLine(line: Polyline, tags: TownTags): void {
    this.#add({ type: 'LineString', coordinates: line.map(toPosition) }, tags)
  }

  addArea(area: Polygon, tags: TownTags): void {
    const coordinates = area.map((ring) => closed(ring).map(toPosition))
    this.#add({ type: 'Polygon', coordinates }, tags)
  }

  addWater(area: Polygon, tags: TownTags): void {
    this.addArea(area, { natural: 'water', ...tags })
    this.#waters.add(area)
    this.shores.push(...area)
    for (const shore of area) this.takeLine(closed(shore), SHORE_WIDTH_M)
  }

  take(convex: Ring): void {
    this.#taken.add(convex)
  }

  takeLine(line: Polyline, width: number): void {
    for (const segment of pairs(line)) this.take(band(segment, width))
  }

  isWater(point: PlanePoint): boolean {
    return this.#waters.near([point]).some((area) => contains(area, point))
  }

  /** Whether a shape is on dry land that nothing has taken. */
  isFree(convex: Ring): boolean {
    return this.#isClear(convex) && !this.isWater(at(convex, 0))
  }

  isOpenWater(convex: Ring): boolean {
    return this.#isClear(convex) && this.isWater(at(convex, 0))
  }

  /** Takes the ground under a shape if it is free, and says whether it was. */
  claim(convex: Ring): boolean {
    const isFree = this.isFree(convex)
    if (isFree) this.take(convex)
    return isFree
  }

  /** Shores are taken ground, so a clear shape is wholly wet or wholly dry. */
  #isClear(convex: Ring): boolean {
    return (
      convex.every((point) => marginOf(point) > 0) &&
      !this.#taken.near(convex).some((other) => hullsOverlap(convex, other, TOUCHING_M))
    )
  }

  #add(geometry: Geometry, tags: TownTags): void {
    this.features.push({ type: 'Feature', geometry, properties: propertiesOf(tags) })
  }
}

export type FootprintSize = readonly [length: number, width: number]

/** Frames on a lattice over a plot, row by row, for things that stand free of the street. */
export function latticeOver(
  plot: Ring,
  forward: PlanePoint,
  along: number,
  across: number,
): LocalFrame[] {
  const centred = ([low, high]: [number, number], step: number): number[] => {
    const count = Math.max(1, Math.round((high - low) / step))
    const first = (low + high - (count - 1) * step) / 2
    return steps(first, first + (count - 0.5) * step, step)
  }
  const map = frameAt([0, 0], forward)
  return centred(extent(plot, quarterTurn(forward)), across).flatMap((y) =>
    centred(extent(plot, forward), along).map((x) => frameAt(map(x, y), forward)),
  )
}

export function fits(site: TownSite, plot: Ring, footprint: Ring): boolean {
  return footprint.every((corner) => ringContains(plot, corner)) && site.isFree(footprint)
}

const GOLDEN_ANGLE = 137.5
/** Ever larger shifts in a sunflower spiral, out to about 45 metres. */
const NUDGES = times(320, (turn) => moved([0, 0], heading(turn * GOLDEN_ANGLE), 2.5 * turn ** 0.5))

/** The frame nearest to a wanted one that has a free rectangle round its origin. */
export function findRoom(
  site: TownSite,
  plot: Ring,
  wanted: LocalFrame,
  size: FootprintSize,
): LocalFrame | undefined {
  const nudge = NUDGES.find((shift) => fits(site, plot, rectangle(wanted, shift, ...size)))
  return nudge && shifted(wanted, nudge)
}
