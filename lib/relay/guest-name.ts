import { MAX_NAME_LENGTH, type Greeting } from '@/lib/protocol/relay'

/** Control characters, half surrogate pairs, line separators and direction overrides. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu

const characters = new Intl.Segmenter()

export function cleanName(sent: Greeting['name']): string | undefined {
  const name = String(sent ?? '')
    .replace(UNSAFE, '')
    .trim()
  if (name.length <= MAX_NAME_LENGTH) return name || undefined

  let kept = 0
  for (const { index } of characters.segment(name)) {
    if (kept++ === MAX_NAME_LENGTH) return name.slice(0, index).trimEnd()
  }
  return name
}
