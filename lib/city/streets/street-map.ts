import type { AreaKind, CityModel, Deck, Way } from '@/lib/city/model/city-model'
import { fullWidth } from '@/lib/city/model/ways'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { nearestStation, subdivide, valueAlong, type Polyline } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { subtract } from '@/lib/geometry/overlay'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { area } from '@/lib/geometry/polygon'
import { pictureY } from '@/lib/protocol/city'
import { CityStreetMap, type StreetArea, type StreetWay } from '@/lib/protocol/street-map'

/** The other kinds say what land is used for, which has no edge that one could see. */
const AREAS: Partial<Record<AreaKind, StreetArea['kind']>> = {
  park: 'green',
  grass: 'green',
  garden: 'green',
  wood: 'green',
  pitch: 'green',
  sand: 'sand',
  plaza: 'square',
  parking: 'asphalt',
  roadway: 'asphalt',
  pier: 'pier',
}

/** A way follows the arch of a deck in steps of this length. */
const ARCH_STEP_M = 2.5

/** The text of a city's street map. */
export function encodeStreetMap(city: CityModel): string {
  return JSON.stringify(CityStreetMap.encode(streetMapOf(city)))
}

function streetMapOf(city: CityModel): CityStreetMap {
  const { terrain, ways, decks, lamps, waterways } = city
  const toY = (heightM: number): number => (terrain ? pictureY(terrain, heightM) : heightM)
  const arches = new BoxIndex(terrain ? [] : decks, ({ line, width }) => boxAround(line, width))
  return {
    ways: ways
      .filter(({ line }) => isLine(line))
      .map((way) => (way.isBridge || way.kind === 'tram' ? overArches(way, arches) : way))
      // Over flat ground an elevated railway has no deck, and must not be laid across the streets.
      .filter(({ kind, isBridge, heights }) => kind !== 'rail' || !isBridge || heights)
      .map((way) => ({ ...describeWay(way), line: way.line, heights: way.heights?.map(toY) })),
    decks: decks.map(({ line, heights, width }) => ({
      line,
      heights: heights.map(toY),
      widthM: toCentimetres(width),
    })),
    areas: visibleAreas(city),
    lamps,
    zebras: ways.flatMap((way) => way.zebras ?? []),
    rivers: waterways.filter(isLine),
  }
}

function describeWay(way: Way): Omit<StreetWay, 'line' | 'heights'> {
  const { kind, width, traffic, surface, isLit, isUnmarked } = way
  return {
    kind,
    widthM: toCentimetres(width),
    pavementM: toCentimetres(way.pavement ?? (fullWidth(way) - width) / 2) || undefined,
    traffic: traffic && {
      lanes: traffic.lanes,
      speedKmh: Math.round(traffic.speedKmh),
      oneWay: traffic.isOneWay,
    },
    surface,
    isLit: isLit || undefined,
    isUnmarked,
  }
}

/** In a flat city only decks have heights. This gives them to a way that runs over one. */
function overArches(way: Way, arches: BoxIndex<Deck>): Way {
  const decks = arches.near(way.line)
  if (decks.length === 0) return way
  const line = subdivide(way.line, ARCH_STEP_M)
  const heights = line.map((point) => Math.max(...decks.map((deck) => heightOn(deck, point))))
  return heights.some((height) => height > 0) ? { ...way, line, heights } : way
}

/** 0 beside the deck and past its ends. */
function heightOn({ line, heights, width }: Deck, point: PlanePoint): number {
  const foot = nearestStation(line, point).point
  const isPastEnd = [at(line, 0), at(line, -1)].some((end) => distance(end, foot) < 1e-6)
  return isPastEnd || distance(foot, point) > width / 2 ? 0 : valueAlong(line, heights, point)
}

/** The renderer lays hard ground over green and water, so what lies within it is cut out of it. */
function visibleAreas({ areas, waters }: CityModel): StreetArea[] {
  const all = [
    ...areas.flatMap(({ kind, polygon }) => (AREAS[kind] ? { kind: AREAS[kind], polygon } : [])),
    ...waters.map(({ polygon }) => ({ kind: 'water' as const, polygon })),
  ].filter(({ polygon }) => polygon.every(isLine))
  const isSoft = ({ kind }: StreetArea): boolean => kind === 'green' || kind === 'water'
  const soft = new BoxIndex(
    all.filter(isSoft).map(({ polygon }) => ({ polygon, size: area(polygon) })),
    ({ polygon }) => boxAround(polygon[0]),
  )
  return all.flatMap((each) => {
    const { kind, polygon } = each
    if (isSoft(each) || kind === 'pier') return each
    const size = area(polygon)
    const smaller = soft
      .near(polygon[0])
      .flatMap((other) => (other.size < size ? [other.polygon] : []))
    return subtract(polygon, smaller).map((rest) => ({ kind, polygon: rest }))
  })
}

function isLine(line: Polyline): boolean {
  return line.length > 1
}

function toCentimetres(length: number): number {
  return Math.round(length * 100) / 100
}
