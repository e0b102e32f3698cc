import { createScanner } from 'jsonc-parser'
import { fatal, flaw, MOST_MISTAKES, quoted, type Mistake } from '@/lib/authoring/mistake'
import {
  lineFinder,
  MAX_DEPTH,
  parseTree,
  pathAt,
  type JsonNode,
  type JsonTree,
  type SyntaxFault,
} from './json-tree'
import type { Problem } from './problems'

export interface ParsedText {
  text: string
  /** Missing if the mistakes leave it unclear what was meant. */
  tree?: JsonNode
  content: unknown
  mistakes: Problem[]
}

/** A string or a comment, and where it starts. */
export interface SourceToken {
  source: string
  offset: number
}

/** Spaces that JSON does not allow. */
const ODD_SPACE = /[^\S\r\n\t ]|\u200b/g
/** A curly quote where a text would start or end. Those inside a text are welcome. */
const CURLY_QUOTE = /[“”„‘’](?<=(?:^|[{[,:])\s*.)|[“”‘’](?=\s*(?:[:,}\]]|$))/g
/** The scanner's own names for these are `const enum`s, which a bundler cannot import. */
const SCANNED = { unknown: 16, end: 17, unclosedString: 2 }

const CURLY_QUOTES = 'This line has curly quotes (“ ”). Use straight ones (") around each text.'
const ESCAPE = 'A backslash in a text must be doubled (\\\\). In a path, / works too.'
const UNREADABLE =
  'Kupol cannot read this. Write a number in digits, and a text in straight double quotes (").'
const DAMAGED = 'A letter here is damaged (\ufffd). Type it again, and save the file as UTF-8.'

const SENTENCES: Partial<Record<SyntaxFault['name'], string>> = {
  TooDeep: `Brackets are nested over ${MAX_DEPTH} deep.`,
  InvalidNumberFormat: 'Write a number with digits and a point, such as 0.5.',
  UnexpectedEndOfNumber: 'Write a number with digits and a point, such as 0.5.',
  PropertyNameExpected: 'A field name in double quotes should come here, or a } is missing.',
  ValueExpected: 'A value is missing here, or there is a comma too many.',
  ColonExpected: 'A colon is missing after the field name.',
  CommaExpected: 'A comma is missing after this.',
  CloseBraceExpected: 'A { is never closed with }.',
  CloseBracketExpected: 'A [ is never closed with ].',
  EndOfFileExpected: 'The show has ended before this. Is there a } too many above?',
  UnexpectedEndOfComment: 'This comment is never closed with */.',
  UnexpectedEndOfString: 'This text has no closing quote ("). Write a line break as \\n.',
  InvalidUnicode: ESCAPE,
  InvalidEscapeCharacter: ESCAPE,
  InvalidCharacter: 'A text cannot hold a tab or another control character.',
}

/** Reads JSON with comments and trailing commas, and goes on past the mistakes that it can. */
export function parseText(original: string): ParsedText {
  const text = withPlainSpaces(original)
  const place = placer(text)
  const unread = (message: string): ParsedText => ({
    text,
    content: null,
    mistakes: [place(fatal([], message), 0)],
  })
  if (!text.trim()) return unread('The file is empty.')
  if (text.trimStart().startsWith('```'))
    return unread('Remove the lines with ``` from around the show.')

  const { root, content, faults, isWhole, curlyAt } = parseStraightened(text)
  const mistakes = [
    ...curlyAt.map((offset) => place(fatal(pathAt(root, offset), CURLY_QUOTES), offset)),
    ...faults.map((fault) => place(mistakeOf(fault), fault.offset)),
  ]
  if (isWhole && root) return { text, tree: root, content, mistakes }
  return { text, content: null, mistakes: withBrokenLine(mistakes) }
}

function placer(text: string): (mistake: Mistake, offset: number) => Problem {
  const lineAt = lineFinder(text)
  return (mistake, offset) => ({ ...mistake, line: lineAt(offset), isInText: true })
}

function mistakeOf({ name, path }: SyntaxFault): Mistake {
  return name === 'RepeatedKey'
    ? flaw(path, `${quoted(path.at(-1))} is written twice here. Only the last one counts.`)
    : fatal(path, SENTENCES[name] ?? UNREADABLE)
}

/** One mistake is enough for the line where the reading stopped: the last, which stopped it. */
function withBrokenLine(mistakes: Problem[]): Problem[] {
  const last = mistakes.at(-1)
  return mistakes.filter((mistake) => mistake === last || mistake.line !== last?.line)
}

/** What decoding could make no letter of, once for each line. */
export function damagedLetters(text: string, tree: JsonNode): Problem[] {
  const place = placer(text)
  const found: Problem[] = []
  for (const { index } of text.matchAll(/\ufffd.*/g)) {
    if (found.push(place(flaw(pathAt(tree, index), DAMAGED), index)) === MOST_MISTAKES) break
  }
  return found
}

export function commentsIn(text: string): SourceToken[] {
  const comments: SourceToken[] = []
  for (const span of stringsAndComments(text)) if (span.source[0] === '/') comments.push(span)
  return comments
}

/** No one pattern matches a whole string, since that takes stack for each of its characters. */
function* stringsAndComments(text: string): Generator<SourceToken> {
  const opening = /"|\/\/.*|\/\*/g
  for (let found; (found = opening.exec(text));) {
    const { 0: token, index: offset } = found
    if (token === '"') opening.lastIndex = endOfString(text, offset)
    if (token === '/*') {
      const close = text.indexOf('*/', offset + 2)
      opening.lastIndex = close < 0 ? text.length : close + 2
    }
    yield { source: text.slice(offset, opening.lastIndex), offset }
  }
}

function endOfString(text: string, offset: number): number {
  for (let at = offset + 1; at < text.length; at++) {
    const character = text[at]
    if (character === '"') return at + 1
    if (character === '\n' || character === '\r') return at
    if (character === '\\') at++
  }
  return text.length
}

/** Pasting from a web page brings no-break spaces, which nobody can see. Offsets stay the same. */
function withPlainSpaces(text: string): string {
  if (text.search(ODD_SPACE) < 0) return text
  const parts: string[] = []
  let read = 0
  for (const { source, offset } of stringsAndComments(text)) {
    parts.push(text.slice(read, offset).replace(ODD_SPACE, ' '), source)
    read = offset + source.length
  }
  return parts.join('') + text.slice(read).replace(ODD_SPACE, ' ')
}

/** Mends the lines that curly quotes broke, so that the rest of the file can be checked too. */
function parseStraightened(text: string): JsonTree & { curlyAt: number[] } {
  const curlyAt: number[] = []
  const parsed = parseTree(text)
  const isSound = parsed.faults.every(({ name }) => name === 'RepeatedKey')
  if (isSound || text.search(CURLY_QUOTE) < 0) return { ...parsed, curlyAt }

  const straightened = text.replace(/[^\r\n]+/g, (line, offset: number) => {
    const first = line.search(CURLY_QUOTE)
    if (first < 0 || curlyAt.length === MOST_MISTAKES || !hasStrayText(line)) return line
    curlyAt.push(offset + first)
    return line.replace(CURLY_QUOTE, '"')
  })
  return { ...(curlyAt.length > 0 ? parseTree(straightened) : parsed), curlyAt }
}

function hasStrayText(line: string): boolean {
  const scanner: { scan(): number; getTokenError(): number } = createScanner(line, true)
  for (let token = scanner.scan(); token !== SCANNED.end; token = scanner.scan()) {
    if (token === SCANNED.unknown || scanner.getTokenError() === SCANNED.unclosedString) return true
  }
  return false
}
