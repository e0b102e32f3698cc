import type { Participant } from '@/lib/protocol/directed-room'
import type { Legend } from '@/lib/protocol/legend'
import { Throttle } from './throttle'
import { legendOf } from './views/common'
import { guestViews, ownState } from './views/guest'
import { pictureView } from './views/picture'
import type { Situation } from './views/situation'
import { hostView, presenterView } from './views/stage'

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
  private readonly toTables: Throttle
  /** As the guests were last told. */
  private told: { legend?: Legend | null; steering?: string | null; shared: unknown[] } = {
    shared: [],
  }

  constructor(private readonly situation: Situation) {
    const { timing } = situation
    this.toDome = new Throttle(() => this.publishToDome(), timing)
    this.toPresenters = new Throttle(() => this.publishToPresenters(), timing, PRESENTERS_SHARE)
    this.toGuests = new Throttle(() => this.publishToGuests(), timing)
    this.toTables = new Throttle(() => this.publishPicture(), timing, PRESENTERS_SHARE)
  }

  greet(participant: Participant): void {
    const { situation } = this
    const { performance } = situation
    if (participant.role === 'client') {
      participant.send(presenterView(situation))
      participant.send(pictureView(situation.projector.twin))
    } else if (performance && participant.role === 'host') {
      participant.send(hostView(situation, performance))
    } else if (performance) {
      participant.send(guestViews(situation, performance)(participant.user))
      participant.send(ownState(situation, performance, participant.user))
    }
  }

  /** The scene or the question changed, which everyone must see at once. */
  showChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(GAP_MS)
  }

  countsChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(Math.max(GAP_MS, this.situation.stage.guestList.count * GAP_PER_GUEST_MS))
  }

  /** Something that phones are not told. */
  operatorStateChanged(): void {
    this.toPresenters.request(GAP_MS)
    this.toDome.request(GAP_MS)
  }

  pictureChanged(): void {
    this.toTables.request(GAP_MS)
  }

  /** Something that concerns this guest alone. */
  guestChanged(user: string): void {
    const { stage, performance } = this.situation
    if (performance) stage.sendToGuest(user, ownState(this.situation, performance, user))
  }

  dispose(): void {
    for (const throttle of [this.toDome, this.toPresenters, this.toGuests, this.toTables])
      throttle.cancel()
  }

  private publishToDome(): void {
    const { host } = this.situation.stage
    if (host) this.greet(host)
  }

  private publishToPresenters(): void {
    this.situation.stage.sendToClients(presenterView(this.situation))
  }

  private publishPicture(): void {
    const { situation } = this
    situation.stage.sendToClients(pictureView(situation.projector.twin))
    if (legendOf(situation) !== this.told.legend) this.showChanged()
  }

  private publishToGuests(): void {
    const { situation, told } = this
    const { stage, performance, repertoire } = situation
    if (!performance) return
    const { steering } = performance.progress
    // When one of these changes, so may every guest's own state.
    const { approval, names } = repertoire.settings
    const shared = [performance.polls.scoreboard, performance.posts, approval, names]
    this.told = { legend: legendOf(situation), steering, shared }

    if (shared.some((part, at) => part !== told.shared[at])) {
      stage.sendToGuests((user) => ownState(situation, performance, user))
    } else if (steering !== told.steering) {
      for (const user of [told.steering, steering]) if (user) this.guestChanged(user)
    }
    stage.sendToGuests(guestViews(situation, performance))
  }
}
