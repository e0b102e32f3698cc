import type { AnswerValue } from '@/lib/protocol/answer'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import { REACTIONS, type Reaction } from '@/lib/protocol/participation'
import { localize } from '@/lib/protocol/text'
import type { Performance } from '@/lib/show/performance'
import { POSTS, roomOpinion } from './opinions'
import { favouring, seeded } from './random'

export const TICK_MS = 100

const SEED = 1
const TICKS_TO_THINK = { least: 3, most: 35 }
const TICKS_BETWEEN_POSTS = 25
/** The chances in a tick. */
const CHANCE = { reaction: 0.3, upvote: 0.15 }
const ALL_REACTIONS = Object.keys(REACTIONS) as Reaction[]

export interface Surroundings {
  performance: Performance
  /** The simulated guests who are in the room. */
  users: readonly string[]
  language: string
  /** Free text waits for the presenter. */
  approval: boolean
}

export type Doing = [user: string, request: GuestRequest]

/** Decides what simulated guests send. The same course of a show gives the same doings. */
export class Simulation {
  private readonly random = seeded(SEED)
  private ticks = 0
  private posted = 0
  private poll?: { round: number; opinion: () => AnswerValue; dueTicks: Map<string, number> }

  tick(surroundings: Surroundings): Doing[] {
    this.ticks++
    return [
      ...this.answers(surroundings),
      ...this.chatter(surroundings),
      ...this.steering(surroundings),
    ]
  }

  private answers({ performance: { round }, users, language }: Surroundings): Doing[] {
    if (!round?.open) return []
    const { question, number } = round
    if (this.poll?.round !== number) {
      const opinion = roomOpinion(question, language, this.random)
      this.poll = { round: number, opinion, dueTicks: new Map() }
    }

    const { opinion, dueTicks } = this.poll
    const { least, most } = TICKS_TO_THINK
    const longest = Math.min(most, (0.7 * (round.timer?.totalMs ?? Infinity)) / TICK_MS)
    return users.flatMap((user): Doing[] => {
      const due = dueTicks.get(user) ?? this.ticks + least + this.random() * (longest - least)
      dueTicks.set(user, due > this.ticks ? due : Infinity)
      if (due > this.ticks) return []
      return [[user, { type: 'AnswerRequest', question: question.id, value: opinion() }]]
    })
  }

  private chatter({ performance, users, language, approval }: Surroundings): Doing[] {
    const { random } = this
    const requests: GuestRequest[] = []
    const reaction = favouring(ALL_REACTIONS, random)
    if (reaction && random() < CHANCE.reaction) requests.push({ type: 'ReactionRequest', reaction })

    const text = POSTS[this.posted]
    if (text && this.ticks % TICKS_BETWEEN_POSTS === TICKS_TO_THINK.least) {
      const key = String(this.posted++)
      requests.push({ type: 'PostRequest', key, text: localize(text, [language]) })
    }
    const post = favouring(performance.posts.board.shown(approval), random)
    if (post && random() < CHANCE.upvote) {
      requests.push({ type: 'UpvoteRequest', post: post.id, up: true })
    }

    return requests.flatMap((request): Doing[] => {
      const user = users[Math.floor(random() * users.length)]
      return user ? [[user, request]] : []
    })
  }

  /** One who is handed the marker draws a figure of eight. */
  private steering({ performance, users }: Surroundings): Doing[] {
    const user = performance.progress.steering
    if (!user || !users.includes(user)) return []
    const angle = this.ticks / 20
    const point = { u: 0.5 + 0.2 * Math.sin(angle), v: 0.5 + 0.1 * Math.sin(2 * angle) }
    return [[user, { type: 'SteerRequest', ...point }]]
  }
}
