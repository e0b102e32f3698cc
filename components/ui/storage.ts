import type { ZodMiniType } from 'zod/mini'
import { parseJson } from '@/lib/protocol/json'

const PREFIX = 'kupol.'

/** Holds what the browser would not store, so that the page works until it is closed. */
const unsaved = new Map<string, string | null>()

export function readStored(key: string): string | null {
  if (unsaved.has(key)) return unsaved.get(key) ?? null
  try {
    return localStorage.getItem(PREFIX + key)
  } catch {
    return null
  }
}

/** `null` forgets the key. Returns whether the browser took the change. */
export function writeStored(key: string, value: string | null): boolean {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key)
    else localStorage.setItem(PREFIX + key, value)
    unsaved.delete(key)
    return true
  } catch {
    unsaved.set(key, value)
    return false
  }
}

/** Returns nothing if the key is missing or damaged. */
export function readStoredJson<Value>(key: string, schema: ZodMiniType<Value>): Value | undefined {
  return schema.safeParse(parseJson(readStored(key) ?? '')).data
}
