import type { Camera } from '@/lib/protocol/camera'
import {
  degrees,
  mapShare,
  metres,
  toRadians,
  type Degrees,
  type MapShare,
  type Metres,
} from '@/lib/protocol/units'
import { easeInOut, nearestTurn, Tween } from './tween'

/** Where the camera is at one instant. */
export interface CameraPose {
  u: MapShare
  v: MapShare
  distance: Metres
  heading: Degrees
  pitch: Degrees
  /** How many degrees further the view is turned down, so that the point appears above its middle. */
  altitude: number
}

/** A camera as one view takes it. */
export interface FramedCamera extends Camera {
  altitude?: number
  /** `seconds` cannot make it turn faster than a dome may. */
  gentle?: boolean
}

/** Distance moves by its logarithm, so that a zoom looks equally fast all the way. */
type Course = Record<'u' | 'v' | 'logDistance' | 'heading' | 'pitch' | 'altitude', number>

const AXES = ['u', 'v', 'logDistance', 'heading', 'pitch', 'altitude'] as const
const AT_REST: Course = { u: 0, v: 0, logDistance: 0, heading: 0, pitch: 0, altitude: 0 }

/** An orbit gains most of its speed in this time. */
const SPIN_UP_SECONDS = 2
/** An interrupted move has died down after this long. */
const COAST_SECONDS = 3
const SHORTEST_SECONDS = 4
/** Degrees a second. Turning a whole dome any faster makes people ill. */
export const FASTEST_TURN = 20
/** How much faster an eased move is in its middle than on average. */
const PEAK_SPEED = 1.875

/** A flight's speed is checked at this many moments. */
const SPEED_SAMPLES = 50
/** Times a second, by which the distance may grow or shrink. */
const FASTEST_ZOOM = 2

/** What a camera looks at, from how many metres and how steeply. */
export type CameraAim = Record<'u' | 'v' | 'distance' | 'pitch', number>

/**
 * How long a flight must take for the ground in view to slide past no faster than a dome may turn.
 * `acrossM` is between the two points looked at, and `turn` the change of heading.
 */
export function gentleSeconds(
  from: CameraAim,
  to: CameraAim,
  { acrossM, turn }: { acrossM: number; turn: number },
): number {
  const zoom = to.distance / from.distance
  let seconds = Math.max(
    SHORTEST_SECONDS,
    (Math.hypot(turn, to.pitch - from.pitch) * PEAK_SPEED) / FASTEST_TURN,
    (Math.abs(Math.log(zoom)) * PEAK_SPEED) / Math.log(FASTEST_ZOOM),
  )
  for (let sample = 0; sample < SPEED_SAMPLES; sample++) {
    const [start, end] = [
      easeInOut(sample / SPEED_SAMPLES),
      easeInOut((sample + 1) / SPEED_SAMPLES),
    ]
    const angle = (acrossM * (end - start)) / (from.distance * zoom ** ((start + end) / 2))
    seconds = Math.max(seconds, (angle * SPEED_SAMPLES) / toRadians(degrees(FASTEST_TURN)))
  }
  return Math.ceil(10 * seconds) / 10
}

/** The camera on its way from one `Camera` to the next, and then around it. */
export class Flight {
  private course: Tween<keyof Course>
  private orbit: number
  /** The speed that it had when this flight began, and for how long that lingers. */
  private coast = { speed: AT_REST, seconds: 0 }

  /** `span` is the distance of a camera whose `span` is 1. */
  constructor(
    camera: FramedCamera,
    private readonly span: Metres,
    private startMs: number,
  ) {
    this.course = new Tween(this.courseOf(camera))
    this.orbit = orbitOf(camera)
  }

  flyTo(camera: FramedCamera, nowMs: number): void {
    const [from, soon] = [this.courseAt(nowMs), this.courseAt(nowMs + 1)]
    const heading = nearestTurn(from.heading, camera.heading, 360)
    const to = { ...this.courseOf(camera), heading }
    const tip = to.pitch + to.altitude - from.pitch - from.altitude
    const turn = Math.hypot(to.heading - from.heading, tip)
    const needed = Math.max(SHORTEST_SECONDS, (turn * PEAK_SPEED) / FASTEST_TURN)
    const seconds = Math.max(camera.seconds ?? needed, camera.gentle ? needed : 0)

    this.course = new Tween(from)
    this.course.moveTo(to, nowMs, seconds * 1000)
    const speed = mapAxes((axis) => (soon[axis] - from[axis]) * 1000)
    this.coast = { speed, seconds: Math.min(seconds, COAST_SECONDS) }
    this.orbit = orbitOf(camera)
    this.startMs = nowMs
  }

  at(nowMs: number): CameraPose {
    const { u, v, logDistance, heading, pitch, altitude } = this.courseAt(nowMs)
    return {
      u: mapShare(u),
      v: mapShare(v),
      distance: metres(Math.exp(logDistance)),
      heading: degrees(heading),
      pitch: degrees(Math.min(90, Math.max(0, pitch))),
      altitude,
    }
  }

  /** Until it is there. An orbit does not count. */
  msLeft(nowMs: number): number {
    return this.course.msLeft(nowMs)
  }

  isMoving(nowMs: number): boolean {
    return this.orbit !== 0 || this.course.isMoving(nowMs)
  }

  private courseAt(nowMs: number): Course {
    const seconds = Math.max(0, nowMs - this.startMs) / 1000
    const eased = this.course.at(nowMs)
    // Sets off at the old speed, and is back at zero and at rest when the coasting ends.
    const share = seconds < this.coast.seconds ? seconds / this.coast.seconds : 1
    const coasted = seconds * (1 - share) ** 3 * (1 + 3 * share)
    const course = mapAxes((axis) => eased[axis] + this.coast.speed[axis] * coasted)

    const lag = SPIN_UP_SECONDS * (1 - Math.exp(-seconds / SPIN_UP_SECONDS))
    return { ...course, heading: course.heading + this.orbit * (seconds - lag) }
  }

  private courseOf(camera: FramedCamera): Course {
    const { u, v, distance, span, heading, pitch, altitude = 0 } = camera
    return { u, v, logDistance: Math.log(distance ?? span * this.span), heading, pitch, altitude }
  }
}

function orbitOf({ orbit }: Camera): number {
  return Math.min(FASTEST_TURN, Math.max(-FASTEST_TURN, orbit))
}

function mapAxes(valueOf: (axis: keyof Course) => number): Course {
  return Object.fromEntries(AXES.map((axis) => [axis, valueOf(axis)])) as Course
}
