import { REACTIONS } from '@/lib/protocol/participation'

export const MAX_FLOATERS = 160
export const LIFE_MS = 4500
/** So that one burst cannot fill the sky and leave no room for the next. */
const MOST_AT_ONCE = 12
/** Reactions arrive in batches, and set off over this long. */
const STAGGER_MS = 300
const GOLDEN = (Math.sqrt(5) - 1) / 2

export interface Floater {
  /** Its index in `REACTIONS`. */
  kind: number
  /** Where it sets off, from 0 to 1. */
  lane: number
  startMs: number
}

/** The reactions that are in the air. */
export class Swarm {
  private floaters: Floater[] = []
  private launched = 0

  /** A large batch is thinned, keeping its proportions and at least one of each kind. */
  add(counts: Readonly<Record<string, number>>, nowMs: number): void {
    const wanted = Object.keys(REACTIONS).map((name) => Math.max(0, counts[name] ?? 0))
    const total = wanted.reduce((sum, count) => sum + count, 0)
    const room = Math.min(MOST_AT_ONCE, MAX_FLOATERS - this.at(nowMs).length)
    for (const [kind, count] of wanted.entries()) {
      const shown = Math.min(count, Math.ceil((count * room) / total))
      for (let made = 0; made < shown && this.floaters.length < MAX_FLOATERS; made++) {
        const lane = (++this.launched * GOLDEN) % 1
        this.floaters.push({ kind, lane, startMs: nowMs + (made / shown) * STAGGER_MS })
      }
    }
  }

  at(nowMs: number): readonly Floater[] {
    this.floaters = this.floaters.filter(({ startMs }) => nowMs < startMs + LIFE_MS)
    return this.floaters
  }
}
