import { convexHull } from '@/lib/city/geometry/hull'
import { area, type Polygon } from '@/lib/city/geometry/polygon'
import { ringArea } from '@/lib/city/geometry/ring'
import type { RoofStyle } from '@/lib/city/model/city-model'
import { levelFaces, levelRim, type Roof } from './roof'
import { slopedRoof, type Slope } from './sloped'
import { halfHipSlopes, hipSlopes, ridgeSlopes, skillionSlope, type Section } from './slopes'
import { canPeak, insetRoof, peakedRoof } from './tapered'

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
