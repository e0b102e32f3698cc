import { CODE_LENGTH, normalizeCode } from '@/lib/protocol/relay'

const CODE_SHAPE = new RegExp(`^[A-Z]{${CODE_LENGTH}}$`)

/** Returns `null` for what cannot be a code. Whether a show has it is for the relay to say. */
export function readCode(typed: string): string | null {
  // East Asian keyboards type full-width letters.
  const code = normalizeCode(typed.normalize('NFKC'))
  return CODE_SHAPE.test(code) ? code : null
}

export function codeInLink(segment: string): string | null {
  try {
    return readCode(decodeURIComponent(segment))
  } catch {
    return null
  }
}
