import type { BufferGeometry } from 'three'
import { sortedBy } from '@/lib/geometry/lists'
import type { Structure } from './structures'

/** Dots of fewer pixels than this thin out by rank, and those that are left grow by as much. */
const LEAST_PIXELS = 2.1
/** A dot shrinks away while its rank goes from this much under the share that is kept to this much over. */
const FADE = 0.25
/** The attribute that has each dot's `goneAtM`. */
export const GONE_AT = 'goneAt'

/** For vertex shaders. It is 1 on average, so a district covers as much of the ground as before. */
export const THINNING_GLSL = /* glsl */ `
  attribute float ${GONE_AT};

  float thinnedArea(float sizeM, float pixelM) {
    float kept = min(sizeM / (pixelM * ${LEAST_PIXELS}), 1.0);
    float gone = pixelM / ${GONE_AT};
    return clamp((1.0 - gone * gone) * ${(1 + FADE) / (2 * FADE)}, 0.0, 1.0) / (kept * kept);
  }
`

/** The metres of a pixel from which a building's dot has no area left. */
export function goneAtM({ standIn, rank, minY, floorY }: Structure): number {
  const { halfLength = 0, halfWidth = 0, top = 0 } = standIn ?? {}
  const sizeM = Math.max(2 * halfLength, 2 * halfWidth, top - Math.max(minY, floorY))
  return (sizeM / LEAST_PIXELS) * Math.sqrt((1 + FADE) / Math.max(rank, 1e-6))
}

/** The order of a block's dots: those that go last come first. */
export function inThinningOrder(members: readonly Structure[]): Structure[] {
  return sortedBy(members, (member) => 1 / goneAtM(member))
}

/** Draws only the dots that are left where a pixel covers `pixelM`. */
export function thinOut(geometry: BufferGeometry, pixelM: number): void {
  const limits = geometry.getAttribute(GONE_AT)
  let [low, high] = [0, limits.count]
  while (low < high) {
    const middle = (low + high) >> 1
    if (limits.getX(middle) > pixelM) low = middle + 1
    else high = middle
  }
  geometry.setDrawRange(0, low)
}
