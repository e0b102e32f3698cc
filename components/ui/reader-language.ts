import { localize, type Text } from '@/lib/protocol/text'

/** A show's text in the language that this browser prefers. Shows never render on the server. */
export function inReaderLanguage(text: Text): string {
  return localize(text, navigator.languages)
}
