import type { AnswerResponse } from '@/lib/protocol/answer'
import type { DirectedRoom, Participant } from '@/lib/protocol/directed-room'
import { GuestRequest } from '@/lib/protocol/guest-request'
import type { JsonObject } from '@/lib/protocol/json'
import type { PostResponse, Reaction, UpvoteResponse } from '@/lib/protocol/participation'
import type { PreviewResponse } from '@/lib/protocol/plan-view'
import { describeProblem } from '@/lib/protocol/problem'
import { MAX_OPTIONS } from '@/lib/protocol/question'
import { Kick } from '@/lib/protocol/relay'
import type { ShowReactions } from '@/lib/protocol/show-state'
import type { ActiveShow } from './active-show'
import type { AudienceState } from './audience-state'
import type { LiveEffects } from './live-effects'
import type { Publisher } from './publisher'
import { RequestQueue, ShowClock, Throttle, type Timing } from './scheduling'
import type { ShowRun } from './show-run'
import { refused, STORED, type RequestResult } from './verdict'

type RequestSender = Pick<Participant, 'user' | 'send' | 'charge'>
type StoredRequest = Exclude<
  GuestRequest,
  { type: 'ReactionRequest' | 'SteerRequest' | 'PreviewRequest' }
>
type GuestReply = AnswerResponse | PostResponse | UpvoteResponse

const ENDED = refused('closed', 'The show has ended')
const POSTS_OFF = refused('closed', 'Posts are turned off')
const TYPES: string[] = GuestRequest.options.map(({ shape }) => shape.type.value)

interface GuestRequestsParts {
  room: Pick<DirectedRoom, 'sendToScreens' | 'sendToClients'>
  audience: Pick<AudienceState, 'run' | 'guests'>
  active: Pick<ActiveShow, 'settings'>
  queue: RequestQueue
  effects: Pick<LiveEffects, 'steer' | 'answersChanged'>
  publisher: Pick<Publisher, 'guestChanged' | 'countsChanged'>
  clock: ShowClock
  timing: Timing
}

/** Takes all that guests send, real or simulated. */
export class GuestRequests {
  private readonly reactions: ReactionBatcher

  constructor(private readonly parts: GuestRequestsParts) {
    const { room, timing } = parts
    this.reactions = new ReactionBatcher((batch) => {
      room.sendToScreens(batch)
      room.sendToClients(batch)
    }, timing)
  }

  receive(guest: RequestSender, message: JsonObject): void {
    // A schema would describe every wrong item, at the cost of a vote for each few.
    if (Array.isArray(message.value) && message.value.length > MAX_OPTIONS) {
      return guest.send(replyToMalformed(message, `value: a list has at most ${MAX_OPTIONS} items`))
    }
    const parsed = GuestRequest.safeParse(message)
    if (parsed.success) this.take(guest, parsed.data)
    else guest.send(replyToMalformed(message, describeProblem(parsed.error)))
  }

  take(guest: RequestSender, request: GuestRequest): void {
    const { audience, active, effects } = this.parts
    if (request.type === 'ReactionRequest') {
      if (active.settings.reactions) this.reactions.add(guest.user, request.reaction)
    } else if (request.type === 'SteerRequest') {
      if (audience.run?.progress.steering === guest.user) effects.steer(request)
    } else if (request.type === 'PreviewRequest') {
      const { question, value } = request
      const preview = audience.run?.polls.preview(audience.run.progress, request) ?? ENDED
      guest.send({ type: 'PreviewResponse', question, value, ...preview } satisfies PreviewResponse)
    } else {
      this.storeInTurn(guest, request)
    }
  }

  dispose(): void {
    this.reactions.dispose()
  }

  private storeInTurn(guest: RequestSender, request: StoredRequest): void {
    const { audience, queue, effects, publisher, clock, timing } = this.parts
    const { run } = audience
    const sentAt = clock.time
    queue.concurrent(async () => {
      const reply = (result: RequestResult): void => guest.send(replyTo(request, result))
      if (!run || run !== audience.run) return reply(ENDED)
      if (audience.guests.isRemoved(guest.user)) return reply(refused('closed', Kick.removed))

      const startedAt = timing.now()
      const storing = this.store(run, guest.user, request, sentAt)
      // Cleaning and filtering a text can cost as much as many votes.
      guest.charge?.(timing.now() - startedAt)
      const result = await storing
      if (!result.error) {
        if (request.type === 'AnswerRequest') effects.answersChanged()
        else publisher.guestChanged(guest.user)
        publisher.countsChanged()
      }
      reply(result)
    })
  }

  private store(
    { polls, posts, progress }: ShowRun,
    user: string,
    request: StoredRequest,
    sentAt: number,
  ): Promise<RequestResult> | RequestResult {
    if (request.type === 'AnswerRequest') return polls.answer(progress, user, request, sentAt)

    const { settings } = this.parts.active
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

function replyTo(request: StoredRequest, result: RequestResult): GuestReply {
  switch (request.type) {
    case 'AnswerRequest':
      return {
        type: 'AnswerResponse',
        question: request.question,
        value: request.value,
        round: request.round,
        ...result,
      }
    case 'PostRequest':
      return { type: 'PostResponse', key: request.key, ...result }
    case 'UpvoteRequest':
      return { type: 'UpvoteResponse', post: request.post, up: request.up, ...result }
  }
}

/** A sender that waits for a reply of some type gets one of that type. */
function replyToMalformed(message: JsonObject, problem: string): object {
  const result = refused('invalid', problem)
  const text = (field: unknown): string => (typeof field === 'string' ? field : '')
  switch (message.type) {
    case 'AnswerRequest':
      return { type: 'AnswerResponse', question: text(message.question), ...result }
    case 'PreviewRequest':
      return { type: 'PreviewResponse', question: text(message.question), ...result }
    case 'PostRequest':
      return { type: 'PostResponse', key: text(message.key), ...result }
    case 'UpvoteRequest':
      return { type: 'UpvoteResponse', post: text(message.post), up: !!message.up, ...result }
    default: {
      const isKnown = TYPES.includes(text(message.type))
      const error = isKnown ? problem : `Guests can only send ${TYPES.join(', ')}`
      return { type: 'ErrorResponse', error }
    }
  }
}

const BATCH_GAP_MS = 250
const WINDOW_MS = 1000
const MOST_IN_A_WINDOW = 5

/** Gathers reactions into a few messages a second, in which no guest outweighs the room. */
class ReactionBatcher {
  private counts: ShowReactions['counts'] = {}
  private readonly byGuest = new Map<string, number>()
  private windowEndsAt = -Infinity
  private readonly batches: Throttle

  constructor(
    send: (batch: ShowReactions) => void,
    private readonly timing: Timing,
  ) {
    this.batches = new Throttle(() => {
      const { counts } = this
      this.counts = {}
      send({ type: 'ShowReactions', counts })
    }, timing)
  }

  add(user: string, reaction: Reaction): void {
    const now = this.timing.now()
    if (now >= this.windowEndsAt) {
      this.byGuest.clear()
      this.windowEndsAt = now + WINDOW_MS
    }
    const sent = this.byGuest.get(user) ?? 0
    if (sent >= MOST_IN_A_WINDOW) return
    this.byGuest.set(user, sent + 1)
    this.counts[reaction] = (this.counts[reaction] ?? 0) + 1
    this.batches.request(BATCH_GAP_MS)
  }

  dispose(): void {
    this.batches.cancel()
  }
}
