import type { Participant } from '@/lib/protocol/direction'
import { Throttle } from './throttle'
import { guestViews, hostView, presenterView, type Situation } from './views'

/** Eight a second, which leaves room under ten for the state that a peer gets on joining. */
const GAP_MS = 125
/** Mere counts reach phones less often as the crowd grows, so their cost stays level. */
const GAP_PER_GUEST_MS = 1

/** Sends `ShowState` to everyone, as often as is useful and no more. */
export class Publisher {
  private readonly toStage: Throttle
  private readonly toGuests: Throttle

  constructor(
    private readonly situation: () => Situation,
    private readonly problems: () => string[],
    now: () => number,
  ) {
    this.toStage = new Throttle(() => this.publishToStage(), now)
    this.toGuests = new Throttle(() => this.publishToGuests(), now)
  }

  greet(participant: Participant): void {
    const { performance, ...rest } = this.situation()
    if (participant.role === 'client') {
      participant.send(presenterView({ ...rest, performance }, this.problems()))
    } else if (performance && participant.role === 'host') {
      participant.send(hostView({ ...rest, performance }))
    } else if (performance) {
      participant.send(guestViews({ ...rest, performance })(participant.user))
    }
  }

  /** The scene or the question changed, which everyone must see at once. */
  showChanged(): void {
    this.toStage.request(GAP_MS)
    this.toGuests.request(GAP_MS)
  }

  countsChanged(guests: number): void {
    this.toStage.request(GAP_MS)
    this.toGuests.request(Math.max(GAP_MS, guests * GAP_PER_GUEST_MS))
  }

  /** Something that phones are not told. */
  backstageChanged(): void {
    this.toStage.request(GAP_MS)
  }

  dispose(): void {
    this.toStage.cancel()
    this.toGuests.cancel()
  }

  private publishToStage(): void {
    const situation = this.situation()
    situation.stage.sendToClients(presenterView(situation, this.problems()))
    if (situation.stage.host) this.greet(situation.stage.host)
  }

  private publishToGuests(): void {
    const { performance, ...rest } = this.situation()
    if (performance) rest.stage.sendToGuests(guestViews({ ...rest, performance }))
  }
}
