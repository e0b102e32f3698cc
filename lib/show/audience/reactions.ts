import type { Reaction } from '@/lib/protocol/participation'
import type { ShowReactions } from '@/lib/protocol/show-state'
import { Throttle } from '@/lib/show/throttle'
import type { Timing } from '@/lib/show/timing'

const BATCH_GAP_MS = 250
const WINDOW_MS = 1000
const MOST_IN_A_WINDOW = 5

/** Gathers reactions into a few messages a second, in which no guest outweighs the room. */
export class Reactions {
  private counts: ShowReactions['counts'] = {}
  private readonly byGuest = new Map<string, number>()
  private windowEndsAt = -Infinity
  private readonly batches: Throttle

  constructor(
    send: (batch: ShowReactions) => void,
    private readonly timing: Timing,
  ) {
    this.batches = new Throttle(() => {
      const { counts } = this
      this.counts = {}
      send({ type: 'ShowReactions', counts })
    }, timing)
  }

  add(user: string, reaction: Reaction): void {
    const now = this.timing.now()
    if (now >= this.windowEndsAt) {
      this.byGuest.clear()
      this.windowEndsAt = now + WINDOW_MS
    }
    const sent = this.byGuest.get(user) ?? 0
    if (sent >= MOST_IN_A_WINDOW) return
    this.byGuest.set(user, sent + 1)
    this.counts[reaction] = (this.counts[reaction] ?? 0) + 1
    this.batches.request(BATCH_GAP_MS)
  }

  dispose(): void {
    this.batches.cancel()
  }
}
