import { joinLines, lineLength, offsetLine, stretches, subdivide } from '@/lib/geometry/line'
import { direction, distance, dot, minus, offsetFrom, type PlanePoint } from '@/lib/geometry/point'
import { coverTest, ribbon } from '@/lib/geometry/polygon'
import type { CityModel, Crossing, Way } from './city-model'
import { fullWidth } from './ways'

type WetTest = (point: PlanePoint) => boolean

const STEP_M = 2.5
/** How many steps a deck reaches onto each bank, if the bridge is that long. */
const APPROACH_STEPS = 4
const SHORTEST_DECK_M = 10
/** Decks that run closer together than this are one bridge. */
const GAP_M = 6

/** The ground is flat, so a bridge rises from it only where it crosses water. */
export function findCrossings(
  ways: readonly Way[],
  isWet: WetTest,
): Pick<CityModel, 'decks' | 'flatCrossings'> {
  const isLong = ({ line }: Crossing): boolean => lineLength(line) >= SHORTEST_DECK_M
  const bridges = joinBridges(ways.filter((way) => way.isBridge)).flatMap((bridge) =>
    wetStretches(bridge, isWet, APPROACH_STEPS),
  )
  const decks = mergeParallel(bridges.filter(isLong))

  // Tram tracks often run over a road's bridge without being tagged as one.
  const isOnDeck = coverTest(decks.map(({ line, width }) => ribbon(line, width)))
  const isOpenWater: WetTest = (point) => isWet(point) && !isOnDeck(point)
  const causeways = ways
    .filter((way) => !way.isBridge)
    .flatMap((way) => wetStretches({ line: way.line, width: fullWidth(way) }, isOpenWater, 1))

  return { decks, flatCrossings: [...bridges.filter((bridge) => !isLong(bridge)), ...causeways] }
}

function wetStretches({ line, width }: Crossing, isWet: WetTest, extraSteps: number): Crossing[] {
  const found = stretches(subdivide(line, STEP_M), isWet, extraSteps)
  return found.map((stretch) => ({ line: stretch, width }))
}

/** One bridge is often mapped in pieces, and must not come down to the water between them. */
function joinBridges(bridges: readonly Way[]): Crossing[] {
  const kinds = new Set(bridges.map((way) => way.kind))
  return [...kinds].flatMap((kind) => {
    const pieces = bridges.filter((way) => way.kind === kind)
    const widths = new Map(pieces.flatMap((way) => way.line.map((at) => [at, fullWidth(way)])))
    const lines = pieces.map((way) => way.line)
    return joinLines(lines, true).map((line) => ({
      line,
      width: Math.max(...line.map((at) => widths.get(at) ?? 0)),
    }))
  })
}

/** Carriageways, pavements and tracks are mapped as lines of their own, but share a deck. */
function mergeParallel(decks: readonly Crossing[]): Crossing[] {
  const merged: Crossing[] = []
  for (const deck of decks.toSorted((a, b) => b.width - a.width)) {
    const widened = merged.map((main) => widenOver(main, deck))
    const index = widened.findIndex((candidate) => candidate !== undefined)
    merged[index < 0 ? merged.length : index] = widened[index] ?? deck
  }
  return merged
}

/** Returns `main` widened to carry `other` too, if that runs along it. */
function widenOver(main: Crossing, other: Crossing): Crossing | undefined {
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
  return { line: offsetLine(main.line, (left + right) / 2), width: right - left }
}

function endsOf({ line }: Crossing): [PlanePoint, PlanePoint] {
  return [line[0] as PlanePoint, line.at(-1) as PlanePoint]
}
