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

/** `null` forgets the key. */
export function writeStored(key: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key)
    else localStorage.setItem(PREFIX + key, value)
    unsaved.delete(key)
  } catch {
    unsaved.set(key, value)
  }
}
