import { LastError, type Link } from '@/lib/links/link'
import type { LinkStatus } from '@/lib/protocol/links'
import { Fleet } from './fleet'

export interface FeedClocks {
  now: () => number
  date: () => number
}

/** What all traffic feeds share: their vehicles, and how they are doing. */
export abstract class TrafficFeed implements Link {
  readonly fleet: Fleet
  /** Why nothing arrives just now. */
  problem = ''
  protected readonly lastError: LastError
  private isConnected = false

  /** `where` is shown to presenters, so it must hold no key. */
  constructor(
    private readonly where: string,
    staleMs: number,
    { now, date }: FeedClocks,
  ) {
    this.fleet = new Fleet(staleMs, now)
    this.lastError = new LastError(date)
  }

  get status(): LinkStatus {
    this.fleet.dropStale()
    const { size } = this.fleet
    return {
      name: 'Live traffic',
      state: this.problem ? 'failed' : this.isConnected ? 'connected' : 'waiting',
      detail: `${this.where}, ${size || 'no'} ${size === 1 ? 'vehicle' : 'vehicles'}`,
      lastError: this.lastError.latest,
    }
  }

  abstract close(): void

  protected connected(): void {
    this.isConnected = true
    this.problem = ''
  }

  protected failed(problem: string): void {
    if (problem !== this.problem) this.lastError.note(problem)
    this.problem = problem
  }
}
