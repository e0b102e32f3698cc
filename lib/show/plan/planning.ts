import { isDeepStrictEqual } from 'node:util'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { DirectedRoom } from '@/lib/protocol/directed-room'
import {
  FLAT_CITY_REASON,
  OLD_CITY_REASON,
  reportWithout,
  type ImpactReport,
} from '@/lib/protocol/impacts'
import type { CityNeed, Scene } from '@/lib/protocol/show-file'
import type { ActiveShow } from '@/lib/show/active-show'
import type { AudienceState } from '@/lib/show/audience-state'
import type { HostTwin } from '@/lib/show/host'
import type { HostErrors } from '@/lib/show/host-errors'
import { Throttle, type Timing } from '@/lib/show/scheduling'
import type { StoryLook } from '@/lib/show/story/progress'
import { scenarioOf, type TwinState } from '@/lib/twin/state'
import { effectOf, LatestFigures } from './figures'
import { hasWater, surveyOf, type BuildingGround, type ShownMap } from './ground'
import { Looks } from './looks'
import { OwnPieces } from './own-pieces'
import { PlanCues } from './plan-cues'

/** A touch table changes the plan on every drag event. */
const GAP_MS = 100
/** Of the server's thread. A plan of long walls takes megabytes to hand over. */
const FOLLOWING_SHARE = 0.1
const NOT_SURVEYED =
  'This city was imported by an older Kupol, so pieces can be put anywhere, also in the water. Import it again.'
const OTHER_CITY =
  'The plan was made for another city. End this audience to start without it: the results keep it.'

interface PlanningParts {
  room: Pick<DirectedRoom, 'service' | 'guestList'>
  audience: AudienceState
  active: ActiveShow
  host: HostTwin
  errors: HostErrors
  impacts: ImpactService | undefined
  cityInfo: { readonly map: ShownMap }
  timing: Timing
  onFigures: () => void
  onGuestChanged: (user: string) => void
}

/** Keeps what follows from the plan up to date: its figures, a question's effect and the camera. */
export class Planning {
  readonly cues: PlanCues
  readonly pieces: OwnPieces
  readonly looks: Looks
  private readonly whole: LatestFigures
  /** Of the plan without the result of the question on show. */
  private readonly without: LatestFigures
  private readonly follower: Throttle
  private followed: Pick<TwinState, 'plan' | 'flood'> | undefined
  /** As the latest figures that did not fail have it. */
  private known: { map: ShownMap; missing: ImpactReport['missing'] } | undefined

  constructor(private readonly parts: PlanningParts) {
    const { room, audience, impacts, timing, onGuestChanged: onEffect } = parts
    const figures = (lane: string): LatestFigures =>
      new LatestFigures(impacts, `${room.service.id} ${lane}`, () => this.figuresCame(), timing)
    this.cues = new PlanCues({ ...parts, isPassedOver: this.isPassedOver })
    this.pieces = new OwnPieces({ audience, realGuests: room.guestList, impacts, onEffect, timing })
    this.looks = new Looks({ ...parts, planning: this })
    this.whole = figures('whole')
    this.without = figures('without')
    this.follower = new Throttle(() => this.follow(), timing, FOLLOWING_SHARE)
  }

  get ground(): BuildingGround {
    const { cityInfo, impacts, host } = this.parts
    const { report, isPending } = this
    return {
      ...surveyOf(cityInfo.map, impacts),
      plan: host.twin.plan,
      worst: report?.worst,
      isPending,
    }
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
    return [
      ...(isBuilding && !this.ground.isSurveyed ? [NOT_SURVEYED] : []),
      ...(this.isForOtherMap && this.ground.plan.length > 0 ? [OTHER_CITY] : []),
    ]
  }

  /** Why the city cannot give some impacts. Until its first figures are in, only its manifest tells. */
  get missing(): ImpactReport['missing'] {
    const { map } = this.parts.cityInfo
    if (this.known?.map === map) return this.known.missing
    if (map.format === 1) return reportWithout(OLD_CITY_REASON).missing
    return map.terrain === null ? { flood: FLAT_CITY_REASON } : {}
  }

  lacksOf({ needs = [] }: Scene): CityNeed[] {
    return needs.filter((need) =>
      need === 'water' ? !hasWater(this.ground.site) : need in this.missing,
    )
  }

  readonly isPassedOver = (scene: Scene): boolean => this.lacksOf(scene).length > 0

  /** Ends the look that is under way, also if there is no new one or no target for it. */
  lookInstead(look: StoryLook | undefined): void {
    this.looks.stop()
    if (look) this.looks.look(look)
  }

  /** Not for a plan that is only loaded, which may be from before a change of city. */
  planEdited(): void {
    this.parts.audience.run?.update({ planMap: this.mapKey })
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
    this.looks.stop()
    this.forget()
  }

  private forget(): void {
    for (const part of [this.whole, this.without, this.pieces]) part.forget()
  }

  private get mapKey(): string {
    const { latitude, longitude, widthM, heightM } = this.parts.cityInfo.map
    return [latitude, longitude, widthM, heightM].join()
  }

  private get isForOtherMap(): boolean {
    const { mapKey } = this
    return (this.parts.audience.run?.progress.planMap ?? mapKey) !== mapKey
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
    this.looks.figuresChanged()
  }

  private figuresCame(): void {
    const { report } = this
    if (report && !report.failed)
      this.known = { map: this.parts.cityInfo.map, missing: report.missing }
    this.followEffect()
    this.record()
    this.parts.onFigures()
    this.looks.figuresChanged()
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
    if (this.without.report?.failed || this.report?.failed || this.isForOtherMap) return false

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
    // The results keep the plan on its own map, with the figures that it had there.
    if (this.isForOtherMap) return
    const impacts = this.isPending || this.report?.failed ? null : (this.report?.impacts ?? null)
    audience.run?.savePlan({ ...scenarioOf(host.twin), impacts })
  }
}
