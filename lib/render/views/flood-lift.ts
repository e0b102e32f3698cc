import type { FloodDepths } from '@/lib/render/plan/flood'
import { Tween } from '@/lib/twin/tween'
import { CLEARANCE_M, type Obstacles } from './travel/obstacles'
import type { StandingPlace } from './travel/standing-place'

/** About as long as the water takes. */
const LIFT_MS = 3500

/** How far a camera is raised, so that it is over the flood at its standing place. */
export class FloodLift {
  private readonly tween = new Tween({ metres: 0 })
  private depths: FloodDepths | undefined
  private place: StandingPlace | undefined
  private wantedM = 0

  /** `journeyMs` gives the time until the camera is there. Without it, a new place was cut to. */
  follow(
    depths: FloodDepths | undefined,
    { place, obstacles }: { place: StandingPlace | undefined; obstacles: Obstacles },
    nowMs: number,
    journeyMs?: () => number,
  ): void {
    if (depths === this.depths && place === this.place) return
    const isCut = place !== this.place && !journeyMs
    this.depths = depths
    this.place = place
    const metres = depths && place ? liftAt(place, depths, obstacles) : 0
    if (metres === this.wantedM) return

    // It sinks over the whole journey, which may start in deep water.
    const durationMs = Math.max(LIFT_MS, metres < this.wantedM ? (journeyMs?.() ?? 0) : 0)
    this.tween.moveTo({ metres }, nowMs, isCut ? 0 : durationMs)
    this.wantedM = metres
  }

  metresAt(nowMs: number): number {
    return this.tween.at(nowMs).metres
  }

  isMoving(nowMs: number): boolean {
    return this.tween.isMoving(nowMs)
  }
}

function liftAt({ at, y }: StandingPlace, { bitmap }: FloodDepths, obstacles: Obstacles): number {
  const { u, v } = obstacles.toMap(at)
  const sheet = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })
  sheet?.drawImage(bitmap, -Math.floor(u * bitmap.width), -Math.floor(v * bitmap.height))
  const [red = 0, green = 0] = sheet?.getImageData(0, 0, 1, 1).data ?? []
  const depthM = (red * 256 + green) / 100
  return Math.max(0, obstacles.groundAt(at) + depthM + CLEARANCE_M - y)
}
