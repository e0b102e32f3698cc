import { at, pairs } from '@/lib/city/lists'
import { sum } from '@/lib/city/numbers'
import { between, direction, distance, dot, moved, quarterTurn, type Point } from './point'

export type Line = Point[]

const SAME_PLACE_M = 0.01

export function lineLength(line: Line): number {
  return sum(pairs(line).map(([a, b]) => distance(a, b)))
}

export function samePlace(a: Point | undefined, b: Point | undefined): boolean {
  return a !== undefined && b !== undefined && distance(a, b) < SAME_PLACE_M
}

export function withoutRepeats(line: Line): Line {
  return line.filter((point, index) => !samePlace(point, line[index - 1]))
}

/** The same line with points added so that no segment is longer than `longest`. */
export function subdivide(line: Line, longest: number): Line {
  const rest = pairs(line).flatMap(([a, b]) => {
    const count = Math.ceil(distance(a, b) / longest)
    return Array.from({ length: count }, (_, index) => between(a, b, (index + 1) / count))
  })
  return [...line.slice(0, 1), ...rest]
}

/** The same line without its last few metres. */
export function shorten(line: Line, metres: number): Line {
  if (line.length < 2) return line
  const [from, to, rest] = [at(line, -2), at(line, -1), line.slice(0, -1)]
  const length = distance(from, to)
  return length > metres
    ? [...rest, moved(to, direction(to, from), metres)]
    : shorten(rest, metres - length)
}

/** The stretches of a line whose points pass `test`, each with `margin` more points at both ends. */
export function stretches(line: Line, test: (point: Point) => boolean, margin: number): Line[] {
  const passed = line.map(test)
  if (!passed.includes(true)) return []
  const found: Line[] = [[]]
  line.forEach((point, index) => {
    const isNear = passed.slice(Math.max(0, index - margin), index + margin + 1).includes(true)
    if (isNear) found.at(-1)?.push(point)
    else found.push([])
  })
  return found.filter((stretch) => stretch.length > 1)
}

/** Moves a corner so that both of its edges move `offset` to their positive side. */
export function offsetCorner(before: Point, corner: Point, after: Point, offset: number): Point {
  const first = quarterTurn(
    before === corner ? direction(corner, after) : direction(before, corner),
  )
  const second = after === corner ? first : quarterTurn(direction(corner, after))
  // The floor keeps a hairpin from throwing its corner far away.
  const reach = offset / Math.max(0.2, 1 + dot(first, second))
  return moved(corner, [first[0] + second[0], first[1] + second[1]], reach)
}

/** A parallel line, `offset` to the positive side. */
export function offsetLine(line: Line, offset: number): Line {
  return line.map((point, index) =>
    offsetCorner(line[index - 1] ?? point, point, line[index + 1] ?? point, offset),
  )
}

/** Joins lines where one ends and another starts. With `reversible`, any two ends may meet. */
export function joinLines(lines: readonly Line[], reversible: boolean): Line[] {
  const left = [...lines]
  const takeNext = (end: Point | undefined, side: 0 | -1): Line | undefined => {
    const fits = (line: Line): boolean => samePlace(line.at(side), end)
    const fitsReversed = (line: Line): boolean => reversible && samePlace(line.at(-1 - side), end)
    const index = left.findIndex((line) => fits(line) || fitsReversed(line))
    const [next] = index < 0 ? [] : left.splice(index, 1)
    return !next || fits(next) ? next : next.toReversed()
  }

  const joined: Line[] = []
  for (let line = left.pop(); line; line = left.pop()) {
    for (let next; (next = takeNext(line.at(-1), 0));) line = [...line, ...next.slice(1)]
    for (let next; (next = takeNext(line[0], -1));) line = [...next, ...line.slice(1)]
    joined.push(line)
  }
  return joined
}
