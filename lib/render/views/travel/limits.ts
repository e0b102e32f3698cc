// What a dome's audience bears. The ground seems to pass more slowly from higher up, so every limit
// is a share of the pace at the camera's height.
import { degreesBetween, metresBetween, placeOf, type Stance } from '@/lib/render/views/stance'
import { FASTEST_TURN } from '@/lib/twin/flight'
import type { Obstacles } from './obstacles'

const STREET_PACE = 9
const PACE_A_METRE_UP = 0.5

/** The shares of the pace, or of the fastest turn, that may be gained in a second. */
export const ACCELERATION = { ahead: 0.3, aside: 0.3, turn: 0.6 }

/** The highest speed in metres a second, at a height over the ground. */
export function paceAt(heightM: number): number {
  return STREET_PACE + PACE_A_METRE_UP * Math.max(0, heightM)
}

export function paceOf(point: Record<'x' | 'y' | 'z', number>, obstacles: Obstacles): number {
  return paceAt(point.y - obstacles.groundAt(placeOf(point)))
}

/** How long it takes from one stance to another close by, at full speed. */
export function secondsBetween(a: Stance, b: Stance, obstacles: Obstacles): number {
  const pace = Math.min(paceOf(a, obstacles), paceOf(b, obstacles))
  return Math.hypot(metresBetween(a, b) / pace, degreesBetween(a, b) / FASTEST_TURN)
}
