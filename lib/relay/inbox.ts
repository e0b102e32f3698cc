import type { PeerSocket } from './socket'
import type { TimeShare } from './time-share'
import type { Clock } from './token-bucket'

/** Work that yields wherever it can be put down for a while. */
export type Job = Generator<void, void>

export interface InboxOptions {
  socket: Pick<PeerSocket, 'pause'>
  share: TimeShare
  now: Clock
  onError: (error: unknown) => void
}

/**
 * Does one peer's jobs in order: at once while it is within its share of time, and otherwise with
 * rests between, during which its socket is not read. So nothing is dropped, and nothing piles up.
 */
export class Inbox {
  /** The sizes of the jobs that wait, added up. */
  size = 0
  private readonly jobs: { job: Job; size: number }[] = []
  private isBusy = false
  private owedMs = 0

  constructor(private readonly options: InboxOptions) {}

  add(job: Job, size = 0): void {
    this.jobs.push({ job, size })
    this.size += size
    if (!this.isBusy) this.work()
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
    const resume = this.options.socket.pause?.()
    const goOn = (): void => {
      this.work()
      resume?.()
    }
    if (ms > 0) setTimeout(goOn, ms).unref()
    else setImmediate(goOn)
  }
}
