import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import { parseJson } from '@/lib/protocol/json'
import { UserError } from '@/lib/protocol/problem'
import { cutShort, damaged } from './files'

/** Nobody edits a larger file by hand, and the lenient parser would take minutes over it. */
const LONGEST_EDITED = 8 * 2 ** 20

/** Parses JSON as people and scripts write it. `name` is the file's, for messages. */
export function parseJsonText(text: string, name: string): unknown {
  if (text.trim() === '') throw new UserError(`${name} is empty.`)
  if (!/^\s*[{[/]/.test(text)) throw new UserError(`${name} is not JSON.`)
  if (text.length <= LONGEST_EDITED) return parseJson(text) ?? parseLeniently(text, name)

  if (!/[}\]]\s*$/.test(text.slice(-100))) throw cutShort(name)
  try {
    return JSON.parse(/NaN|Infinity/.test(text) ? withoutNotANumber(text) : text)
  } catch (error) {
    return damaged(name, 'JSON')(error)
  }
}

/** Slower, but it takes comments and trailing commas, and knows where a mistake is. */
function parseLeniently(text: string, name: string): unknown {
  const errors: ParseError[] = []
  const json: unknown = parse(withoutNotANumber(text), errors, { allowTrailingComma: true })
  const [first] = errors
  if (!first) return json

  const lines = text.slice(0, first.offset).split(/\r\n?|\n/)
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`
  const isCutShort = first.offset + first.length >= text.trimEnd().length
  const words = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const hint = isCutShort ? ' The file may have been cut short.' : ''
  throw new UserError(`${name} is not valid JSON: ${words} at ${place}.${hint}`)
}

/** Python writes a missing value as NaN, which JSON does not have. Offsets stay as they were. */
function withoutNotANumber(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"|NaN|-?Infinity/g, (token) =>
    token.startsWith('"') ? token : '""'.padEnd(token.length),
  )
}
