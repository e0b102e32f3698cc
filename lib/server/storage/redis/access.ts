// The few ways in which the stores read and write.
import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { giveWay, PAGE } from '@/lib/server/slices'
import type { OnUnreadable } from '@/lib/server/storage/damage'
import { RedisFailure, type Redis, type RedisCommand } from './client'
import { PREFIX } from './keys'

/** Of either kind of zod. */
export type StoredSchema<Value> = z.core.$ZodType<Value>

export const MaybeText = z.string().nullable()
export const Texts = z.array(z.string())
const ScanPage = z.tuple([z.string(), Texts])

export function decode<Value>(schema: StoredSchema<Value>, key: string, json: string): Value {
  const parsed = z.safeParse(schema, parseJson(json))
  if (parsed.success) return parsed.data
  throw new RedisFailure(
    `${key} in Redis is damaged (${describeProblem(parsed.error)}). Restore Redis from a backup.`,
  )
}

/** With `onUnreadable`, a damaged value counts as missing. Without it, it is a `RedisFailure`. */
function decodeOrSkip<Value>(
  schema: StoredSchema<Value>,
  key: string,
  json: string,
  onUnreadable?: OnUnreadable,
): Value | undefined {
  try {
    return decode(schema, key, json)
  } catch (error) {
    if (!onUnreadable) throw error
    onUnreadable()
  }
}

export async function readField<Value>(
  redis: Redis,
  schema: StoredSchema<Value>,
  key: string,
  field: string,
  onUnreadable?: OnUnreadable,
): Promise<Value | undefined> {
  const json = await redis.ask(MaybeText, ['hget', key, field])
  return json === null ? undefined : decodeOrSkip(schema, key, json, onUnreadable)
}

/** A page at a time, so that a large hash holds up neither Redis nor this process. */
export async function readHash<Value>(
  redis: Redis,
  schema: StoredSchema<Value>,
  key: string,
  onUnreadable?: OnUnreadable,
): Promise<Map<string, Value>> {
  const values = new Map<string, Value>()
  for await (const page of scan(redis, (cursor) => ['hscan', key, cursor])) {
    for (let at = 0; at < page.length; at += 2) {
      // Redis sends a small hash whole, whatever the count.
      if (at > 0 && at % PAGE === 0) await giveWay()
      const [field = '', json = ''] = page.slice(at, at + 2)
      const value = decodeOrSkip(schema, key, json, onUnreadable)
      if (value !== undefined) values.set(field, value)
    }
  }
  return values
}

export async function* scan(
  redis: Redis,
  from: (cursor: string) => RedisCommand,
): AsyncGenerator<string[]> {
  let cursor = '0'
  do {
    const [next, page] = await redis.ask(ScanPage, [...from(cursor), 'COUNT', PAGE])
    yield page
    cursor = next
  } while (cursor !== '0')
}

export const put = (key: string, field: string | number, value: unknown): RedisCommand => [
  'HSET',
  key,
  field,
  JSON.stringify(value),
]

export const putIfNew = (key: string, field: string | number, value: unknown): RedisCommand => [
  'HSETNX',
  key,
  field,
  JSON.stringify(value),
]

/** These two are not Redis's own, and work only in `write` and `writeIf`. */
export const ifAny = (keys: string[], commands: RedisCommand[]): RedisCommand[] => [
  ['IF-ANY', commands.length, ...keys],
  ...commands,
]

export const ifNone = (keys: string[], commands: RedisCommand[]): RedisCommand[] => [
  ['IF-NONE', commands.length, ...keys],
  ...commands,
]

/** Holds while a hash's field has this value. A missing field is ''. */
export type RedisGuard = [key: string, field: string, value: string]

/** Lua that starts a script whose first three arguments are a guard. */
export const CHECK_GUARD = `
  if (redis.call('HGET', ARGV[1], ARGV[2]) or '') ~= ARGV[3] then return false end`

/** After the guard come commands, each behind its length. */
const WRITE = `${CHECK_GUARD}
  local at, skipping = 4, 0
  while at <= #ARGV do
    local name, last = ARGV[at + 1], at + tonumber(ARGV[at])
    if skipping > 0 then
      skipping = skipping - 1
    elseif name == 'IF-ANY' or name == 'IF-NONE' then
      local any = redis.call('EXISTS', unpack(ARGV, at + 3, last)) > 0
      if any ~= (name == 'IF-ANY') then skipping = tonumber(ARGV[at + 2]) end
    else
      redis.call(unpack(ARGV, at + 1, last))
    end
    at = last + 1
  end
  return 1`

/** Runs all the commands as one, or none if the guard does not hold. Returns whether it did. */
export async function writeIf(
  redis: Redis,
  guard: RedisGuard,
  commands: RedisCommand[],
): Promise<boolean> {
  const flat = commands.flatMap((command) => [command.length, ...command])
  return (await redis.ask(z.literal(1).nullable(), ['eval', WRITE, 0, ...guard, ...flat])) === 1
}

const ALWAYS: RedisGuard = [`${PREFIX}no-such-key`, '', '']

export async function write(redis: Redis, commands: RedisCommand[]): Promise<void> {
  await writeIf(redis, ALWAYS, commands)
}
