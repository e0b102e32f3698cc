import type { DirectedRoom, Participant } from '@/lib/protocol/directed-room'
import type { Legend } from '@/lib/protocol/legend'
import { Throttle, type Timing } from './scheduling'
import { legendOf, guestViews, ownState, type ViewSources } from './views/audience'
import { pictureView, hostView, presenterView } from './views/operators'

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
  }

  greet(participant: Participant): void {
    const { sources } = this
    const { run } = sources.audience
    if (participant.role === 'client') {
      participant.send(presenterView(sources))
      participant.send(pictureView(sources.host.twin))
    } else if (run && participant.role === 'host') {
      participant.send(hostView(sources, run))
    } else if (run) {
      participant.send(guestViews(sources, run)(participant.user))
      participant.send(ownState(sources, run, participant.user))
    }
  }

  /** The scene or the question changed, which everyone must see at once. */
  showChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(GAP_MS)
  }

  countsChanged(): void {
    this.operatorStateChanged()
    this.toGuests.request(Math.max(GAP_MS, this.room.guestList.count * GAP_PER_GUEST_MS))
  }

  /** The dome's and the presenters' state changed, but no phone's. */
  operatorStateChanged(): void {
    this.toPresenters.request(GAP_MS)
    this.toDome.request(GAP_MS)
  }

  pictureChanged(): void {
    this.toPicture.request(GAP_MS)
  }

  /** This guest's own state changed. */
  guestChanged(user: string): void {
    const { run } = this.sources.audience
    if (run) this.room.sendToGuest(user, ownState(this.sources, run, user))
  }

  dispose(): void {
    for (const throttle of [this.toDome, this.toPresenters, this.toGuests, this.toPicture])
      throttle.cancel()
  }

  private publishToDome(): void {
    const { host } = this.room
    if (host) this.greet(host)
  }

  private publishToPresenters(): void {
    this.room.sendToClients(presenterView(this.sources))
  }

  private publishPicture(): void {
    const { sources } = this
    this.room.sendToClients(pictureView(sources.host.twin))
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
    const shared = [run.polls.scoreboard, run.posts, approval, names]
    this.told = { legend: legendOf(sources), steering, shared }

    if (shared.some((part, at) => part !== told.shared[at])) {
      room.sendToGuests((user) => ownState(sources, run, user))
    } else if (steering !== told.steering) {
      for (const user of [told.steering, steering]) if (user) this.guestChanged(user)
    }
    room.sendToGuests(guestViews(sources, run))
  }
}
