import * as z from 'zod'
import type { Approval } from '@/lib/protocol/participation'
import type { Audience, PastPost, Retention } from '@/lib/protocol/results'
import {
  mostWantedFirst,
  RetentionDays,
  type Archive,
  type AudienceRecord,
  type AudienceSpan,
  type PastAnswer,
  type PastRound,
  type StoredPlan,
} from '@/lib/server/results/archive'
import { flatMapInSlices, inPages, sortInSlices } from '@/lib/server/slices'
import type { Services } from '@/lib/server/storage/installation'
import { put, readHash, Texts, write } from './access'
import type { Redis } from './client'
import { KEYS } from './keys'
import { SessionReads } from './session-reads'
import { SessionWrites } from './session-writes'

/** Sessions that are read at once. */
const BATCH = 5

const COUNT_FIELDS = `
  local count = 0
  for _, key in ipairs(ARGV) do count = count + redis.call('HLEN', key) end
  return count`

export class RedisArchive implements Archive {
  constructor(
    private readonly redis: Redis,
    private readonly services: Pick<Services, 'list'>,
  ) {}

  async audiencesOf(serviceId: string): Promise<Audience[]> {
    const audiences = await this.eachSession(serviceId, (reads) => this.describe(reads))
    return sortInSlices(audiences, (a, b) => b.startedAt - a.startedAt)
  }

  async spanOf(serviceId: string, id: string): Promise<AudienceSpan | undefined> {
    const isOwn = await this.redis.ask(z.int(), ['sismember', KEYS.sessionsOf(serviceId), id])
    if (!isOwn) return undefined
    const reads = new SessionReads(this.redis, id)
    const [record, title, endedAt = null] = await Promise.all([
      reads.record(),
      reads.title(),
      reads.endedAt(),
    ])
    return record && title !== undefined ? { startedAt: record.startedAt, endedAt } : undefined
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
    // A list that was lost is not one that everything was removed from.
    if (!(await this.redis.ask(z.int(), ['exists', KEYS.services]))) return []
    const existing = new Set((await this.services.list()).map(({ id }) => id))
    const removed = withSessions.filter((id) => !existing.has(id))
    return (await Promise.all(removed.map((id) => this.endedBefore(id, Infinity)))).flat()
  }

  retentionDays(): Promise<Map<string, number>> {
    return readHash(this.redis, RetentionDays, KEYS.retention, () => {})
  }

  saveRetention(serviceId: string, { days }: Retention): Promise<void> {
    return write(this.redis, [
      days === null ? ['HDEL', KEYS.retention, serviceId] : put(KEYS.retention, serviceId, days),
      put(KEYS.sweeps, serviceId, Date.now()),
    ])
  }

  lastSweeps(): Promise<Map<string, number>> {
    return readHash(this.redis, z.int(), KEYS.sweeps, () => {})
  }

  saveSweep(serviceId: string, time: number): Promise<void> {
    return write(this.redis, [put(KEYS.sweeps, serviceId, time)])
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
    const [record, title, endedAt = null, guests] = await Promise.all([
      reads.record(),
      reads.title(),
      reads.endedAt(),
      reads.peakGuests(),
    ])
    if (!record || title === undefined) return undefined

    let [questions, answers] = [0, 0]
    for await (const rounds of reads.roundNumbers()) {
      const keys = rounds.map((round) => reads.keys.answers(round))
      questions += rounds.length
      answers += await this.redis.ask(z.int(), ['eval', COUNT_FIELDS, 0, ...keys])
    }
    return {
      id: record.id,
      title,
      startedAt: record.startedAt,
      endedAt,
      guests,
      questions,
      answers,
    }
  }
}

class RedisAudience implements AudienceRecord {
  unreadable = 0
  private readonly reads: SessionReads

  constructor(
    private readonly redis: Redis,
    private readonly id: string,
  ) {
    this.reads = new SessionReads(redis, id, () => this.unreadable++)
  }

  rounds(): Promise<PastRound[]> {
    return this.reads.rounds()
  }

  plan(): Promise<StoredPlan | undefined> {
    return this.reads.plan()
  }

  async *answers({ number }: PastRound): AsyncGenerator<PastAnswer[]> {
    const answers = await this.reads.answers(number)
    for await (const page of inPages(
      await sortInSlices(answers, (a, b) => (a.user < b.user ? -1 : 1)),
    )) {
      yield page.map(({ user, value, afterMs }) => ({ user, value, afterMs }))
    }
  }

  verdicts({ number }: PastRound): Promise<Map<string, Approval>> {
    return this.reads.verdicts(number)
  }

  async posts(): Promise<PastPost[]> {
    const votes = new Map<string, number>()
    for await (const page of inPages(await this.reads.upvotes())) {
      for (const { post } of page) votes.set(post, (votes.get(post) ?? 0) + 1)
    }
    const questions = await flatMapInSlices(
      await this.reads.posts(),
      ({ id, text, approval, postedAt }) =>
        approval === 'rejected' ? [] : [{ text, approval, postedAt, votes: votes.get(id) ?? 0 }],
    )
    return sortInSlices(questions, mostWantedFirst)
  }

  /** The session goes last, so that one that is cut short can be deleted again. */
  async delete(): Promise<void> {
    const record = await this.reads.record()
    if (!record) return
    const writes = new SessionWrites(this.id)
    for await (const rounds of this.reads.roundNumbers()) {
      await write(
        this.redis,
        rounds.flatMap((round) => writes.noRound(round)),
      )
    }
    await write(this.redis, writes.erase(record.serviceId))
  }
}
