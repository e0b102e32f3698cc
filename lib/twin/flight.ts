import type { Camera } from '@/lib/protocol/twin'
import { degrees, mapShare, metres } from '@/lib/protocol/units'
import type { Degrees, MapShare, Metres } from '@/lib/protocol/units'
import { nearestTurn, Tween } from './tween'

/** Where the camera is at one instant. */
export interface Pose {
  u: MapShare
  v: MapShare
  distance: Metres
  heading: Degrees
  pitch: Degrees
}

/** Distance moves by its logarithm, so that a zoom looks equally fast all the way. */
type Course = Record<'u' | 'v' | 'logDistance' | 'heading' | 'pitch', number>

/** An orbit gains most of its speed in this time. */
const SPIN_UP_SECONDS = 2

/** The camera on its way from one `Camera` to the next, and then around it. */
export class Flight {
  private course: Tween<keyof Course>
  private orbit: number

  /** `span` is the distance of a camera whose `span` is 1. */
  constructor(
    camera: Camera,
    private readonly span: Metres,
    private startMs: number,
  ) {
    this.course = new Tween(this.courseOf(camera))
    this.orbit = camera.orbit
  }

  flyTo(camera: Camera, nowMs: number): void {
    const { heading } = this.at(nowMs)
    const target = { ...this.courseOf(camera), heading: nearestTurn(heading, camera.heading, 360) }
    this.course = new Tween({ ...this.course.at(nowMs), heading: Number(heading) })
    this.course.moveTo(target, nowMs, camera.seconds * 1000)
    this.orbit = camera.orbit
    this.startMs = nowMs
  }

  at(nowMs: number): Pose {
    const { u, v, logDistance, heading, pitch } = this.course.at(nowMs)
    const seconds = Math.max(0, nowMs - this.startMs) / 1000
    const lag = SPIN_UP_SECONDS * (1 - Math.exp(-seconds / SPIN_UP_SECONDS))
    return {
      u: mapShare(u),
      v: mapShare(v),
      distance: metres(Math.exp(logDistance)),
      heading: degrees(heading + this.orbit * (seconds - lag)),
      pitch: degrees(pitch),
    }
  }

  isMoving(nowMs: number): boolean {
    return this.orbit !== 0 || this.course.isMoving(nowMs)
  }

  private courseOf({ u, v, distance, span, heading, pitch }: Camera): Course {
    return { u, v, logDistance: Math.log(distance ?? span * this.span), heading, pitch }
  }
}
