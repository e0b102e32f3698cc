import type { Progress } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'

export interface StoredAnswer {
  readonly round: number
  readonly user: string
  readonly value: string
}

export interface ShowSnapshot {
  progress: Progress
  /** The requests that redraw the picture. */
  picture: TwinRequest[]
}

export interface ShowStore {
  loadShow(sessionId: string): (ShowSnapshot & { answers: StoredAnswer[] }) | undefined
  /** Resolves after one try. A failed write is tried again, and the show goes on meanwhile. */
  saveShow(sessionId: string, snapshot: ShowSnapshot): Promise<void>
  /**
   * Resolves to true once the answer, and all saved before it, would survive a crash. After false
   * the answer is never written.
   */
  saveAnswer(sessionId: string, answer: StoredAnswer): Promise<boolean>
  /** Why writes are failing, while they are. */
  readonly failure: string | undefined
  /** Calls the listener when `failure` changes. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
