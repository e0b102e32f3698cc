// Shares out the server's one thread, so that no peer's input can keep votes waiting.
import type { Clock } from './token-bucket'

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
