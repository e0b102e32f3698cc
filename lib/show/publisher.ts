import { isDeepStrictEqual } from 'node:util'
import type { DirectedRoom, Participant } from '@/lib/protocol/directed-room'
import type { Legend } from '@/lib/protocol/legend'
import type { GuestPlan } from '@/lib/protocol/plan-view'
import type { BuildingGround } from './plan/ground'
import { Throttle, type Timing } from './scheduling'
import { guestViews, legendOf, ownState, planView, type ViewSources } from './views/audience'
import { hostView, pictureView, presenterView } from './views/operators'

/** Eight a second, which leaves room under ten for the state that a peer gets on joining. */
const GAP_MS = 125
/** Mere counts reach phones less often as the crowd grows, so their cost stays level. */
const GAP_PER_GUEST_MS = 1

/** A presenter's state lists every scene and layer, so a huge show's comes less often. */
const PRESENTERS_SHARE = 0.04

/** Sends everyone their state, as often as is useful and no more. */
export class Publisher {
  private readonly toDome: Throttle
  private readonly toPresenters: Throttle
  private readonly toGuests: Throttle
  private readonly toPicture: Throttle
  private readonly toMaps: Throttle
  /** The plan as phones were last told it, and what that was drawn from. */
  private drawn?: { view: GuestPlan; from: BuildingGround }
  /** As the guests were last told. */
  private told: { legend?: Legend | null; steering?: string | null; shared: unknown[] } = {
    shared: [],
  }

  constructor(
    private readonly room: DirectedRoom,
    private readonly sources: ViewSources,
    timing: Timing,
  ) {
    this.toDome = new Throttle(() => this.publishToDome(), timing)
    this.toPresenters = new Throttle(() => this.publishToPresenters(), timing, PRESENTERS_SHARE)
    this.toGuests = new Throttle(() => this.publishToGuests(), timing)
    this.toPicture = new Throttle(() => this.publishPicture(), timing, PRESENTERS_SHARE)
    this.toMaps = new Throttle(() => this.publishPlan(), timing, PRESENTERS_SHARE)
  }

  greet(participant: Participant): void {
    const { sources } = this
    const { run } = sources.audience
    if (participant.role === 'client') {
      participant.send(presenterView(sources))
      participant.send(pictureView(sources.host.twinNow))
    } else if (run && participant.role === 'host') {
      participant.send(hostView(sources, run))
    } else if (run) {
      participant.send(guestViews(sources, run)(participant.user))
      participant.send(ownState(sources, run, participant.user))
      if (this.drawn?.view.changes) participant.send(this.drawn.view)
    }
  }

  /** The scene or the question changed, which everyone must see at once. */
  showChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(GAP_MS)
  }

  countsChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(this.crowdGapMs)
  }

  /** The dome's and the presenters' state changed, but no phone's. */
  operatorStateChanged(): void {
    this.toPresenters.request(GAP_MS)
    this.toDome.request(GAP_MS)
  }

  pictureChanged(): void {
    this.toPicture.request(GAP_MS)
    const { plan, site } = this.sources.planning.ground
    const from = this.drawn?.from
    const isDrawn = from ? from.plan === plan && from.site === site : plan.length === 0
    if (!isDrawn) this.toMaps.request(this.crowdGapMs)
  }

  /** This guest's own state changed. */
  guestChanged(user: string): void {
    const { run } = this.sources.audience
    if (run) this.room.sendToGuest(user, ownState(this.sources, run, user))
  }

  dispose(): void {
    for (const throttle of [
      this.toDome,
      this.toPresenters,
      this.toGuests,
      this.toPicture,
      this.toMaps,
    ])
      throttle.cancel()
  }

  private get crowdGapMs(): number {
    return Math.max(GAP_MS, this.room.guestList.count * GAP_PER_GUEST_MS)
  }

  /** A height that a scale drives changes the plan, but no footprint. */
  private publishPlan(): void {
    const view = planView(this.sources)
    if (!isDeepStrictEqual(view, this.drawn?.view)) this.room.sendToGuests(() => view)
    this.drawn = { view, from: this.sources.planning.ground }
  }

  private publishToDome(): void {
    const { run } = this.sources.audience
    if (run) this.room.sendToScreens(hostView(this.sources, run))
  }

  private publishToPresenters(): void {
    this.room.sendToClients(presenterView(this.sources))
  }

  private publishPicture(): void {
    const { sources } = this
    this.room.sendToClients(pictureView(sources.host.twinNow))
    if (legendOf(sources) !== this.told.legend) this.showChanged()
  }

  private publishToGuests(): void {
    const { room, sources, told } = this
    const {
      active,
      audience: { run },
    } = sources
    if (!run) return
    const { steering } = run.progress
    // When one of these changes, so may every guest's own state.
    const { approval, names } = active.settings
    const shared = [
      run.polls.scoreboard,
      run.posts,
      approval,
      names,
      sources.planning.pieces.revealed,
    ]
    this.told = { legend: legendOf(sources), steering, shared }

    if (shared.some((part, at) => part !== told.shared[at])) {
      room.sendToGuests((user) => ownState(sources, run, user))
    } else if (steering !== told.steering) {
      for (const user of [told.steering, steering]) if (user) this.guestChanged(user)
    }
    room.sendToGuests(guestViews(sources, run))
  }
}
