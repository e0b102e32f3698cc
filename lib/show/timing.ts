import { guarded } from '@/lib/protocol/problem'

export interface Timing {
  /** Milliseconds from any fixed moment. It never jumps. */
  now: () => number
  /** Milliseconds since 1970, for what must outlast a restart. */
  date: () => number
  /** Gets what is thrown where there is no caller to catch it. */
  onError: (error: unknown) => void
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
