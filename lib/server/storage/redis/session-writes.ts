import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Approval } from '@/lib/protocol/participation'
import type { Round } from '@/lib/protocol/show-progress'
import type { Text } from '@/lib/protocol/text'
import type { GuestRecord, SessionRecord } from '@/lib/relay/session-store'
import type { StoredPlan } from '@/lib/server/results/archive'
import type {
  ShowSnapshot,
  StoredAnswer,
  StoredPost,
  StoredUpvote,
  StoredWord,
} from '@/lib/show/show-store'
import { ifAny, ifNone, put, putIfNew } from './access'
import type { RedisCommand } from './client'
import { KEYS, SessionKeys } from './keys'

type AskedRound = Pick<
  Round,
  'number' | 'scene' | 'question' | 'askedAt' | 'winner' | 'picked' | 'built' | 'effect'
>

/** The commands that store each part of one session. `SessionReads` reads them back. */
export class SessionWrites {
  private readonly keys: SessionKeys

  constructor(private readonly id: string) {
    this.keys = new SessionKeys(id)
  }

  session(record: SessionRecord): RedisCommand[] {
    return [
      put(this.keys.session, 'record', record),
      ['SADD', KEYS.sessionsOf(record.serviceId), this.id],
      ['SADD', KEYS.archives, record.serviceId],
    ]
  }

  live({ serviceId, code }: SessionRecord): RedisCommand[] {
    return [put(KEYS.liveSessions, serviceId, this.id), put(KEYS.codes, code, serviceId)]
  }

  notLive({ serviceId, code }: SessionRecord): RedisCommand[] {
    return [
      ['HDEL', KEYS.liveSessions, serviceId],
      ['HDEL', KEYS.codes, code],
    ]
  }

  /** Names and devices go. A show's questions and answers stay, under ids that name nobody. */
  end({ serviceId }: SessionRecord, endedAt: number): RedisCommand[] {
    const { session, guests, askings, posts } = this.keys
    return [
      put(session, 'endedAt', endedAt),
      put(session, 'picture', []),
      ['UNLINK', guests],
      ...ifNone(
        [askings, posts],
        [
          ['UNLINK', session],
          ['SREM', KEYS.sessionsOf(serviceId), this.id],
        ],
      ),
    ]
  }

  /** The session's rounds must be deleted first. */
  erase(serviceId: string): RedisCommand[] {
    const { session, guests, askings, outcomes, posts, approvals, upvotes } = this.keys
    return [
      ['UNLINK', session, guests, askings, outcomes, posts, approvals, upvotes],
      ['SREM', KEYS.sessionsOf(serviceId), this.id],
      ...ifNone([KEYS.sessionsOf(serviceId)], [['SREM', KEYS.archives, serviceId]]),
    ]
  }

  guest(guest: GuestRecord): RedisCommand[] {
    return [put(this.keys.guests, guest.user, guest)]
  }

  noGuest(user: string): RedisCommand[] {
    return [['HDEL', this.keys.guests, user]]
  }

  show(snapshot: Record<keyof ShowSnapshot, unknown>): RedisCommand[] {
    return Object.entries(snapshot).map(([field, value]) => put(this.keys.session, field, value))
  }

  peak(guests: number): RedisCommand[] {
    return [put(this.keys.session, 'peakGuests', guests)]
  }

  plan(plan: StoredPlan): RedisCommand[] {
    return [put(this.keys.session, 'plan', plan)]
  }

  round(round: AskedRound, showTitle: Text, frame: MapFrame | null): RedisCommand[] {
    const { number, scene, askedAt, question, winner, picked, built, effect } = round
    return [
      putIfNew(this.keys.askings, number, { showTitle, scene, askedAt, frame }),
      put(this.keys.outcomes, number, { question, winner, picked, built, effect }),
    ]
  }

  noRound(round: number): RedisCommand[] {
    return [
      ['HDEL', this.keys.askings, round],
      ['HDEL', this.keys.outcomes, round],
      ['UNLINK', this.keys.answers(round), this.keys.words(round)],
    ]
  }

  answer({ round, user, value, afterMs }: StoredAnswer): RedisCommand[] {
    return [put(this.keys.answers(round), user, { value, afterMs })]
  }

  noAnswer(round: number, user: string): RedisCommand[] {
    return [['HDEL', this.keys.answers(round), user]]
  }

  word({ round, word, approval }: StoredWord): RedisCommand[] {
    return [put(this.keys.words(round), word, approval)]
  }

  /** `order` tells apart the posts of one millisecond. */
  post({ approval, ...post }: StoredPost, order: number): RedisCommand[] {
    // A post that comes just as an empty session ends would be left where nothing deletes it.
    return ifAny(
      [this.keys.session],
      [
        putIfNew(this.keys.posts, post.id, { ...post, order }),
        putIfNew(this.keys.approvals, post.id, approval),
      ],
    )
  }

  approval(post: string, approval: Approval): RedisCommand[] {
    return [put(this.keys.approvals, post, approval)]
  }

  upvote({ post, user }: StoredUpvote, up: boolean): RedisCommand[] {
    const field = `${post} ${user}`
    return [up ? put(this.keys.upvotes, field, { post, user }) : ['HDEL', this.keys.upvotes, field]]
  }
}
