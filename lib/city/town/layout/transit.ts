import { roofed } from '@/lib/city/town/buildings'
import { alongside, rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { marginOf } from '@/lib/city/town/map-box'
import type { TownSite } from '@/lib/city/town/site'
import { nearestStation, stationsAlong, type Polyline } from '@/lib/geometry/line'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { Framework } from './main-streets'

const TRACK_GAP_M = 4.6
const RAIL_BED_M = 24
const STATION = { name: 'Centralstationen', near: [40, 655] satisfies PlanePoint }
/** The middle pair of tracks runs through; the sidings lie within these bounds. */
const SIDINGS_M = { west: -520, east: 620 }

/** The western suburbs and the outer docks are left without a stop on purpose. */
const TRAM_STREETS = ['Esplanaden', 'Stationsgatan']
const BUS_STREETS = [
  'Storgatan',
  'Östra allén',
  'Norrleden',
  'Järnvägsgatan',
  'Västra allén',
  'Åsvägen',
  'Söderleden',
]
const BUS_TERMINUS_X = -800
const STOP = { spacing: 110, leastGap: 270 }
const FERRY_STOPS: { name: string; point: PlanePoint }[] = [
  { name: 'Skeppsbron', point: [120, -190] },
  { name: 'Färjeterminalen', point: [800, -300] },
]

export function layRailway(site: TownSite, railway: Polyline): void {
  const onMap = (line: Polyline): Polyline => line.filter((point) => marginOf(point) > 0)
  const yard = railway.filter(([x]) => x > SIDINGS_M.west && x < SIDINGS_M.east)
  for (const side of [1, -1]) {
    const taper = (point: PlanePoint): number => Math.min(1, marginOf(point) / TRACK_GAP_M)
    const track = alongside(railway, (point) => (side * taper(point) * TRACK_GAP_M) / 2)
    site.addLine(track, { railway: 'rail' })
    site.addLine(alongside(yard, side * TRACK_GAP_M * 1.5), { railway: 'rail', service: 'siding' })
  }
  const bed = [-1, 1].map((side) => onMap(alongside(railway, (side * RAIL_BED_M) / 2)))
  site.addArea([bed.flatMap((edge, index) => (index ? edge.reverse() : edge))], {
    landuse: 'railway',
  })
  site.takeLine(railway, RAIL_BED_M)
  site.addPoint(nearestStation(railway, STATION.near).point, {
    railway: 'station',
    name: STATION.name,
  })
}

/** Trams round the ring, buses on a few main streets, and ferries. */
export function layLocalTransit(site: TownSite, { streets }: Framework): void {
  const linesOf = (names: string[]): Polyline[] =>
    streets.filter(({ name }) => name && names.includes(name)).map(({ line }) => line)
  const stops: PlanePoint[] = []
  const placeStops = (line: Polyline, tags: Record<string, string>): void => {
    for (const { point } of stationsAlong(line, STOP.spacing)) {
      const isCrowded = stops.some((stop) => distance(stop, point) < STOP.leastGap)
      if (isCrowded || site.isWater(point) || point[0] < BUS_TERMINUS_X) continue
      stops.push(point)
      site.addPoint(point, tags)
    }
  }

  for (const line of linesOf(TRAM_STREETS)) {
    site.addLine(line, { railway: 'tram' })
    placeStops(line, { railway: 'tram_stop' })
  }
  for (const line of linesOf(BUS_STREETS)) placeStops(line, { highway: 'bus_stop' })
  for (const { name, point } of FERRY_STOPS)
    site.addPoint(point, { amenity: 'ferry_terminal', name })
}

const SHED = { length: 160, span: 12, base: 8, eaves: 11, rise: 5 }

/** A double roof over the platforms, open at the sides. */
export function buildTrainShed(site: TownSite, railway: Polyline): void {
  const { point, forward } = nearestStation(railway, STATION.near)
  const { length, span, base, eaves, rise } = SHED
  for (const side of [1, -1]) {
    const aisle = rectangle(frameAt(point, forward), [0, (side * span) / 2], length, span)
    site.addArea([aisle], { building: 'roof', ...roofed('gabled', eaves, rise, base) })
  }
}
