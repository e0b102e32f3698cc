import * as z from 'zod'
import { AnswerValue } from '@/lib/protocol/answer'
import { Approval } from '@/lib/protocol/participation'
import { Progress } from '@/lib/protocol/show-progress'
import { Text } from '@/lib/protocol/text'
import { TwinRequest } from '@/lib/protocol/twin'
import type { GuestRecord, SessionRecord } from '@/lib/relay/session-store'
import { foldVerdicts, PastRound } from '@/lib/server/results/archive'
import type {
  StoredAnswer,
  StoredPerformance,
  StoredPost,
  StoredUpvote,
} from '@/lib/show/show-store'
import { readField, readHash, Texts, type Schema } from './access'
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
  renamed: z.boolean().default(false),
  removed: z.boolean().default(false),
})
const Asking = PastRound.pick({ askedAt: true, frame: true })
const Outcome = PastRound.pick({ question: true, winner: true })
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

/** What Redis holds of one session. */
export class SessionReads {
  readonly keys: SessionKeys

  constructor(
    private readonly redis: Redis,
    id: string,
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
    return this.field(Text, 'title')
  }

  async peakGuests(): Promise<number> {
    return (await this.field(z.int(), 'peakGuests')) ?? 0
  }

  guests(): Promise<GuestRecord[]> {
    return this.values(Guest, this.keys.guests)
  }

  async roundNumbers(): Promise<number[]> {
    return (await this.redis.ask(Texts, ['hkeys', this.keys.askings])).map(Number)
  }

  async rounds(): Promise<PastRound[]> {
    const askings = await readHash(this.redis, Asking, this.keys.askings)
    const outcomes = await readHash(this.redis, Outcome, this.keys.outcomes)
    const rounds = [...askings].flatMap(([number, asking]) => {
      // A live show may have reset the round between the two reads.
      const outcome = outcomes.get(number)
      return outcome ? [{ number: Number(number), ...asking, ...outcome }] : []
    })
    return rounds.sort((a, b) => a.number - b.number)
  }

  /** In order of user. */
  async answers(round: number): Promise<StoredAnswer[]> {
    const ballots = await readHash(this.redis, Ballot, this.keys.answers(round))
    const answers = [...ballots].map(([user, ballot]) => ({ round, user, ...ballot }))
    return answers.sort((a, b) => (a.user < b.user ? -1 : 1))
  }

  async verdicts(round: number): Promise<Map<string, Approval>> {
    return foldVerdicts(await readHash(this.redis, Approval, this.keys.words(round)))
  }

  /** Oldest first. */
  async posts(): Promise<StoredPost[]> {
    const posts = await this.values(Post, this.keys.posts)
    const approvals = await readHash(this.redis, Approval, this.keys.approvals)
    return posts
      .sort((a, b) => a.postedAt - b.postedAt || a.order - b.order)
      .map(({ id, user, key, text, postedAt }) => {
        return { id, user, key, text, postedAt, approval: approvals.get(id) ?? 'pending' }
      })
  }

  upvotes(): Promise<StoredUpvote[]> {
    return this.values(Upvote, this.keys.upvotes)
  }

  /** What is still in play. */
  async performance(): Promise<StoredPerformance | undefined> {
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
        (await this.answers(round)).sort((a, b) => a.afterMs - b.afterMs),
      ),
      words: await ofRounds(async (round) =>
        [...(await this.verdicts(round))].map(([word, approval]) => ({ round, word, approval })),
      ),
      posts,
      upvotes: (await this.upvotes()).filter(({ post }) => inPlay.has(post)),
    }
  }

  private field<Value>(schema: Schema<Value>, name: string): Promise<Value | undefined> {
    return readField(this.redis, schema, this.keys.session, name)
  }

  private async values<Value>(schema: Schema<Value>, key: string): Promise<Value[]> {
    return [...(await readHash(this.redis, schema, key)).values()]
  }
}
