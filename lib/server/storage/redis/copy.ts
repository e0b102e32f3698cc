import * as z from 'zod'
import { UserError } from '@/lib/protocol/problem'
import type { OnUnreadable } from '@/lib/server/storage/damage'
import { SETTING_NAMES } from '@/lib/server/storage/installation'
import {
  dumpSession,
  sessionIds,
  showSettings,
  type SessionDump,
} from '@/lib/server/storage/sqlite-dump'
import type { SqliteInstallation } from '@/lib/server/storage/sqlite-installation'
import { put, scan, write } from './access'
import type { RedisAddress } from './address'
import { RedisClient, type Redis, type RedisCommand } from './client'
import { checkFormat, isHalfCopied } from './format'
import { KEYS, PREFIX } from './keys'
import { editionWrites } from './redis-services'
import { SessionWrites } from './session-writes'

/** The lease of no node, so the first to start takes the room up. */
const VACANT = 'nobody 0'
/** An exhibit's session can hold more answers than fit in one command. */
const ROWS_A_WRITE = 2000

export interface Copied {
  services: number
  sessions: number
  answers: number
  /** Damaged values, which stay behind. */
  unreadable: number
}

/** Nothing can use the Redis database until the copy is whole, and one that failed can be redone. */
export async function copyToRedis(from: SqliteInstallation, to: RedisAddress): Promise<Copied> {
  const redis = await RedisClient.connect(to)
  try {
    await prepare(redis, to)
    const ids = sessionIds(from.database)
    let [answers, unreadable] = [0, 0]
    const skip = (): void => void unreadable++
    for (const id of ids) {
      const dump = dumpSession(from.database, id, skip)
      answers += dump.answers.length
      const rows = sessionWrites(dump)
      while (rows.length > 0) await write(redis, rows.splice(0, ROWS_A_WRITE).flat())
    }
    await write(redis, [...installationWrites(from, skip), ['DEL', KEYS.copying]])
    return { services: from.services.list().length, sessions: ids.length, answers, unreadable }
  } finally {
    redis.close()
  }
}

async function prepare(redis: Redis, address: RedisAddress): Promise<void> {
  await checkFormat(redis, address)
  if (await isHalfCopied(redis)) return clear(redis)
  if ((await redis.ask(z.int(), ['exists', KEYS.services, KEYS.settings])) > 0) {
    throw new UserError(
      `${address.label} already holds a Kupol installation, which has not been changed. ` +
        'Copy into another database, by ending the address with another number.',
    )
  }
  await write(redis, [['SET', KEYS.copying, 1]])
}

async function clear(redis: Redis): Promise<void> {
  for await (const keys of scan(redis, (cursor) => ['scan', cursor, 'MATCH', `${PREFIX}*`])) {
    const copied = keys.filter((key) => key !== KEYS.format && key !== KEYS.copying)
    await write(
      redis,
      copied.map((key) => ['UNLINK', key]),
    )
  }
}

function installationWrites(from: SqliteInstallation, skip: OnUnreadable): RedisCommand[] {
  const fill = (key: string, values: Iterable<readonly [string, unknown]>): RedisCommand[] =>
    [...values].flatMap(([field, value]) => (value === undefined ? [] : [put(key, field, value)]))
  const settings = SETTING_NAMES.map((name) => [name, from.settings.read(name)] as const)
  return [
    ...editionWrites({ version: 1, list: from.services.list() }),
    ...fill(KEYS.settings, settings),
    ...fill(KEYS.showSettings, showSettings(from.database, skip)),
    ...fill(KEYS.retention, from.archive.retentionDays()),
    ...fill(KEYS.sweeps, from.archive.lastSweeps()),
  ]
}

function sessionWrites(dump: SessionDump): RedisCommand[][] {
  const { endedAt, ...record } = dump.session
  const writes = new SessionWrites(record.id)
  const vacancy: RedisCommand = ['HSET', KEYS.leases, record.serviceId, VACANT]
  return [
    writes.session(record),
    ...dump.performances.flatMap(({ peakGuests, plan, ...snapshot }) => [
      writes.show(snapshot),
      writes.peak(peakGuests),
      plan ? writes.plan(plan) : [],
    ]),
    ...dump.guests.map((guest) => writes.guest(guest)),
    ...dump.rounds.map((round) => writes.round(round, round.showTitle, round.frame)),
    ...dump.answers.map((answer) => writes.answer(answer)),
    ...dump.words.map((word) => writes.word(word)),
    ...dump.posts.map((post, order) => writes.post(post, order)),
    ...dump.upvotes.map((upvote) => writes.upvote(upvote, true)),
    endedAt === null ? [...writes.live(record), vacancy] : writes.end(record, endedAt),
  ]
}
