import { clamp, smoothstep } from '@/lib/geometry/numbers'

/** A square of the map round what the camera looks at, which gets finer textures of its own. */
export interface NearWindow {
  /** Its middle. */
  x: number
  z: number
  sideM: number
  /** How much of it shows. It fades in, as the texture of the whole map gets too coarse. */
  strength: number
}

/** How many pixels a texel of the whole map covers as a window begins to show, and once it does fully. */
const BLUR = { least: 2.2, most: 3.4 }
/** A smaller window would end in plain view. */
const SMALLEST_M = 200
/** It moves in steps of this share of its side, so that it is seldom drawn again. */
const STEP = 1 / 8

/**
 * `pixelM` is what a pixel covers at the focus. The window's side is the map's, halved some times,
 * so that its texels stay in place as it moves.
 */
export function nearWindow(
  focus: { x: number; z: number },
  pixelM: number,
  mapTexelM: number,
  texels: number,
): NearWindow | undefined {
  const strength = smoothstep(BLUR.least, BLUR.most, mapTexelM / pixelM)
  const mostHalvings = Math.floor(Math.log2((mapTexelM * texels) / SMALLEST_M))
  if (strength === 0 || mostHalvings < 1) return undefined
  const halvings = clamp(Math.floor(Math.log2(mapTexelM / pixelM / 0.9)), 2, Infinity)
  const sideM = (mapTexelM * texels) / 2 ** Math.min(halvings, mostHalvings)
  const snap = (at: number): number => Math.round(at / (sideM * STEP)) * sideM * STEP
  return { x: snap(focus.x), z: snap(focus.z), sideM, strength }
}

/** The same for two windows that need no new drawing. */
export const placeOfWindow = (window: NearWindow | undefined): string =>
  window ? [window.x, window.z, window.sideM].join() : ''

export const NEAR_WINDOW_GLSL = /* glsl */ `
  // How much a window shows at a spot, which is from -1 to 1 inside it.
  float withinWindow(vec2 spot) {
    return clamp((0.97 - max(abs(spot.x), abs(spot.y))) * 5.0, 0.0, 1.0);
  }
`
