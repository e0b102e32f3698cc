import { joinLines, lineLength, stretches, subdivide } from '@/lib/city/geometry/line'
import type { Point } from '@/lib/city/geometry/point'
import type { CityModel, Crossing, Way } from './city-model'
import { fullWidth } from './ways'

type WetTest = (point: Point) => boolean

const STEP_M = 2.5
/** How many steps a deck reaches onto each bank, if the bridge is that long. */
const APPROACH_STEPS = 4
const SHORTEST_DECK_M = 10

/** The ground is flat, so a bridge rises from it only where it crosses water. */
export function findCrossings(
  ways: readonly Way[],
  isWet: WetTest,
): Pick<CityModel, 'decks' | 'flatCrossings'> {
  const overWater = (approachSteps: number) => {
    return ({ line, width }: Crossing): Crossing[] =>
      stretches(subdivide(line, STEP_M), isWet, approachSteps).map((stretch) => ({
        line: stretch,
        width,
      }))
  }
  const bridges = joinBridges(ways.filter((way) => way.isBridge)).flatMap(overWater(APPROACH_STEPS))
  const causeways = ways
    .filter((way) => !way.isBridge)
    .map((way) => ({ line: way.line, width: fullWidth(way) }))
    .flatMap(overWater(1))

  const isLong = ({ line }: Crossing): boolean => lineLength(line) >= SHORTEST_DECK_M
  return {
    decks: bridges.filter(isLong),
    flatCrossings: [...bridges.filter((bridge) => !isLong(bridge)), ...causeways],
  }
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
