import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import * as z from 'zod'
import { MaybeText } from '@/lib/server/storage/redis/access'
import type { Redis } from '@/lib/server/storage/redis/client'
import { KEYS } from '@/lib/server/storage/redis/keys'

/** How long a node that is killed in its turn holds up the others. */
const HOLD_MS = 10_000
const POLL_MS = 100

const HOLD_FOR = `
  if redis.call('GET', ARGV[1]) == ARGV[2] then redis.call('PEXPIRE', ARGV[1], ARGV[3]) end`

/** Setting Redis's clock back adds to every key's time to live. */
const SHORTEN = `
  if redis.call('PTTL', ARGV[1]) > tonumber(ARGV[2]) then redis.call('PEXPIRE', ARGV[1], ARGV[2]) end`

/** For work on the shared folder that nodes which start together would spoil for each other. */
export async function inStartTurn<Result>(
  redis: Redis,
  work: () => Promise<Result>,
): Promise<Result> {
  const id = randomUUID()
  const holdFor = (ms: number): Promise<unknown> =>
    redis.ask(z.unknown(), ['eval', HOLD_FOR, 0, KEYS.starting, id, ms]).catch(() => {})

  while (!(await redis.ask(MaybeText, ['set', KEYS.starting, id, 'NX', 'PX', HOLD_MS]))) {
    await redis.ask(z.unknown(), ['eval', SHORTEN, 0, KEYS.starting, HOLD_MS])
    await sleep(POLL_MS)
  }
  const renewal = setInterval(() => void holdFor(HOLD_MS), HOLD_MS / 5)
  try {
    return await work()
  } finally {
    clearInterval(renewal)
    await holdFor(0)
  }
}
