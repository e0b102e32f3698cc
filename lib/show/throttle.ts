import { Alarm, type Timing } from './timing'

/** Runs an action as soon as asked, but never within the asked gap of its last run. */
export class Throttle {
  private ranAt = -Infinity
  private dueAt: number | undefined
  private readonly alarm: Alarm

  constructor(
    private readonly action: () => void,
    private readonly timing: Timing,
  ) {
    this.alarm = new Alarm(() => this.flush(), timing)
  }

  request(gapMs: number): void {
    const dueAt = this.ranAt + gapMs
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
  }

  cancel(): void {
    this.alarm.cancel()
    this.dueAt = undefined
  }
}
