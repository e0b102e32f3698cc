import { at } from '@/lib/geometry/lists'
import { clamp, smoothstep } from '@/lib/geometry/numbers'
import {
  degreesBetween,
  metresBetween,
  placeOf,
  stanceOf,
  type Stance,
} from '@/lib/render/views/stance'
import { FASTEST_TURN } from '@/lib/twin/flight'
import { nearestTurn } from '@/lib/twin/tween'
import { courseOf, type CourseOrder } from './course'
import { ACCELERATION, paceOf } from './limits'
import { CLEARANCE_M, type Obstacles } from './obstacles'
import { layTrack, type Track } from './track'
import type { Work } from './work'

const LONGEST_HALT_MS = 4000

/** Slows a camera to rest along the way that it was going, which is known to be clear. */
export class Halt {
  readonly endMs: number

  constructor(
    private readonly motion: (nowMs: number) => Stance,
    private readonly startMs: number,
    obstacles: Obstacles,
  ) {
    const [now, soon] = [motion(startMs), motion(startMs + 10)]
    const speed = (100 * metresBetween(now, soon)) / paceOf(now, obstacles)
    const turn = (100 * degreesBetween(now, soon)) / FASTEST_TURN
    const seconds = 1.5 * Math.max(speed / ACCELERATION.ahead, turn / ACCELERATION.turn)
    this.endMs = startMs + clamp(1000 * seconds, 1, LONGEST_HALT_MS)
  }

  at(nowMs: number): Stance {
    const durationMs = this.endMs - this.startMs
    const share = clamp((nowMs - this.startMs) / durationMs, 0, 1)
    // The old motion's clock runs down from full speed to none, with no jolt at either end.
    return this.motion(this.startMs + durationMs * (share - share ** 3 + share ** 4 / 2))
  }
}

/** How long a frame may work on a journey's track. It decides nothing about the picture. */
const SLICE_MS = 3
/** The end may have moved since the track was laid, as a tower grew under it. It is met over this time. */
const MEETING_MS = 4000

/** A camera's move to or from the ground, or through several places. Its track is laid before it starts. */
export class Journey {
  private laying: Work<Track> | undefined
  private laid?: Track

  constructor(
    order: CourseOrder,
    readonly startMs: number,
  ) {
    this.laying = trackFor(order)
  }

  /** It finishes the track if it has to. */
  get endMs(): number {
    return this.startMs + this.track.durationMs
  }

  isOver(nowMs: number): boolean {
    return nowMs > this.startMs && nowMs >= this.endMs
  }

  /** Lays a little more of the track. */
  prepare(): void {
    // eslint-disable-next-line no-restricted-properties -- It only shares out work. The track is the same.
    const workedMs = (): number => performance.now()
    const untilMs = workedMs() + SLICE_MS
    while (!this.laid && workedMs() < untilMs) this.step()
  }

  at(nowMs: number, end: Stance): Stance {
    const { track, startMs, endMs } = this
    const [stance, laidEnd] = [track.at(nowMs - startMs), at(track.stances, -1)]
    const goal = { ...end, heading: nearestTurn(laidEnd.heading, end.heading, 360) }
    const share = smoothstep(Math.max(startMs, endMs - MEETING_MS), endMs, nowMs)
    return stanceOf((field) => stance[field] + (goal[field] - laidEnd[field]) * share)
  }

  /** Whether the plan has built something in its way. */
  isBarredBy(obstacles: Obstacles): boolean {
    return this.track.stances.some(
      (stance) => obstacles.plannedNear(placeOf(stance), CLEARANCE_M) > stance.y - CLEARANCE_M / 2,
    )
  }

  private get track(): Track {
    while (!this.laid) this.step()
    return this.laid
  }

  private step(): void {
    const step = this.laying?.next()
    if (step?.done) [this.laid, this.laying] = [step.value, undefined]
  }
}

function* trackFor(order: CourseOrder): Work<Track> {
  return yield* layTrack(yield* courseOf(order), order.camera.seconds ?? 0, order.obstacles)
}
