import type { AnswerValue } from '@/lib/protocol/answer'
import type { Approval } from '@/lib/protocol/participation'
import type { PastPlan } from '@/lib/protocol/results'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import type { Text } from '@/lib/protocol/text'
import type { TwinRequest } from '@/lib/protocol/twin'

export interface StoredAnswer {
  readonly round: number
  readonly user: string
  readonly value: AnswerValue
  /** Since the question was asked. */
  readonly afterMs: number
}

export interface StoredWord {
  readonly round: number
  /** Folded. */
  readonly word: string
  readonly approval: Approval
}

export interface StoredPost {
  readonly id: string
  readonly user: string
  readonly key: string
  readonly text: string
  readonly approval: Approval
  readonly postedAt: number
}

export interface StoredUpvote {
  readonly post: string
  readonly user: string
}

export interface ShowSnapshot {
  title: Text
  progress: Progress
  /** The requests that redraw the picture. */
  picture: TwinRequest[]
}

/** What is still in play. Earlier loops of an exhibit stay on the disk. */
export interface StoredRun extends Omit<ShowSnapshot, 'title'> {
  peakGuests: number
  answers: StoredAnswer[]
  words: StoredWord[]
  posts: StoredPost[]
  upvotes: StoredUpvote[]
}

/**
 * The record of one audience. A write that returns nothing is tried until it succeeds, and the show
 * goes on meanwhile. The others resolve to true once they, and all before them, would survive a
 * crash. After false they are never written.
 */
export interface Journal {
  load(): StoredRun | undefined
  saveShow(snapshot: ShowSnapshot): void
  savePlan(plan: PastPlan): void
  savePeak(guests: number): void
  saveRound(round: Round, showTitle: Text): void
  /** With its answers. */
  deleteRound(round: number): void
  saveAnswer(answer: StoredAnswer): Promise<boolean>
  deleteAnswer(round: number, user: string): void
  saveWord(word: StoredWord): void
  savePost(post: StoredPost): Promise<boolean>
  saveApproval(post: string, approval: Approval): void
  saveUpvote(upvote: StoredUpvote, up: boolean): Promise<boolean>
}

export interface ShowStore {
  loadSettings(serviceId: string): ShowSettings
  saveSettings(serviceId: string, settings: ShowSettings): void
  journalOf(sessionId: string): Journal
  /** Resolves when all writes so far have had one try. */
  settled(): Promise<void>
  /** Why writes are failing, while they are. */
  readonly failure: string | undefined
  /** Calls the listener when `failure` changes. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
