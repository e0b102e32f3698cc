import { addTo, sortedBy } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { read, type SourceSurface } from './source-mesh'
import type { Structure } from './structures'

/** A wall that ends less than this over the ground, or over another, has no gap under it. */
const TOUCHING_M = 0.01
/** The ground under a wall is looked at in steps of this. */
const STEP_M = 2

/** An upright rectangle that is wall all over. From its front, `from` is on the left. */
export interface WallPanel {
  from: PlanePoint
  to: PlanePoint
  /** −∞ where it stands on the ground. */
  bottom: number
  top: number
}

export type GroundAt = (x: number, z: number) => number

/** Some wall between two upright lines, with its lowest and highest y on each. */
interface Strip extends Pick<WallPanel, 'from' | 'to'> {
  low: [number, number]
  high: [number, number]
}

/** The rectangles in a structure's walls, from the lowest up. Walls of other shapes are left out. */
export function panelsOf(
  walls: SourceSurface,
  { walls: { firstIndex, indices } }: Structure,
  groundAt: GroundAt,
): WallPanel[] {
  const stacks = new Map<string, Strip[]>()
  for (let at = firstIndex; at < firstIndex + indices; at += 3) {
    const strip = stripOf(walls, at)
    if (strip) addTo(stacks, [strip.from, strip.to].join(), strip)
  }
  const panels = [...stacks.values()].flatMap(joined).flatMap(({ from, to, low, high }) => {
    const panel = { from, to, bottom: Math.max(...low), top: Math.min(...high) }
    if (panel.top <= panel.bottom) return []
    return isGrounded(panel, groundAt) ? { ...panel, bottom: -Infinity } : panel
  })
  return sortedBy(panels, ({ top }) => top)
}

/** A triangle is a strip if one of its edges is upright. */
function stripOf({ index, position }: SourceSurface, first: number): Strip | undefined {
  const valueOf = (corner: number, axis: number): number =>
    read(position, read(index, first + (corner % 3)) * 3 + axis)
  const placeOf = (corner: number): PlanePoint => [valueOf(corner, 0), valueOf(corner, 2)]
  const edge = [0, 1, 2].find(
    (at) => valueOf(at, 0) === valueOf(at + 1, 0) && valueOf(at, 2) === valueOf(at + 1, 2),
  )
  if (edge === undefined) return undefined
  const [start, end, tip] = [valueOf(edge, 1), valueOf(edge + 1, 1), valueOf(edge + 2, 1)]
  // From the front, a triangle's corners run down its left side and up its right.
  return end < start
    ? { from: placeOf(edge), to: placeOf(edge + 2), low: [end, tip], high: [start, tip] }
    : { from: placeOf(edge + 2), to: placeOf(edge), low: [tip, start], high: [tip, end] }
}

/** Makes one of those that stand on each other. */
function joined(stack: readonly Strip[]): Strip[] {
  const strips: Strip[] = []
  for (const strip of sortedBy(stack, ({ low }) => low[0] + low[1])) {
    const { low, high } = strip
    const under = strips.find(
      (other) => low[0] <= other.high[0] + TOUCHING_M && low[1] <= other.high[1] + TOUCHING_M,
    )
    if (!under) strips.push(strip)
    else if (high[0] >= under.high[0] && high[1] >= under.high[1]) under.high = high
  }
  return strips
}

function isGrounded({ from, to, bottom }: WallPanel, groundAt: GroundAt): boolean {
  const steps = Math.max(Math.ceil(distance(from, to) / STEP_M), 1)
  for (let step = 0; step <= steps; step++) {
    const groundY = groundAt(mix(from[0], to[0], step / steps), mix(from[1], to[1], step / steps))
    if (bottom > groundY + TOUCHING_M) return false
  }
  return true
}
