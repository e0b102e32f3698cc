import type { Feature, Geometry } from 'geojson'
import { boxAround, BoxIndex } from '@/lib/city/geometry/box'
import { hullsOverlap } from '@/lib/city/geometry/hull'
import type { Line } from '@/lib/city/geometry/line'
import type { Point } from '@/lib/city/geometry/point'
import { contains, type Polygon } from '@/lib/city/geometry/polygon'
import { closed, type Ring } from '@/lib/city/geometry/ring'
import { at, pairs } from '@/lib/city/lists'
import { band } from './drafting/figures'
import { marginOf, toPosition } from './map-box'
import type { Random } from './random'

/** OpenStreetMap tags. Numbers are written as text, and undefined values are left out. */
export type Tags = Record<string, string | number | undefined>

/** Neighbours may share a wall. */
const TOUCHING_M = 0.02
const SHORE_WIDTH_M = 2

function propertiesOf(tags: Tags): Record<string, string> {
  const properties: Record<string, string> = {}
  for (const [key, value] of Object.entries(tags)) {
    if (value === undefined) continue
    properties[key] = typeof value === 'number' ? String(Math.round(value * 10) / 10) : value
  }
  return properties
}

/** The town so far: the features drawn, and the ground that they have taken. */
export class Site {
  readonly features: Feature[] = []
  readonly #taken = new BoxIndex<Ring>([], boxAround)
  readonly #waters = new BoxIndex<Polygon>([], ([outline]) => boxAround(outline))

  constructor(readonly random: Random) {}

  addPoint(point: Point, tags: Tags): void {
    this.#add({ type: 'Point', coordinates: toPosition(point) }, tags)
  }

  addLine(line: Line, tags: Tags): void {
    this.#add({ type: 'LineString', coordinates: line.map(toPosition) }, tags)
  }

  addArea(area: Polygon, tags: Tags): void {
    const coordinates = area.map((ring) => closed(ring).map(toPosition))
    this.#add({ type: 'Polygon', coordinates }, tags)
  }

  addWater(area: Polygon, tags: Tags): void {
    this.addArea(area, { natural: 'water', ...tags })
    this.#waters.add(area)
    for (const shore of area) this.takeLine(closed(shore), SHORE_WIDTH_M)
  }

  take(convex: Ring): void {
    this.#taken.add(convex)
  }

  takeLine(line: Line, width: number): void {
    for (const segment of pairs(line)) this.take(band(segment, width))
  }

  isWater(point: Point): boolean {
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

  #add(geometry: Geometry, tags: Tags): void {
    this.features.push({ type: 'Feature', geometry, properties: propertiesOf(tags) })
  }
}
