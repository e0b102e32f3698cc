// Who the guest is and which show they are in. It must outlive a reload even if storage is refused.
import * as z from 'zod/mini'
import { readStored, writeStored } from '@/components/ui/storage'
import { parseJson } from '@/lib/protocol/json'
import { Greeting } from '@/lib/protocol/relay'
import { keepInHistory, keptInHistory } from './history'

/** Long enough for any show. After that, the same code would be somebody else's. */
const SEAT_LIFETIME_MS = 12 * 60 * 60 * 1000
const KEY_BYTES = 16
const DEVICE_COOKIE = 'kupol-device'

const StoredSeat = z.object({ code: z.string(), name: z.string(), seenAt: z.number() })

/** The show that this phone has joined, and under what name. */
export interface GuestSeat {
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
 * Falls back on the history, which is too slow for answers and drafts but will do for these values.
 * Returns whether storage took the value.
 */
function keep(key: string, value: string | null): boolean {
  const stored = writeStored(key, value)
  keepInHistory(key, stored ? undefined : value)
  return stored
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

function storedSeat(): z.infer<typeof StoredSeat> | undefined {
  return StoredSeat.safeParse(parseJson(read('seat') ?? '')).data
}

export function recallSeat(now: number): GuestSeat | null {
  const seat = storedSeat()
  if (!seat || now - seat.seenAt > SEAT_LIFETIME_MS) return null
  return { code: seat.code, name: seat.name, admitted: true }
}

export function rememberSeat({ code, name }: GuestSeat, now: number): void {
  keep('seat', JSON.stringify({ code, name, seenAt: now }))
}

/** Leaves alone a seat at another show, which a newer tab may hold. */
export function forgetSeat(code: string): void {
  if (storedSeat()?.code === code) keep('seat', null)
}
