import { randomBytes, randomInt, scrypt, timingSafeEqual } from 'node:crypto'
import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { UserError } from '@/lib/protocol/problem'
import type { Settings } from '@/lib/server/storage/installation'

/** Nothing that looks like something else, and nothing that needs the shift key. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789'
const GROUPS = 4
const GROUP_LENGTH = 4
const SALT_BYTES = 16
const HASH_BYTES = 32
const MAX_MEMORY = 256 * 1024 * 1024

/** Bounded, so that a damaged hash is not worked on for hours. */
const Effort = z
  .object({ N: z.int().min(2), r: z.int().positive(), p: z.int().positive().max(16) })
  .refine(({ N, r, p }) => Number.isInteger(Math.log2(N)) && 128 * r * (N + p + 2) <= MAX_MEMORY)
type Effort = z.infer<typeof Effort>
const EFFORT: Effort = { N: 2 ** 15, r: 8, p: 3 }

/** It carries its own effort, so that a later release can raise that and still read this. */
const StoredHash = z.object({
  scrypt: Effort,
  salt: z.hex(),
  hash: z.hex().length(HASH_BYTES * 2),
})

/** About 79 bits, such as `k7mq-x2fd-9hwa-tn4c`. */
export function newPassword(): string {
  const character = (): string => ALPHABET.charAt(randomInt(ALPHABET.length))
  const group = (): string => Array.from({ length: GROUP_LENGTH }, character).join('')
  return Array.from({ length: GROUPS }, group).join('-')
}

export async function hashPassword(password: string, effort = EFFORT): Promise<string> {
  const salt = randomBytes(SALT_BYTES)
  const hash = await derive(password, salt, effort)
  return JSON.stringify({ scrypt: effort, salt: salt.toString('hex'), hash: hash.toString('hex') })
}

export async function matchesHash(password: string, stored: string): Promise<boolean> {
  const { data } = StoredHash.safeParse(parseJson(stored))
  if (!data) {
    throw new UserError('The stored password cannot be read. Run "kupol admin reset-password".')
  }
  const hash = await derive(password, Buffer.from(data.salt, 'hex'), data.scrypt)
  return timingSafeEqual(hash, Buffer.from(data.hash, 'hex'))
}

/** Empty until there is a password. */
export async function storedHash(settings: Settings): Promise<string> {
  return (await settings.read('admin_password')) ?? ''
}

export async function setPassword(settings: Settings, password: string): Promise<void> {
  await settings.write('admin_password', await hashPassword(password))
}

/** Returns the password if it had to make one. That is the only time that it can be known. */
export async function ensurePassword(settings: Settings): Promise<string | undefined> {
  if (await storedHash(settings)) return undefined
  const password = newPassword()
  const isFirst = await settings.writeIfUnset('admin_password', await hashPassword(password))
  return isFirst ? password : undefined
}

/** Off the main thread, which the relay needs. */
function derive(password: string, salt: Buffer, effort: Effort): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(password, salt, HASH_BYTES, { ...effort, maxmem: MAX_MEMORY }, (error, hash) =>
      error ? reject(error) : resolve(hash),
    )
  })
}
