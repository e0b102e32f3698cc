import { Alarm, type Timing } from './timing'

const LONGEST_REST_MS = 2000

/** Runs an action as soon as asked, but never within the asked gap of its last run. */
export class Throttle {
  private ranAt = -Infinity
  private ranForMs = 0
  private dueAt: number | undefined
  private readonly alarm: Alarm

  constructor(
    private readonly action: () => void,
    private readonly timing: Timing,
    /** The most of the thread's time that it may take, for an action that grows with a show's size. */
    private readonly share = Infinity,
  ) {
    this.alarm = new Alarm(() => this.flush(), timing)
  }

  request(gapMs: number): void {
    const dueAt =
      this.ranAt + Math.max(gapMs, Math.min(LONGEST_REST_MS, this.ranForMs / this.share))
    if (this.dueAt !== undefined && this.dueAt <= dueAt) return
    this.dueAt = dueAt
    // Never at once: all the changes of this turn of the event loop share one run.
    this.alarm.set(dueAt - this.timing.now())
  }

  /** Runs now what would have run later. */
  flush(): void {
    if (this.dueAt === undefined) return
    this.cancel()
    this.ranAt = this.timing.now()
    this.action()
    this.ranForMs = this.timing.now() - this.ranAt
  }

  cancel(): void {
    this.alarm.cancel()
    this.dueAt = undefined
  }
}
