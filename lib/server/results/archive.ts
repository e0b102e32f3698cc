import * as z from 'zod'
import { MapFrame } from '@/lib/protocol/city'
import type { Approval } from '@/lib/protocol/participation'
import { Question } from '@/lib/protocol/question'
import { PastPlan, type Audience, type PastPost, type Retention } from '@/lib/protocol/results'
import { Round } from '@/lib/protocol/show-progress'
import type { Awaitable } from '@/lib/server/storage/write-queue'
import { foldWord } from '@/lib/show/kinds/fold-word'
import type { StoredAnswer } from '@/lib/show/show-store'

export const PastRound = z.object({
  number: z.int(),
  question: Question,
  askedAt: z.int(),
  winner: z.string().nullable(),
  picked: z.boolean().default(false),
  built: Round.shape.built,
  effect: Round.shape.effect,
  frame: MapFrame.nullable(),
})
export type PastRound = z.infer<typeof PastRound>
export const StoredPlan = z.object({ ...PastPlan.shape, frame: MapFrame.nullable() })
export type StoredPlan = z.infer<typeof StoredPlan>
export type AudienceSpan = Pick<Audience, 'startedAt' | 'endedAt'>
export type PastAnswer = Omit<StoredAnswer, 'round'>

/** The results of all audiences, live and past. Whatever can be long gives way to the show. */
export interface Archive {
  /** Newest first. */
  audiencesOf(serviceId: string): Awaitable<Audience[]>
  /** `undefined` unless the service has had that audience. */
  spanOf(serviceId: string, id: string): Awaitable<AudienceSpan | undefined>
  recordOf(id: string): AudienceRecord
  /** The ids of a service's audiences that ended before this time. */
  endedBefore(serviceId: string, time: number): Awaitable<string[]>
  /** The ids of past audiences that no token opens any more. */
  ofRemovedServices(): Awaitable<string[]>
  /** By service. One that is missing keeps its results for ever. */
  retentionDays(): Awaitable<Map<string, number>>
  /** Whoever sets a limit vouches for the date, so this counts as a sweep too. */
  saveRetention(serviceId: string, retention: Retention): Awaitable<void>
  /** By service, when its limit was last applied. */
  lastSweeps(): Awaitable<Map<string, number>>
  saveSweep(serviceId: string, time: number): Awaitable<void>
}

/** What one audience left behind. */
export interface AudienceRecord {
  /** How many damaged values have been left out of what was read so far. */
  readonly unreadable: number
  rounds(): Awaitable<PastRound[]>
  /** `undefined` if nothing was ever built. */
  plan(): Awaitable<StoredPlan | undefined>
  /** In order of user, a page at a time. */
  answers(round: PastRound): AsyncIterable<PastAnswer[]>
  /** By folded word. */
  verdicts(round: PastRound): Awaitable<Map<string, Approval>>
  /** Most wanted first, without the rejected. */
  posts(): Awaitable<PastPost[]>
  delete(): Promise<void>
}

const PRECEDENCE: Record<Approval, number> = { pending: 0, approved: 1, rejected: 2 }

/** An older Kupol stored verdicts apart for spellings that are now one word. A rejection wins. */
export function foldVerdicts(stored: Iterable<[string, Approval]>): Map<string, Approval> {
  const verdicts = new Map<string, Approval>()
  for (const [spelling, approval] of stored) {
    const word = foldWord(spelling)
    const rival = verdicts.get(word) ?? 'pending'
    verdicts.set(word, PRECEDENCE[rival] > PRECEDENCE[approval] ? rival : approval)
  }
  return verdicts
}

/** A limit that is not one must not delete anything. */
export const RetentionDays = z.int().min(1)

export const mostWantedFirst = (a: PastPost, b: PastPost): number =>
  b.votes - a.votes || a.postedAt - b.postedAt
