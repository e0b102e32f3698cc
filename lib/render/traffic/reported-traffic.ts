import { MathUtils } from 'three'
import type { VehicleReport } from '@/lib/protocol/live'
import { linear, nearestTurn, Tween } from '@/lib/twin/tween'
import { FULL_TURN, headingOf, type VehicleMotion, type VehiclePose } from './vehicles'

const FADE_MS = 600
const TURN_MS = 900
/** A move takes as long as the wait for it did, within these. */
const [QUICKEST_MS, SLOWEST_MS] = [500, 30_000]
/** Stretches each move a little, so that a late report does not make the vehicle stop. */
const SLACK = 1.15
/** Less is a satellite fix that wanders, and says nothing of the direction. */
const LEAST_MOVE_M = 3
/** In metres a second. Anything faster is a wrong fix put right. */
const FASTEST = 120

class TrackedVehicle {
  readonly place: Tween<'east' | 'south'>
  readonly turn: Tween<'heading'>
  readonly fade = new Tween({ presence: 0 })
  isLeaving = false

  constructor(
    public report: VehicleReport,
    private movedMs: number,
  ) {
    const [, east, south, heading] = report
    this.place = new Tween({ east, south })
    this.turn = new Tween({ heading: MathUtils.degToRad(heading ?? 0) })
    this.fade.moveTo({ presence: 1 }, movedMs, FADE_MS)
  }

  follow(report: VehicleReport, nowMs: number): void {
    const [, east, south, heading] = report
    const [, lastEast, lastSouth, lastHeading] = this.report
    this.report = report
    this.stay(true, nowMs)
    if (east === lastEast && south === lastSouth) {
      if (heading !== null && heading !== lastHeading) this.face(MathUtils.degToRad(heading), nowMs)
      return
    }

    const from = this.place.at(nowMs)
    const [eastwards, southwards] = [east - from.east, south - from.south]
    const metres = Math.hypot(eastwards, southwards)
    const takesMs = MathUtils.clamp((nowMs - this.movedMs) * SLACK, QUICKEST_MS, SLOWEST_MS)
    const isJump =
      Math.hypot(east - lastEast, south - lastSouth) > FASTEST * Math.max(2, takesMs / 1000)
    this.movedMs = nowMs
    this.place.moveTo({ east, south }, nowMs, isJump ? 0 : takesMs, linear)
    // It is shown one report behind, so the way that it goes is truer than the heading it has now.
    if (metres > LEAST_MOVE_M && !isJump) this.face(headingOf(eastwards, southwards), nowMs)
    else if (heading !== null) this.face(MathUtils.degToRad(heading), nowMs)
  }

  stay(stays: boolean, nowMs: number): void {
    if (this.isLeaving === stays) this.fade.moveTo({ presence: Number(stays) }, nowMs, FADE_MS)
    this.isLeaving = !stays
  }

  private face(heading: number, nowMs: number): void {
    const nearest = nearestTurn(this.turn.at(nowMs).heading, heading, FULL_TURN)
    this.turn.moveTo({ heading: nearest }, nowMs, TURN_MS)
  }
}

/** A feed's vehicles, each gliding from where it is shown to where it was last reported. */
export class ReportedTraffic implements VehicleMotion {
  private readonly vehicles = new Map<string, TrackedVehicle>()

  /** Those that are not among these leave. */
  follow(reports: readonly VehicleReport[], nowMs: number): void {
    const reported = new Set(reports.map(([id]) => id))
    for (const [id, vehicle] of this.vehicles) {
      if (!reported.has(id)) vehicle.stay(false, nowMs)
      if (vehicle.isLeaving && !vehicle.fade.isMoving(nowMs)) this.vehicles.delete(id)
    }
    for (const report of reports) {
      const known = this.vehicles.get(report[0])
      if (known) known.follow(report, nowMs)
      else this.vehicles.set(report[0], new TrackedVehicle(report, nowMs))
    }
  }

  posesAt(nowMs: number): VehiclePose[] {
    return Array.from(this.vehicles.values(), ({ place, turn, fade, report }): VehiclePose => {
      const { east, south } = place.at(nowMs)
      const { heading } = turn.at(nowMs)
      const { presence } = fade.at(nowMs)
      return { east, south, heading, presence, lengthM: report[4], color: report[5] }
    }).filter(({ presence }) => presence > 0)
  }

  isMoving(nowMs: number): boolean {
    return [...this.vehicles.values()].some(({ place, turn, fade }) =>
      [place, turn, fade].some((tween) => tween.isMoving(nowMs)),
    )
  }
}
