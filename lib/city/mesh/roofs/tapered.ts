import { offsetCorner } from '@/lib/city/geometry/line'
import { between, dot, minus, offsetFrom, type Point } from '@/lib/city/geometry/point'
import { thickness, type Polygon } from '@/lib/city/geometry/polygon'
import { centroid, corners, edges, type Ring } from '@/lib/city/geometry/ring'
import { pairs } from '@/lib/city/lists'
import { levelFaces, levelRim, skirt, type Roof } from './roof'
import type { Section } from './slopes'

/** Whether every wall can be seen from the middle, so that a roof can rise to a point there. */
export function canPeak([outline, ...holes]: Polygon): boolean {
  const middle = centroid(outline)
  return holes.length === 0 && edges(outline).every(([a, b]) => offsetFrom(a, b, middle) > 0)
}

/** Pyramids, cones, domes and onions: the outline shrinks to a point as it rises. */
export function peakedRoof([outline]: Polygon, section: Section): Roof {
  const middle = centroid(outline)
  const shrunk = (inward: number): Ring => outline.map((point) => between(point, middle, inward))
  const faces = pairs(section).flatMap(([[from, low], [to, high]]) =>
    skirt(shrunk(from), low, shrunk(to), high),
  )
  return { faces, rim: levelRim }
}

/**
 * For wings and courtyards, which no single ridge fits: every wall gets a slope that runs inward
 * until two of them meet, and what is left between them is level.
 */
export function insetRoof(footprint: Polygon): Roof {
  let [fits, fails] = [0, thickness(footprint) * 2]
  for (let round = 0; round < 10; round++) {
    const depth = (fits + fails) / 2
    if (keepsShape(footprint, inset(footprint, depth))) fits = depth
    else fails = depth
  }
  const crown = inset(footprint, fits)
  const slopes = footprint.flatMap((ring, index) => skirt(ring, 0, crown[index] ?? ring, 1))
  return { faces: [...slopes, ...levelFaces(crown, 1)], rim: levelRim }
}

function inset([outline, ...holes]: Polygon, depth: number): Polygon {
  const move = (ring: Ring): Ring => corners(ring).map((corner) => offsetCorner(...corner, depth))
  return [move(outline), ...holes.map(move)]
}

type Edge = [Point, Point]

/** No edge has turned round, and none crosses another or a hip. */
function keepsShape(footprint: Polygon, crown: Polygon): boolean {
  const before = footprint.flatMap(edges)
  const after = crown.flatMap(edges)
  return after.every(([a, b], index) => {
    const [wallA, wallB] = before[index] as Edge
    const isCrossed = (edge: Edge): boolean => crosses([a, b], edge) || crosses([wallA, a], edge)
    return dot(minus(b, a), minus(wallB, wallA)) > 0 && !after.some(isCrossed)
  })
}

function crosses(first: Edge, second: Edge): boolean {
  const parts = ([a, b]: Edge, [c, d]: Edge): boolean =>
    offsetFrom(a, b, c) * offsetFrom(a, b, d) < -1e-9
  return parts(first, second) && parts(second, first)
}
