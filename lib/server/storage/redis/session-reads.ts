import * as z from 'zod'
import { AnswerValue } from '@/lib/protocol/answer'
import { Approval } from '@/lib/protocol/participation'
import { Progress } from '@/lib/protocol/show-progress'
import { Text } from '@/lib/protocol/text'
import { TwinRequest } from '@/lib/protocol/twin'
import type { GuestRecord, SessionRecord } from '@/lib/relay/session-store'
import { foldVerdicts, PastRound, StoredPlan } from '@/lib/server/results/archive'
import { flatMapInSlices, sortInSlices } from '@/lib/server/slices'
import { NO_TITLE, type OnUnreadable } from '@/lib/server/storage/damage'
import type { StoredAnswer, StoredPost, StoredRun, StoredUpvote } from '@/lib/show/show-store'
import { readField, readHash, scan, type StoredSchema } from './access'
import type { Redis } from './client'
import { SessionKeys } from './keys'

const Session = z.object({
  id: z.string(),
  serviceId: z.string(),
  code: z.string(),
  resumable: z.boolean(),
  locked: z.boolean(),
  startedAt: z.number(),
})
const Guest = z.object({
  user: z.string(),
  deviceKey: z.string().optional(),
  name: z.string().optional(),
  typedName: z.string().optional(),
  nameStatus: z.string().optional(),
  firstRound: z.int().optional(),
  renamed: z.boolean().default(false),
  removed: z.boolean().default(false),
})
const Asking = PastRound.pick({ askedAt: true, frame: true })
const Outcome = PastRound.pick({
  question: true,
  winner: true,
  picked: true,
  built: true,
  effect: true,
})
const Ballot = z.object({ value: AnswerValue, afterMs: z.int() })
const Post = z.object({
  id: z.string(),
  user: z.string(),
  key: z.string(),
  text: z.string(),
  postedAt: z.int(),
  order: z.int(),
})
const Upvote = z.object({ post: z.string(), user: z.string() })

/** What Redis holds of one session. A damaged value counts as missing. */
export class SessionReads {
  readonly keys: SessionKeys

  constructor(
    private readonly redis: Redis,
    id: string,
    private readonly onUnreadable: OnUnreadable = () => {},
  ) {
    this.keys = new SessionKeys(id)
  }

  record(): Promise<SessionRecord | undefined> {
    return this.field(Session, 'record')
  }

  endedAt(): Promise<number | undefined> {
    return this.field(z.number(), 'endedAt')
  }

  /** A plain session has none. */
  title(): Promise<Text | undefined> {
    return this.field(z.catch(Text, NO_TITLE), 'title')
  }

  async peakGuests(): Promise<number> {
    return (await this.field(z.int(), 'peakGuests')) ?? 0
  }

  plan(): Promise<StoredPlan | undefined> {
    return this.field(StoredPlan, 'plan')
  }

  guests(): Promise<GuestRecord[]> {
    return this.values(Guest, this.keys.guests)
  }

  /** A page at a time, since an exhibit's session has thousands. */
  async *roundNumbers(): AsyncGenerator<number[]> {
    // A scan can give a field twice.
    const seen = new Set<string>()
    for await (const page of scan(this.redis, (cursor) => ['hscan', this.keys.askings, cursor])) {
      const fresh = page.filter((field, at) => at % 2 === 0 && !seen.has(field) && seen.add(field))
      if (fresh.length > 0) yield fresh.map(Number)
    }
  }

  async rounds(): Promise<PastRound[]> {
    const askings = await this.hash(Asking, this.keys.askings)
    const outcomes = await this.hash(Outcome, this.keys.outcomes)
    const rounds = await flatMapInSlices(askings, ([number, asking]) => {
      // A live show may have reset the round between the two reads.
      const outcome = outcomes.get(number)
      return outcome ? [{ number: Number(number), ...asking, ...outcome }] : []
    })
    return sortInSlices(rounds, (a, b) => a.number - b.number)
  }

  /** In no order. */
  async answers(round: number): Promise<StoredAnswer[]> {
    const ballots = await this.hash(Ballot, this.keys.answers(round))
    return flatMapInSlices(ballots, ([user, ballot]) => [{ round, user, ...ballot }])
  }

  async verdicts(round: number): Promise<Map<string, Approval>> {
    return foldVerdicts(await this.hash(Approval, this.keys.words(round)))
  }

  /** Oldest first. */
  async posts(): Promise<StoredPost[]> {
    const posts = await this.values(Post, this.keys.posts)
    const approvals = await this.hash(Approval, this.keys.approvals)
    const inOrder = await sortInSlices(
      posts,
      (a, b) => a.postedAt - b.postedAt || a.order - b.order,
    )
    return flatMapInSlices(inOrder, ({ id, user, key, text, postedAt }) => [
      { id, user, key, text, postedAt, approval: approvals.get(id) ?? 'pending' },
    ])
  }

  upvotes(): Promise<StoredUpvote[]> {
    return this.values(Upvote, this.keys.upvotes)
  }

  async hasDamagedProgress(): Promise<boolean> {
    let isDamaged = false
    await readField(this.redis, Progress, this.keys.session, 'progress', () => (isDamaged = true))
    return isDamaged
  }

  /** What is still in play. */
  async performance(): Promise<StoredRun | undefined> {
    const progress = await this.field(Progress, 'progress')
    if (!progress) return undefined

    const ofRounds = async <Item>(read: (round: number) => Promise<Item[]>): Promise<Item[]> =>
      (await Promise.all(progress.rounds.map(({ number }) => read(number)))).flat()
    const posts = (await this.posts()).filter(({ postedAt }) => postedAt >= progress.postsSince)
    const inPlay = new Set(posts.map(({ id }) => id))
    return {
      progress,
      picture: (await this.field(z.array(TwinRequest), 'picture')) ?? [],
      peakGuests: await this.peakGuests(),
      answers: await ofRounds(async (round) =>
        sortInSlices(await this.answers(round), (a, b) => a.afterMs - b.afterMs),
      ),
      words: await ofRounds(async (round) =>
        [...(await this.verdicts(round))].map(([word, approval]) => ({ round, word, approval })),
      ),
      posts,
      upvotes: (await this.upvotes()).filter(({ post }) => inPlay.has(post)),
    }
  }

  private field<Value>(schema: StoredSchema<Value>, name: string): Promise<Value | undefined> {
    return readField(this.redis, schema, this.keys.session, name, this.onUnreadable)
  }

  private hash<Value>(schema: StoredSchema<Value>, key: string): Promise<Map<string, Value>> {
    return readHash(this.redis, schema, key, this.onUnreadable)
  }

  private async values<Value>(schema: StoredSchema<Value>, key: string): Promise<Value[]> {
    return [...(await this.hash(schema, key)).values()]
  }
}
