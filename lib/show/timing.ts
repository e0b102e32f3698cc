import { guarded } from '@/lib/protocol/problem'

/** Less than this is the jitter of reading two clocks. */
const LEAST_SKEW_MS = 1000

export interface Timing {
  /** Milliseconds from any fixed moment. It never jumps. */
  now: () => number
  /** Milliseconds since 1970, for what must outlast a restart. It may step either way. */
  date: () => number
  /** Gets what is thrown where there is no caller to catch it. */
  onError: (error: unknown) => void
}

/**
 * A show's time: the date when it was set, run on by a clock that never jumps. So a wall clock that
 * is corrected in mid-show moves no timer and no score.
 */
export class ShowClock {
  private origin = 0

  constructor(private readonly timing: Timing) {
    this.set()
  }

  get time(): number {
    return this.origin + Math.round(this.timing.now())
  }

  /** How far the wall clock has stepped since. Stored times get this added, to outlast a restart. */
  get skew(): number {
    const skew = this.timing.date() - this.time
    return Math.abs(skew) < LEAST_SKEW_MS ? 0 : skew
  }

  set(): void {
    this.origin = this.timing.date() - Math.round(this.timing.now())
  }
}

/** A timeout that can be moved, and that lets no exception escape. */
export class Alarm {
  private timer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly action: () => void,
    private readonly timing: Timing,
  ) {}

  set(delayMs: number): void {
    this.cancel()
    this.timer = setTimeout(guarded(this.action, this.timing.onError), Math.max(0, delayMs))
  }

  cancel(): void {
    clearTimeout(this.timer)
  }
}
