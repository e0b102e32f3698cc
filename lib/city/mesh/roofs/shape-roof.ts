import type { RoofStyle } from '@/lib/city/model/city-model'
import { convexHull } from '@/lib/geometry/hull'
import { offsetCorner } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { between, dot, minus, offsetFrom, type PlanePoint } from '@/lib/geometry/point'
import {
  area,
  centroid,
  corners,
  edges,
  ringArea,
  thickness,
  type Polygon,
  type Ring,
} from '@/lib/geometry/polygon'
import { levelFaces, levelRim, skirt, type Roof } from './roof'
import {
  halfHipSlopes,
  hipSlopes,
  ridgeSlopes,
  skillionSlope,
  slopedRoof,
  type Section,
  type Slope,
} from './sloped'

const STRAIGHT: Section = [
  [0, 0],
  [1, 1],
]
const BROKEN: Section = [
  [0, 0],
  [0.3, 0.7],
  [1, 1],
]
const ARC: Section = Array.from({ length: 7 }, (_, step) => {
  const angle = (step / 6) * (Math.PI / 2)
  return [1 - Math.cos(angle), Math.sin(angle)]
})
// prettier-ignore
const BULB: Section = [
  [0, 0], [-0.16, 0.1], [-0.22, 0.22], [-0.14, 0.35], [0.1, 0.47], [0.5, 0.6], [0.82, 0.75], [1, 1],
]

/** A footprint that fills less of its convex hull than this has wings or a courtyard. */
const COMPACT = 0.85

export function shapeRoof(footprint: Polygon, style: RoofStyle): Roof {
  const [outline] = footprint
  const sloped = (slopes: Slope[]): Roof => {
    const isCompact = area(footprint) > ringArea(convexHull(outline)) * COMPACT
    return isCompact ? slopedRoof(footprint, slopes) : insetRoof(footprint)
  }
  const peaked = (section: Section): Roof =>
    canPeak(footprint) ? peakedRoof(footprint, section) : sloped(hipSlopes(outline, STRAIGHT))

  switch (style.shape) {
    case 'flat':
      return { faces: levelFaces(footprint, 0), rim: levelRim }
    case 'skillion':
      return slopedRoof(footprint, [skillionSlope(outline, style)])
    case 'gabled':
      return sloped(ridgeSlopes(outline, style, STRAIGHT))
    case 'gambrel':
      return sloped(ridgeSlopes(outline, style, BROKEN))
    case 'round':
      return sloped(ridgeSlopes(outline, style, ARC))
    case 'half-hipped':
      return sloped([...ridgeSlopes(outline, style, STRAIGHT), ...halfHipSlopes(outline, style)])
    case 'hipped':
      return sloped(hipSlopes(outline, STRAIGHT))
    case 'mansard':
      return sloped(hipSlopes(outline, BROKEN))
    case 'pyramidal':
      return peaked(STRAIGHT)
    case 'dome':
      return peaked(ARC)
    case 'onion':
      return peaked(BULB)
  }
}

/** Whether every wall can be seen from the middle, so that a roof can rise to a point there. */
function canPeak([outline, ...holes]: Polygon): boolean {
  const middle = centroid(outline)
  return holes.length === 0 && edges(outline).every(([a, b]) => offsetFrom(a, b, middle) > 0)
}

/** Pyramids, cones, domes and onions: the outline shrinks to a point as it rises. */
function peakedRoof([outline]: Polygon, section: Section): Roof {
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
function insetRoof(footprint: Polygon): Roof {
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

type RoofEdge = [PlanePoint, PlanePoint]

/** No edge has turned round, and none crosses another or a hip. */
function keepsShape(footprint: Polygon, crown: Polygon): boolean {
  const before = footprint.flatMap(edges)
  const after = crown.flatMap(edges)
  return after.every(([a, b], index) => {
    const [wallA, wallB] = before[index] as RoofEdge
    const isCrossed = (edge: RoofEdge): boolean =>
      crosses([a, b], edge) || crosses([wallA, a], edge)
    return dot(minus(b, a), minus(wallB, wallA)) > 0 && !after.some(isCrossed)
  })
}

function crosses(first: RoofEdge, second: RoofEdge): boolean {
  const parts = ([a, b]: RoofEdge, [c, d]: RoofEdge): boolean =>
    offsetFrom(a, b, c) * offsetFrom(a, b, d) < -1e-9
  return parts(first, second) && parts(second, first)
}
