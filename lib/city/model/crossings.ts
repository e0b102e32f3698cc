import { crossingTest, KERB_M, raiseBridges, type WetTest } from '@/lib/city/terrain/bridges'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import {
  joinLines,
  lineLength,
  offsetLine,
  stationsAlong,
  stretches,
  subdivide,
} from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { clamp, highest, least } from '@/lib/geometry/numbers'
import {
  direction,
  distance,
  dot,
  minus,
  moved,
  offsetFrom,
  type PlanePoint,
} from '@/lib/geometry/point'
import { contains, coverTest, ribbon } from '@/lib/geometry/polygon'
import type { CityModel, Crossing, Deck, Way } from './city-model'
import { fullWidth } from './ways'

/** A deck before it has piers, with the ways that it carries. */
interface BridgeSpan extends Omit<Deck, 'piers'> {
  ways: Way[]
}

const STEP_M = 2.5
/** How many steps a deck reaches onto each bank, if the bridge is that long. */
const APPROACH_STEPS = 4
const SHORTEST_DECK_M = 10
/** Decks that run closer together than this are one bridge, unless one is above the other. */
const GAP_M = 6
const SAME_LEVEL_M = 3
/** From pier to pier. A higher bridge takes longer strides. */
const SPAN_M = { shortest: 28, longest: 90, perMetreOfHeight: 1.5 }
const PIER_CLEARANCE_M = 7

/** On terrain every bridge has a deck. Flat ground is left only to cross water. */
export function findCrossings(
  mapped: Way[],
  isWet: WetTest,
  ground?: HeightGrid,
): Pick<CityModel, 'ways' | 'decks' | 'flatCrossings'> {
  const ways = ground ? raiseBridges(mapped, ground, isWet) : mapped
  const joined = joinBridges(ways.filter((way) => way.isBridge))
  const bridges = ground
    ? joined
    : joined.flatMap((bridge) => wetStretches(bridge, isWet, APPROACH_STEPS).map(arched))
  const isLong = ({ line }: Crossing): boolean => !!ground || lineLength(line) >= SHORTEST_DECK_M
  const spans = mergeParallel(bridges.filter(isLong))
  for (const span of spans) for (const way of span.ways) settleOn(span, way)
  const crossesWay = crossingTest(ground ? ways : [], spans)
  const nearby = new BoxIndex(ground ? spans : [], ({ line, width }) => boxAround(line, width))
  const isOverDeck = (span: BridgeSpan, point: PlanePoint): boolean =>
    nearby
      .near([point])
      .some(
        (other) =>
          heightBeside(other, point) < heightBeside(span, point) - SAME_LEVEL_M &&
          contains(ribbon(other.line, other.width), point),
      )
  const decks = spans.map((span) => {
    const { line, width, heights } = span
    const piers = pierPlaces({ line, heights }, ground).flatMap(({ along, point, forward }) => {
      const reach = (side: number): PlanePoint => moved(point, forward, side * PIER_CLEARANCE_M)
      return crossesWay([reach(-1), reach(1)]) || isOverDeck(span, point) ? [] : [along]
    })
    return { line, width, heights, piers }
  })

  // Tram tracks often run over a road's bridge without being tagged as one.
  const isOnDeck = coverTest(decks.map(({ line, width }) => ribbon(line, width)))
  const isOpenWater: WetTest = (point) => isWet(point) && !isOnDeck(point)
  const causeways = ways
    .filter((way) => !way.isBridge)
    .flatMap((way) => wetStretches({ line: way.line, width: fullWidth(way) }, isOpenWater, 1))
  const short = bridges
    .filter((bridge) => !isLong(bridge))
    .map(({ line, width }) => ({ line, width }))

  return { ways, decks, flatCrossings: [...short, ...causeways] }
}

function wetStretches({ line, width }: Crossing, isWet: WetTest, extraSteps: number): Crossing[] {
  const found = stretches(subdivide(line, STEP_M), isWet, extraSteps)
  return found.map((stretch) => ({ line: stretch, width }))
}

/** Over flat ground, a deck is one gentle curve. */
function arched({ line, width }: Crossing): BridgeSpan {
  const length = lineLength(line)
  const rise = clamp(length * 0.05, 1, 6)
  let travelled = 0
  const heights = line.map((point, index) => {
    travelled += distance(line[index - 1] ?? point, point)
    return KERB_M + rise * (1 - ((2 * travelled) / length - 1) ** 2)
  })
  return { line, width, heights, ways: [] }
}

function pierPlaces(
  { line, heights }: Pick<Deck, 'line' | 'heights'>,
  ground?: HeightGrid,
): { along: number; point: PlanePoint; forward: PlanePoint }[] {
  const height = highest(
    line.map((point, index) => at(heights, index) - (ground?.heightAt(...point) ?? 0)),
  )
  const wanted = clamp(height * SPAN_M.perMetreOfHeight, SPAN_M.shortest, SPAN_M.longest)
  const length = lineLength(line)
  const count = Math.max(1, Math.round(length / wanted))
  return stationsAlong(line, length / count, length / count)
    .slice(0, count - 1)
    .map((station, index) => ({ ...station, along: ((index + 1) * length) / count }))
}

/** One bridge is often mapped in pieces, and must not come down to the water between them. */
function joinBridges(bridges: readonly Way[]): BridgeSpan[] {
  const kinds = new Set(bridges.map((way) => way.kind))
  return [...kinds].flatMap((kind) => {
    const pieces = bridges.filter((way) => way.kind === kind)
    const points = new Map(
      pieces.flatMap((way) => way.line.map((point, index) => [point, { way, index }] as const)),
    )
    const lines = pieces.map((way) => way.line)
    return joinLines(lines, true).map((line) => {
      const owners = line.flatMap((point) => points.get(point) ?? [])
      return {
        line,
        width: highest(owners.map(({ way }) => fullWidth(way))),
        heights: owners.map(({ way, index }) => way.heights?.[index] ?? 0),
        ways: [...new Set(owners.slice(1, -1).map(({ way }) => way))],
      }
    })
  })
}

/** Carriageways, pavements and tracks are mapped as lines of their own, but share a deck. */
function mergeParallel(decks: readonly BridgeSpan[]): BridgeSpan[] {
  const merged: BridgeSpan[] = []
  for (const deck of decks.toSorted((a, b) => b.width - a.width)) {
    const widened = merged.map((main) => widenOver(main, deck))
    const index = widened.findIndex((candidate) => candidate !== undefined)
    merged[index < 0 ? merged.length : index] = widened[index] ?? deck
  }
  return merged
}

/** The height of a deck abreast of a point. */
function heightBeside({ line, heights }: BridgeSpan, point: PlanePoint): number {
  const away = line.map((each) => distance(each, point))
  return at(heights, away.indexOf(least(away)))
}

/** A way that shares another's deck takes its heights, so that its traffic runs on it. */
function settleOn(span: BridgeSpan, way: Way): void {
  const isAlone = span.ways.length === 1
  if (way.heights && !isAlone) way.heights = way.line.map((point) => heightBeside(span, point))
}

/** Returns `main` widened to carry `other` too, if that runs along it. */
function widenOver(main: BridgeSpan, other: BridgeSpan): BridgeSpan | undefined {
  const [start, end] = endsOf(main)
  const [otherStart, otherEnd] = endsOf(other)
  const heading = direction(start, end)
  const length = distance(start, end)
  const middle = (dot(minus(otherStart, start), heading) + dot(minus(otherEnd, start), heading)) / 2
  const isAbreast = Math.abs(middle - length / 2) < length / 4
  const isParallel = Math.abs(dot(heading, direction(otherStart, otherEnd))) > 0.97
  if (!isAbreast || !isParallel || lineLength(other.line) > length * 1.5) return undefined

  const offsets = [otherStart, otherEnd].map((point) => offsetFrom(start, end, point))
  const left = Math.min(-main.width / 2, Math.min(...offsets) - other.width / 2)
  const right = Math.max(main.width / 2, Math.max(...offsets) + other.width / 2)
  if (right - left > main.width + other.width + GAP_M) return undefined
  const crown = other.line.length >> 1
  const step = at(other.heights, crown) - heightBeside(main, at(other.line, crown))
  if (other.ways.length > 0 && Math.abs(step) > SAME_LEVEL_M) return undefined
  const line = offsetLine(main.line, (left + right) / 2)
  return { line, width: right - left, heights: main.heights, ways: [...main.ways, ...other.ways] }
}

function endsOf({ line }: Crossing): [PlanePoint, PlanePoint] {
  return [line[0] as PlanePoint, line.at(-1) as PlanePoint]
}
