const METRES_A_MINUTE = 80
/** How many times longer a metre takes off the ways, where one goes round houses and fences. */
export const OPEN_GROUND = 1.4
/** Stairs are about this steep. Anything steeper is a fault in the heights, or has a lift. */
const STEEPEST = 0.6

/** Tobler's hiking function uphill. Downhill is no faster than the level. */
export function minutesToWalk(lengthM: number, climbM: number): number {
  const slowing = climbM > 0 ? Math.exp(3.5 * Math.min(climbM / lengthM, STEEPEST)) : 1
  return (lengthM * slowing) / METRES_A_MINUTE
}
