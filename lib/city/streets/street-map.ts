import type { AreaKind, CityModel, Deck, Terrain, Way } from '@/lib/city/model/city-model'
import { fullWidth } from '@/lib/city/model/ways'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import {
  nearestStation,
  subdivide,
  valueAlong,
  type Polyline,
  type Station,
} from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { highest } from '@/lib/geometry/numbers'
import { subtract } from '@/lib/geometry/overlay'
import { direction, distance, dot } from '@/lib/geometry/point'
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
const DECK_STEP_M = 2.5

/** The text of a city's street map. */
export function encodeStreetMap(city: CityModel): string {
  return JSON.stringify(CityStreetMap.encode(streetMapOf(city)))
}

function streetMapOf(city: CityModel): CityStreetMap {
  const { terrain, ways, decks, lamps, waterways } = city
  const toY = (heightM: number): number => (terrain ? pictureY(terrain, heightM) : heightM)
  const deckIndex = new BoxIndex(decks, ({ line, width }) => boxAround(line, width))
  // In a flat city only decks have heights, and a tram is seldom tagged as being on one.
  const lacksHeights = (way: Way): boolean => !way.heights && (way.isBridge || way.kind === 'tram')
  return {
    ways: ways
      .filter(({ line }) => isLine(line))
      .map((way) => (lacksHeights(way) ? overDecks(way, deckIndex.near(way.line), terrain) : way))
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

/** Gives a way the heights of the decks that it runs along. */
function overDecks(way: Way, decks: readonly Deck[], terrain?: Terrain): Way {
  if (decks.length === 0) return way
  const line = subdivide(way.line, DECK_STEP_M)
  const raised = line.map((point, index) => {
    const forward = direction(line[index - 1] ?? point, line[index + 1] ?? point)
    return highest(decks.flatMap((deck) => heightOn(deck, { point, forward }) ?? []))
  })
  if (!raised.some(Number.isFinite)) return way
  const heights = line.map((point, index) =>
    Math.max(at(raised, index), terrain?.ground.heightAt(...point) ?? 0),
  )
  return { ...way, line, heights }
}

/** `undefined` beside the deck, past its ends, and for what passes under it. */
function heightOn({ line, heights, width }: Deck, { point, forward }: Station): number | undefined {
  const { point: foot, forward: along } = nearestStation(line, point)
  const isPastEnd = [at(line, 0), at(line, -1)].some((end) => distance(end, foot) < 1e-6)
  const isOn =
    !isPastEnd && distance(foot, point) <= width / 2 && Math.abs(dot(forward, along)) > 0.8
  return isOn ? valueAlong(line, heights, point) : undefined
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
