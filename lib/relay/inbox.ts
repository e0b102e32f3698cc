import type { PeerSocket } from './socket'
import type { TimeShare } from './time-share'
import type { Clock } from './token-bucket'

/** Work that yields wherever it can be put down for a while. */
export type Job = Generator<void, void>

export interface InboxOptions {
  socket: Pick<PeerSocket, 'pause'>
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
  private readonly jobs: { job: Job; size: number }[] = []
  private isBusy = false
  private owedMs = 0
  private resume?: () => void

  constructor(private readonly options: InboxOptions) {}

  add(job: Job, size = 0): void {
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

  private advance(job: Job): boolean {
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
