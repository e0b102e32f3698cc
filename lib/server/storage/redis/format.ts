import * as z from 'zod'
import { UserError } from '@/lib/protocol/problem'
import { MaybeText, Texts } from './access'
import type { RedisAddress } from './address'
import type { Redis } from './client'
import { KEYS } from './keys'

/** The format covers the keys, their values and what nodes send each other. */
const REDIS_FORMAT = 1

const Format = z.coerce.number().int().positive()

/** Marks a database that is new to Kupol, and refuses one of a format that it does not know. */
export async function checkFormat(redis: Redis, { label }: RedisAddress): Promise<void> {
  const stored = await redis.ask(MaybeText, ['get', KEYS.format])
  if (stored === null) {
    await redis.ask(z.unknown(), ['setnx', KEYS.format, REDIS_FORMAT])
    return
  }
  const format = Format.safeParse(stored).data
  if (format === undefined) throw new UserError(`${KEYS.format} in ${label} is not Kupol's.`)
  if (format <= REDIS_FORMAT) return
  throw new UserError(
    `${label} has format ${format}, from a newer Kupol. This one reads up to format ` +
      `${REDIS_FORMAT}. Upgrade Kupol; the data has not been changed.`,
  )
}

export async function isHalfCopied(redis: Redis): Promise<boolean> {
  return (await redis.ask(z.int(), ['exists', KEYS.copying])) > 0
}

export async function checkUsable(redis: Redis, address: RedisAddress): Promise<void> {
  await checkFormat(redis, address)
  if (!(await isHalfCopied(redis))) return
  throw new UserError(
    `A copy into ${address.label} has not finished. Wait for it, or run "kupol redis copy" again.`,
  )
}

const NEEDED = [
  { setting: 'appendonly', value: 'yes', risk: 'a restart of Redis loses answers' },
  { setting: 'appendfsync', value: 'always', risk: 'a crash of Redis can lose the last answers' },
  { setting: 'maxmemory-policy', value: 'noeviction', risk: 'a full Redis throws data away' },
]

/** What is unsafe in Redis's settings. A hosted Redis may refuse to tell, and then gets no advice. */
export async function adviceOn(redis: Redis): Promise<string[]> {
  const advice: string[] = []
  for (const { setting, value, risk } of NEEDED) {
    const [, actual = value] = await redis.ask(Texts, ['config', 'get', setting]).catch(() => [])
    if (actual === value) continue
    advice.push(`Redis has "${setting} ${actual}", so ${risk}. Set it to "${value}".`)
  }
  return advice
}
