// How much a peer may do: messages a second, wrong codes, and its share of the server's one thread.

/** Milliseconds from any fixed moment. */
export type Clock = () => number

/** An allowance that starts full and refills steadily. */
export class TokenBucket {
  private level: number
  private refilledAt: number

  constructor(
    private readonly capacity: number,
    private readonly perSecond: number,
    private readonly now: Clock,
  ) {
    this.level = capacity
    this.refilledAt = now()
  }

  get empty(): boolean {
    return this.refill() < 1
  }

  get full(): boolean {
    return this.refill() >= this.capacity
  }

  /** `savedMs` lets it fill past its capacity, by that much time's worth. */
  take(savedMs = 0): boolean {
    if (this.refill(savedMs) < 1) return false
    this.level -= 1
    return true
  }

  private refill(savedMs = 0): number {
    const now = this.now()
    const gained = ((now - this.refilledAt) / 1000) * this.perSecond
    this.refilledAt = now
    const most = this.capacity + (savedMs / 1000) * this.perSecond
    this.level = Math.max(this.level, Math.min(most, this.level + gained))
    return this.level
  }
}

const FIRST_SWEEP_AT = 1024

/** Counts wrong guesses by address. Right ones are free, since a whole audience shares one. */
export class GuessLimiter {
  private readonly buckets = new Map<string, TokenBucket>()
  private sweepAt = FIRST_SWEEP_AT

  constructor(
    private readonly allowance: number,
    private readonly perSecond: number,
    private readonly now: Clock,
  ) {}

  blocks(address: string): boolean {
    return this.buckets.get(address)?.empty ?? false
  }

  missed(address: string): void {
    const bucket =
      this.buckets.get(address) ?? new TokenBucket(this.allowance, this.perSecond, this.now)
    bucket.take()
    this.buckets.set(address, bucket)
    if (this.buckets.size >= this.sweepAt) this.sweep()
  }

  private sweep(): void {
    for (const [address, bucket] of this.buckets) {
      if (bucket.full) this.buckets.delete(address)
    }
    this.sweepAt = Math.max(FIRST_SWEEP_AT, this.buckets.size * 2)
  }
}

/** Work that is this short holds nobody up, and may take a quarter of the time. */
const SLICE_MS = 1
const REST_FOR_SLICES = 3
/** Whoever comes during longer work waits for it, so that may take only a twentieth. */
const REST_FOR_LONGER = 19
/** A timer is not worth setting for less. */
const SHORTEST_REST_MS = 4

/** Work beyond peers' own allowances. They share it, so that many cost no more than one. */
export class Overtime {
  private restEndsAt = -Infinity

  constructor(
    readonly now: Clock,
    private readonly longestRestMs: number,
  ) {}

  /** Returns how long the peer must rest. */
  spend(ms: number): number {
    const now = this.now()
    const earned =
      REST_FOR_SLICES * Math.min(ms, SLICE_MS) + REST_FOR_LONGER * Math.max(0, ms - SLICE_MS)
    // The time that this work took was no rest.
    const owedMs = Math.max(0, this.restEndsAt - (now - ms))
    const restMs = Math.min(this.longestRestMs, owedMs + earned)
    this.restEndsAt = now + restMs
    return restMs < SHORTEST_REST_MS ? 0 : restMs
  }
}

export interface Allowance {
  /** How much time may be saved up. */
  burstMs: number
  /** Of all time, the part that the peer may use without ever resting. */
  share: number
}

/** One peer's account of the time that its input takes. */
export class TimeShare {
  private savedMs: number
  private savedAt: number

  constructor(
    private readonly allowance: Allowance,
    private readonly overtime: Overtime,
  ) {
    this.savedMs = allowance.burstMs
    this.savedAt = overtime.now()
  }

  /** Returns how long the peer must rest, which is 0 within its allowance. */
  spend(ms: number): number {
    const { burstMs, share } = this.allowance
    const now = this.overtime.now()
    const leftMs = Math.min(burstMs, this.savedMs + share * (now - this.savedAt)) - ms
    this.savedMs = Math.max(0, leftMs)
    this.savedAt = now
    return leftMs < 0 ? this.overtime.spend(-leftMs) : 0
  }
}

/** Work that yields wherever it can be put down for a while. */
export type InboxJob = Generator<void, void>

export interface InboxOptions {
  socket: { pause?(): () => void }
  share: TimeShare
  now: Clock
  /** How much may wait before the socket is paused. What is unread is lost if the peer just exits. */
  readAhead: number
  onError: (error: unknown) => void
}

/**
 * Does one peer's jobs in order: at once while it is within its share of time, and otherwise with
 * rests between. Its socket is paused while too much waits, so nothing is dropped or piles up.
 */
export class Inbox {
  /** The sizes of the jobs that wait, added up. */
  size = 0
  private readonly jobs: { job: InboxJob; size: number }[] = []
  private isBusy = false
  private owedMs = 0
  private resume?: () => void

  constructor(private readonly options: InboxOptions) {}

  add(job: InboxJob, size = 0): void {
    this.jobs.push({ job, size })
    this.size += size
    if (this.isBusy) this.regulate()
    else this.work()
  }

  /** Without rests, for a peer whose place is about to be taken. */
  finish(): void {
    for (const { job } of this.jobs.splice(0)) while (!this.advance(job));
    this.size = 0
  }

  /** For work that a job leads to but does not do itself. */
  charge(ms: number): void {
    this.owedMs += ms
  }

  private work(): void {
    const { share, now } = this.options
    this.isBusy = true
    for (let next = this.jobs[0]; next; next = this.jobs[0]) {
      const startedAt = now()
      const isDone = this.advance(next.job)
      if (isDone) this.size -= this.jobs.shift()?.size ?? 0
      const restMs = share.spend(now() - startedAt + this.owedMs)
      this.owedMs = 0
      if (restMs > 0 || !isDone) return this.rest(restMs)
    }
    this.isBusy = false
    this.regulate()
  }

  private advance(job: InboxJob): boolean {
    try {
      return job.next().done ?? false
    } catch (error) {
      this.options.onError(error)
      return true
    }
  }

  private rest(ms: number): void {
    this.regulate()
    if (ms > 0) setTimeout(() => this.work(), ms).unref()
    else setImmediate(() => this.work())
  }

  private regulate(): void {
    const { socket, readAhead } = this.options
    if (this.size > readAhead) return void (this.resume ??= socket.pause?.())
    this.resume?.()
    this.resume = undefined
  }
}
