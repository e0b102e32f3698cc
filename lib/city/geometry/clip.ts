import { pairs } from '@/lib/city/lists'
import type { Box } from './box'
import type { Line } from './line'
import { between, type Point } from './point'
import { edges, type Ring } from './ring'

/** How far inside one side of a box a point is. */
type Side = (point: Point) => number

function sidesOf({ minX, minZ, maxX, maxZ }: Box): Side[] {
  return [([x]) => x - minX, ([x]) => maxX - x, ([, z]) => z - minZ, ([, z]) => maxZ - z]
}

function crossing(a: Point, b: Point, depth: Side): Point {
  return between(a, b, depth(a) / (depth(a) - depth(b)))
}

/** The stretches of a line that lie in a box. */
export function clipLine(line: Line, box: Box): Line[] {
  return sidesOf(box).reduce(
    (lines, depth) => lines.flatMap((each) => stretchesWithin(each, depth)),
    [line],
  )
}

function stretchesWithin(line: Line, depth: Side): Line[] {
  const found: Line[] = [line.slice(0, 1).filter((start) => depth(start) >= 0)]
  for (const [a, b] of pairs(line)) {
    const [wasIn, isIn] = [depth(a) >= 0, depth(b) >= 0]
    if (isIn && !wasIn) found.push([])
    if (isIn !== wasIn) found.at(-1)?.push(crossing(a, b, depth))
    if (isIn) found.at(-1)?.push(b)
  }
  return found.filter((stretch) => stretch.length > 1)
}

/** Sutherland–Hodgman. A ring that leaves and returns stays one ring, joined along the box's side. */
export function clipRing(ring: Ring, box: Box): Ring {
  return sidesOf(box).reduce(
    (rest, depth) =>
      edges(rest).flatMap(([a, b]) => [
        ...(depth(a) >= 0 ? [a] : []),
        ...(depth(a) >= 0 !== depth(b) >= 0 ? [crossing(a, b, depth)] : []),
      ]),
    ring,
  )
}
