import type { AnswerResponse } from '@/lib/protocol/answer'
import type { Participant } from '@/lib/protocol/directed-room'
import { GuestRequest } from '@/lib/protocol/guest-request'
import type { JsonObject } from '@/lib/protocol/json'
import type { PostResponse, UpvoteResponse } from '@/lib/protocol/participation'
import { describeProblem } from '@/lib/protocol/problem'
import { MAX_OPTIONS } from '@/lib/protocol/question'
import { Kick } from '@/lib/protocol/relay'
import type { Performance } from '@/lib/show/performance'
import type { Production } from '@/lib/show/production'
import { refused, STORED, type Verdict } from '@/lib/show/verdict'

type Guest = Pick<Participant, 'user' | 'send' | 'charge'>
type StoredRequest = Exclude<GuestRequest, { type: 'ReactionRequest' | 'SteerRequest' }>
type Reply = AnswerResponse | PostResponse | UpvoteResponse

const POSTS_OFF = refused('closed', 'Posts are turned off')
const TYPES: string[] = GuestRequest.options.map(({ shape }) => shape.type.value)

/** Takes all that guests send, real or simulated. */
export class GuestDesk {
  constructor(private readonly production: Production) {}

  receive(guest: Guest, message: JsonObject): void {
    // A schema would describe every wrong item, at the cost of a vote for each few.
    if (Array.isArray(message.value) && message.value.length > MAX_OPTIONS) {
      return guest.send(replyToMalformed(message, `value: a list has at most ${MAX_OPTIONS} items`))
    }
    const parsed = GuestRequest.safeParse(message)
    if (parsed.success) this.take(guest, parsed.data)
    else guest.send(replyToMalformed(message, describeProblem(parsed.error)))
  }

  take(guest: Guest, request: GuestRequest): void {
    const { performance, repertoire, reactions, effects } = this.production
    if (request.type === 'ReactionRequest') {
      if (repertoire.settings.reactions) reactions.add(guest.user, request.reaction)
    } else if (request.type === 'SteerRequest') {
      if (performance?.progress.steering === guest.user) effects.steer(request)
    } else {
      this.storeInTurn(guest, request)
    }
  }

  private storeInTurn(guest: Guest, request: StoredRequest): void {
    const { production } = this
    const { performance } = production
    const sentAt = production.clock.time
    production.turns.shared(async () => {
      const reply = (verdict: Verdict): void => guest.send(replyTo(request, verdict))
      if (!performance || performance !== production.performance) {
        return reply(refused('closed', 'The show has ended'))
      }
      if (production.guests.isRemoved(guest.user)) return reply(refused('closed', Kick.removed))

      const startedAt = production.timing.now()
      const storing = this.store(performance, guest.user, request, sentAt)
      // Cleaning and filtering a text can cost as much as many votes.
      guest.charge?.(production.timing.now() - startedAt)
      const verdict = await storing
      if (!verdict.error) {
        if (request.type === 'AnswerRequest') production.effects.answersChanged()
        else production.publisher.guestChanged(guest.user)
        production.publisher.countsChanged()
      }
      reply(verdict)
    })
  }

  private store(
    { polls, posts, progress }: Performance,
    user: string,
    request: StoredRequest,
    sentAt: number,
  ): Promise<Verdict> | Verdict {
    if (request.type === 'AnswerRequest') return polls.answer(progress, user, request, sentAt)

    const { settings } = this.production.repertoire
    if (request.type === 'PostRequest' && posts.has(user, request.key)) return STORED
    if (!settings.posts) return POSTS_OFF
    if (request.type === 'UpvoteRequest') {
      return posts.upvote({ post: request.post, user }, request.up, settings.approval)
    }
    return posts.post({
      user,
      key: request.key,
      text: request.text,
      postedAt: Math.max(sentAt, progress.postsSince),
    })
  }
}

function replyTo(request: StoredRequest, verdict: Verdict): Reply {
  switch (request.type) {
    case 'AnswerRequest':
      return {
        type: 'AnswerResponse',
        question: request.question,
        value: request.value,
        round: request.round,
        ...verdict,
      }
    case 'PostRequest':
      return { type: 'PostResponse', key: request.key, ...verdict }
    case 'UpvoteRequest':
      return { type: 'UpvoteResponse', post: request.post, up: request.up, ...verdict }
  }
}

/** A sender that waits for a reply of some type gets one of that type. */
function replyToMalformed(message: JsonObject, problem: string): object {
  const verdict = refused('invalid', problem)
  const text = (field: unknown): string => (typeof field === 'string' ? field : '')
  switch (message.type) {
    case 'AnswerRequest':
      return { type: 'AnswerResponse', question: text(message.question), ...verdict }
    case 'PostRequest':
      return { type: 'PostResponse', key: text(message.key), ...verdict }
    case 'UpvoteRequest':
      return { type: 'UpvoteResponse', post: text(message.post), up: !!message.up, ...verdict }
    default: {
      const isKnown = TYPES.includes(text(message.type))
      const error = isKnown ? problem : `Guests can only send ${TYPES.join(', ')}`
      return { type: 'ErrorResponse', error }
    }
  }
}
