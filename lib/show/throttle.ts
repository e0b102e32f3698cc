/** Runs an action as soon as asked, but never within the asked gap of its last run. */
export class Throttle {
  private ranAt = -Infinity
  private pending?: { dueAt: number; timer: ReturnType<typeof setTimeout> }

  constructor(
    private readonly action: () => void,
    private readonly now: () => number,
  ) {}

  request(gapMs: number): void {
    const dueAt = this.ranAt + gapMs
    if (this.pending && this.pending.dueAt <= dueAt) return
    this.cancel()
    // Never at once: all the changes of this turn of the event loop share one run.
    const timer = setTimeout(() => this.flush(), Math.max(0, dueAt - this.now()))
    this.pending = { dueAt, timer }
  }

  /** Runs now what would have run later. */
  flush(): void {
    if (!this.pending) return
    this.cancel()
    this.ranAt = this.now()
    this.action()
  }

  cancel(): void {
    clearTimeout(this.pending?.timer)
    this.pending = undefined
  }
}
