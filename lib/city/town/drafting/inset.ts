import { crossing, nearestOnSegment, type Segment } from '@/lib/geometry/line'
import { at, lowest } from '@/lib/geometry/lists'
import {
  cross,
  direction,
  distance,
  dot,
  minus,
  moved,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { edges, ringArea, ringContains, type Ring } from '@/lib/geometry/polygon'

/** The side of an outline that starts at a point, and how far it is to move inwards. */
export interface InsetSide {
  from: PlanePoint
  setback: number
}

interface Wall {
  from: PlanePoint
  to: PlanePoint
  forward: PlanePoint
}

/** Below this sine, two walls count as parallel: their meeting point would be far away. */
const PARALLEL = 0.2
const STRAIGHT_WITHIN_M = 0.45
const SHORTEST_WALL_M = 2

/** Drops the corners that barely bend the outline, so that fronts come in useful lengths. */
function straightened(sides: InsetSide[]): InsetSide[] {
  const kept = [...sides]
  for (let index = kept.length - 1; index >= 0 && kept.length > 3; index--) {
    const [before, side, after] = [at(kept, index - 1), at(kept, index), at(kept, index + 1)]
    const bulge = distance(side.from, nearestOnSegment(side.from, [before.from, after.from]))
    if (before.setback === side.setback && bulge < STRAIGHT_WITHIN_M) kept.splice(index, 1)
  }
  return kept
}

function cornerOf(a: Wall, b: Wall): PlanePoint {
  const turn = cross(a.forward, b.forward)
  const gap = minus(b.from, a.to)
  const isCusp = turn > 0 && dot(a.forward, b.forward) < 0
  if (Math.abs(turn) > PARALLEL || isCusp)
    return moved(a.to, a.forward, cross(gap, b.forward) / turn)
  return cross(a.forward, gap) > 0 ? b.from : a.to
}

function crossesItself(ring: Ring): boolean {
  const sides = edges(ring)
  const strangers = (index: number): Segment[] => sides.slice(index + 2, index ? undefined : -1)
  return sides.some((side, index) => strangers(index).some((other) => crossing(side, other)))
}

/** Moves each side inwards by its own setback. Undefined if no simple outline is left. */
export function insetSides(outline: InsetSide[]): Ring | undefined {
  const sides = straightened(outline)
  const walls = sides.map(({ from, setback }, index): Wall => {
    const to = at(sides, index + 1).from
    const forward = direction(from, to)
    const inwards = quarterTurn(forward)
    return { from: moved(from, inwards, setback), to: moved(to, inwards, setback), forward }
  })

  while (walls.length >= 3) {
    const ring = walls.map((wall, index) => cornerOf(at(walls, index - 1), wall))
    const lengthLeft = (index: number): number =>
      dot(minus(at(ring, index + 1), at(ring, index)), at(walls, index).forward)
    const shortest = lowest([...walls.keys()], lengthLeft)
    if (lengthLeft(shortest) < SHORTEST_WALL_M) {
      walls.splice(shortest, 1)
      continue
    }
    const original = outline.map(({ from }) => from)
    const isInside = ring.every((point) => ringContains(original, point))
    return isInside && ringArea(ring) > 0 && !crossesItself(ring) ? ring : undefined
  }
  return undefined
}

export function inset(ring: Ring, setback: number): Ring | undefined {
  return insetSides(ring.map((from) => ({ from, setback })))
}
