import * as z from 'zod/mini'
import { readStored, writeStored } from '@/components/ui/storage'
import { AnswerValue } from '@/lib/protocol/answer'
import { parseJson } from '@/lib/protocol/json'
import { Greeting } from '@/lib/protocol/relay'
import type { Answer } from './ballot'
import { keepInHistory, keptInHistory } from './history'
import type { Unsent } from './outbox'

/** Long enough for any show. After that, the same code would be somebody else's. */
const SEAT_LIFETIME_MS = 12 * 60 * 60 * 1000
const KEY_BYTES = 16
const DEVICE_COOKIE = 'kupol-device'

const StoredSeat = z.object({ code: z.string(), name: z.string(), seenAt: z.number() })
const StoredAnswer = z.object({
  code: z.string(),
  answer: z.object({ question: z.string(), round: z.number(), value: AnswerValue }),
})
const StoredOutbox = z.object({
  code: z.string(),
  draft: z.string(),
  queue: z.array(
    z.union([
      z.object({ type: z.literal('PostRequest'), key: z.string(), text: z.string() }),
      z.object({ type: z.literal('UpvoteRequest'), post: z.string(), up: z.boolean() }),
    ]),
  ),
})

export interface Seat {
  code: string
  name: string
  /** The relay has let us in before, so a refusal means that the show is over. */
  admitted: boolean
}

function read(key: string): string | null {
  const kept = keptInHistory(key)
  return kept === undefined ? readStored(key) : kept
}

/**
 * For who and where the guest is, which must outlive a reload even if storage is refused or full.
 * Answers and drafts change too often for the history. Returns whether storage took it.
 */
function keep(key: string, value: string | null): boolean {
  const stored = writeStored(key, value)
  keepInHistory(key, stored ? undefined : value)
  return stored
}

function readJson<T>(key: string, schema: z.ZodMiniType<T>): T | undefined {
  return schema.safeParse(parseJson(read(key) ?? '')).data
}

/** `randomUUID` exists only in a secure context, and a venue's plain http is not one. */
export function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(KEY_BYTES))
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

/** The secret that makes this browser the same guest whenever it returns. */
export function deviceSecret(): string {
  const known = Greeting.shape.device.safeParse(read('device') ?? deviceCookie()).data
  const secret = known ?? randomKey()
  // Of the stores that are left, only a cookie reaches another tab.
  if (!keep('device', secret)) deviceCookie(secret)
  return secret
}

/** Reads the cookie, after setting it if given a secret. */
function deviceCookie(secret?: string): string | undefined {
  try {
    const lifetime = `max-age=${SEAT_LIFETIME_MS / 1000}`
    if (secret) document.cookie = `${DEVICE_COOKIE}=${secret}; path=/; ${lifetime}; samesite=lax`
    return new RegExp(`(?:^|; )${DEVICE_COOKIE}=([^;]+)`).exec(document.cookie)?.[1]
  } catch {
    return undefined
  }
}

export function recallName(): string {
  return read('name') ?? ''
}

export function rememberName(name: string): void {
  keep('name', name)
}

export function recallSeat(now: number): Seat | null {
  const seat = readJson('seat', StoredSeat)
  if (!seat || now - seat.seenAt > SEAT_LIFETIME_MS) return null
  return { code: seat.code, name: seat.name, admitted: true }
}

export function rememberSeat({ code, name }: Seat, now: number): void {
  keep('seat', JSON.stringify({ code, name, seenAt: now }))
}

/** Leaves alone a seat at another show, which a newer tab may hold. */
export function forgetSeat(code: string): void {
  if (readJson('seat', StoredSeat)?.code === code) keep('seat', null)
}

export function recallAnswer(code: string): Answer | null {
  const stored = readJson('answer', StoredAnswer)
  return stored?.code === code ? stored.answer : null
}

export function rememberAnswer(code: string, answer: Answer | null): void {
  if (answer) writeStored('answer', JSON.stringify({ code, answer }))
  else if (recallAnswer(code)) writeStored('answer', null)
}

export function recallUnsent(code: string): Unsent | null {
  const stored = readJson('outbox', StoredOutbox)
  return stored?.code === code ? { draft: stored.draft, queue: stored.queue } : null
}

export function rememberUnsent(code: string, { draft, queue }: Unsent): void {
  if (draft || queue.length > 0) writeStored('outbox', JSON.stringify({ code, draft, queue }))
  else if (recallUnsent(code)) writeStored('outbox', null)
}
