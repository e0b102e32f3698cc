import { setImmediate as nextTurn } from 'node:timers/promises'
import * as z from 'zod'
import type { Approval } from '@/lib/protocol/participation'
import type { Audience, GuestQuestion, Retention } from '@/lib/protocol/results'
import {
  PAGE,
  type Archive,
  type AudienceRecord,
  type PastAnswer,
  type PastRound,
} from '@/lib/server/results/archive'
import type { Services } from '@/lib/server/storage/installation'
import { put, readHash, Texts, write } from './access'
import type { Redis } from './client'
import { KEYS } from './keys'
import { SessionReads } from './session-reads'
import { SessionWrites } from './session-writes'

/** Sessions that are read at once. */
const BATCH = 50

export class RedisArchive implements Archive {
  constructor(
    private readonly redis: Redis,
    private readonly services: Pick<Services, 'list'>,
  ) {}

  async audiencesOf(serviceId: string): Promise<Audience[]> {
    const audiences = await this.eachSession(serviceId, (reads) => this.describe(reads))
    return audiences.sort((a, b) => b.startedAt - a.startedAt)
  }

  recordOf(id: string): AudienceRecord {
    return new RedisAudience(this.redis, id)
  }

  endedBefore(serviceId: string, time: number): Promise<string[]> {
    return this.eachSession(serviceId, async (reads, id) =>
      ((await reads.endedAt()) ?? Infinity) < time ? id : undefined,
    )
  }

  async ofRemovedServices(): Promise<string[]> {
    // In this order, so that a service that is added meanwhile is not taken for a removed one.
    const withSessions = await this.redis.ask(Texts, ['smembers', KEYS.archives])
    const existing = new Set((await this.services.list()).map(({ id }) => id))
    const removed = withSessions.filter((id) => !existing.has(id))
    return (await Promise.all(removed.map((id) => this.endedBefore(id, Infinity)))).flat()
  }

  retentionDays(): Promise<Map<string, number>> {
    return readHash(this.redis, z.int(), KEYS.retention)
  }

  saveRetention(serviceId: string, { days }: Retention): Promise<void> {
    return write(this.redis, [
      days === null ? ['HDEL', KEYS.retention, serviceId] : put(KEYS.retention, serviceId, days),
    ])
  }

  private async eachSession<Found>(
    serviceId: string,
    look: (reads: SessionReads, id: string) => Promise<Found | undefined>,
  ): Promise<Found[]> {
    const ids = await this.redis.ask(Texts, ['smembers', KEYS.sessionsOf(serviceId)])
    const found: (Found | undefined)[] = []
    while (ids.length > 0) {
      const looks = ids.splice(0, BATCH).map((id) => look(new SessionReads(this.redis, id), id))
      found.push(...(await Promise.all(looks)))
    }
    return found.filter((each) => each !== undefined)
  }

  private async describe(reads: SessionReads): Promise<Audience | undefined> {
    const [record, title, endedAt = null, guests, rounds] = await Promise.all([
      reads.record(),
      reads.title(),
      reads.endedAt(),
      reads.peakGuests(),
      reads.roundNumbers(),
    ])
    if (!record || title === undefined) return undefined

    const counts = await Promise.all(
      rounds.map((round) => this.redis.ask(z.int(), ['hlen', reads.keys.answers(round)])),
    )
    const { id, startedAt } = record
    const answers = counts.reduce((sum, count) => sum + count, 0)
    return { id, title, startedAt, endedAt, guests, questions: rounds.length, answers }
  }
}

class RedisAudience implements AudienceRecord {
  private readonly reads: SessionReads

  constructor(
    private readonly redis: Redis,
    private readonly id: string,
  ) {
    this.reads = new SessionReads(redis, id)
  }

  rounds(): Promise<PastRound[]> {
    return this.reads.rounds()
  }

  async *answers({ number }: PastRound): AsyncGenerator<PastAnswer[]> {
    const answers = await this.reads.answers(number)
    for (let at = 0; at < answers.length; at += PAGE) {
      await nextTurn()
      const page = answers.slice(at, at + PAGE)
      yield page.map(({ user, value, afterMs }) => ({ user, value, afterMs }))
    }
  }

  verdicts({ number }: PastRound): Promise<Map<string, Approval>> {
    return this.reads.verdicts(number)
  }

  async posts(): Promise<GuestQuestion[]> {
    const votes = new Map<string, number>()
    for (const { post } of await this.reads.upvotes()) votes.set(post, (votes.get(post) ?? 0) + 1)
    return (await this.reads.posts())
      .filter(({ approval }) => approval !== 'rejected')
      .map(({ id, text, approval, postedAt }) => {
        return { text, approval, postedAt, votes: votes.get(id) ?? 0 }
      })
      .sort((a, b) => b.votes - a.votes)
  }

  async delete(): Promise<void> {
    const record = await this.reads.record()
    if (!record) return
    const rounds = await this.reads.roundNumbers()
    await write(this.redis, new SessionWrites(this.id).erase(record.serviceId, rounds))
  }
}
