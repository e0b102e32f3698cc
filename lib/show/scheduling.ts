// When the director's work happens: its clock, its timers, and the order of requests.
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

type Task = () => Promise<void> | void

/**
 * Keeps answers and commands in the order they came. Answers are stored side by side, but a
 * command waits for those before it, so a close counts every answer that gets acknowledged.
 */
export class RequestQueue {
  private lastExclusive: Promise<void> = Promise.resolve()
  private readonly running = new Set<Promise<void>>()
  private stopped = false

  constructor(private readonly onError: (error: unknown) => void) {}

  concurrent(task: Task): void {
    const done: Promise<void> = this.lastExclusive
      .then(() => this.run(task))
      .catch(this.onError)
      .then(() => void this.running.delete(done))
    this.running.add(done)
  }

  exclusive(task: Task): void {
    this.lastExclusive = Promise.all([this.lastExclusive, ...this.running])
      .then(() => this.run(task))
      .catch(this.onError)
    this.running.clear()
  }

  /** What still waits is dropped unanswered, so that nothing is written to a closed store. */
  stop(): void {
    this.stopped = true
  }

  private run(task: Task): ReturnType<Task> {
    return this.stopped ? undefined : task()
  }
}
