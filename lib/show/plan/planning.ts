import { isDeepStrictEqual } from 'node:util'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { DirectedRoom } from '@/lib/protocol/directed-room'
import type { ImpactReport } from '@/lib/protocol/impacts'
import type { Look } from '@/lib/protocol/look'
import type { CityNeed, Scene } from '@/lib/protocol/show-file'
import type { ActiveShow } from '@/lib/show/active-show'
import type { AudienceState } from '@/lib/show/audience-state'
import type { HostErrors, HostTwin } from '@/lib/show/host'
import { Throttle, type Timing } from '@/lib/show/scheduling'
import { scenarioOf, type TwinState } from '@/lib/twin/state'
import { effectOf, LatestFigures } from './figures'
import { cameraFor } from './framing'
import { hasWater, type BuildingGround } from './ground'
import { OwnPieces } from './own-pieces'
import { PlanCues } from './plan-cues'

/** A touch table changes the plan on every drag event. */
const GAP_MS = 100
const NOT_SURVEYED =
  'This city was imported by an older Kupol, so pieces can be put anywhere, also in the water. Import it again.'

interface PlanningParts {
  room: Pick<DirectedRoom, 'service' | 'guestList'>
  audience: AudienceState
  active: ActiveShow
  host: HostTwin
  errors: HostErrors
  impacts: ImpactService | undefined
  survey: () => Omit<BuildingGround, 'plan'>
  timing: Timing
  onFigures: () => void
  onGuestChanged: (user: string) => void
}

/** Keeps what follows from the plan up to date: its figures, a question's effect and the camera. */
export class Planning {
  readonly cues: PlanCues
  readonly pieces: OwnPieces
  private readonly whole: LatestFigures
  /** Of the plan without the result of the question on show. */
  private readonly without: LatestFigures
  private readonly follower: Throttle
  private followed: Pick<TwinState, 'plan' | 'flood'> | undefined
  /** A look at where an impact is worst has to wait for the figures. */
  private waitingLook: Look | undefined

  constructor(private readonly parts: PlanningParts) {
    const { room, audience, impacts, timing, onGuestChanged: onEffect } = parts
    const figures = (lane: string): LatestFigures =>
      new LatestFigures(impacts, `${room.service.id} ${lane}`, () => this.figuresCame(), timing)
    this.cues = new PlanCues(parts)
    this.pieces = new OwnPieces({ audience, realGuests: room.guestList, impacts, onEffect, timing })
    this.whole = figures('whole')
    this.without = figures('without')
    this.follower = new Throttle(() => this.follow(), timing)
  }

  get ground(): BuildingGround {
    return { ...this.parts.survey(), plan: this.parts.host.twin.plan }
  }

  get report(): ImpactReport | undefined {
    return this.whole.report
  }

  /** The figures are not yet those of the picture. */
  get isPending(): boolean {
    return this.whole.isPending || (this.parts.impacts !== undefined && this.isBehind)
  }

  get problems(): string[] {
    const { run } = this.parts.audience
    const isBuilding = run?.round && run.polls.boxOf(run.round).build !== undefined
    return isBuilding && !this.ground.isSurveyed ? [NOT_SURVEYED] : []
  }

  /** Until its first figures are in, a city is taken to have every impact. */
  lacksOf({ needs = [] }: Scene): CityNeed[] {
    return needs.filter((need) =>
      need === 'water' ? !hasWater(this.ground.site) : this.report?.impacts[need] === null,
    )
  }

  /** Returns whether there is such a target, or may be. Without a look, it drops one that waits. */
  look(look: Look | undefined): boolean {
    const { host, audience } = this.parts
    this.waitingLook = look?.at === 'worst' && this.isPending ? look : undefined
    if (!look || this.waitingLook) return look !== undefined
    const rounds = audience.run?.progress.rounds ?? []
    const camera = cameraFor(look, { ...this.ground, rounds, worst: this.report?.worst })
    if (camera) host.cue([camera])
    return camera !== undefined
  }

  /** Also when somebody joins, since nothing is computed for a room that has always been empty. */
  pictureChanged(): void {
    if (this.isBehind) this.follower.request(GAP_MS)
  }

  storyChanged(): void {
    this.record()
    this.follower.request(GAP_MS)
  }

  cityChanged(): void {
    this.forget()
    if (this.followed) this.follower.request(0)
    this.followed = undefined
  }

  dispose(): void {
    this.follower.cancel()
    this.forget()
  }

  private forget(): void {
    for (const part of [this.whole, this.without, this.pieces]) part.forget()
  }

  private get isBehind(): boolean {
    const { plan, flood } = this.parts.host.twin
    return plan !== this.followed?.plan || flood !== this.followed.flood
  }

  private follow(): void {
    const { twin } = this.parts.host
    const wasBehind = this.isBehind
    this.followed = twin
    this.whole.want(scenarioOf(twin))
    const hasNews = this.followEffect()
    if (wasBehind) this.record()
    if (hasNews || (wasBehind && this.parts.impacts)) this.parts.onFigures()
    if (this.waitingLook) this.look(this.waitingLook)
  }

  private figuresCame(): void {
    this.followEffect()
    this.record()
    this.parts.onFigures()
    if (this.waitingLook) this.look(this.waitingLook)
  }

  /** Returns whether the question on show has got another effect. */
  private followEffect(): boolean {
    const { audience, active } = this.parts
    const { run } = audience
    const round = run?.round
    const names = (round && run.polls.boxOf(round).impacts) ?? []
    const base = round && names.length > 0 && this.cues.scenarioWithout(round)
    // Asking for the outcome on show is what stops the work on an earlier one.
    const hasPieces = this.pieces.revealed !== undefined
    if (!base || !this.parts.impacts) return false
    this.without.want(base)
    if (this.without.isPending || this.isPending) return false

    if (hasPieces) this.pieces.tryOn(base)
    const effect = effectOf(names, (name) => ({
      before: this.without.report?.impacts[name]?.now,
      now: this.report?.impacts[name]?.now,
    }))
    if (isDeepStrictEqual(effect, round.effect)) return false
    run.noteEffect(effect, active.show.title)
    return true
  }

  /** A rehearsal's run has no way to the store. */
  private record(): void {
    const { audience, host } = this.parts
    const impacts = this.isPending ? null : (this.report?.impacts ?? null)
    audience.run?.savePlan({ ...scenarioOf(host.twin), impacts })
  }
}
