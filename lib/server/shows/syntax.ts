import {
  findNodeAtLocation,
  getLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type JSONPath,
  type Node,
  type ParseError,
} from 'jsonc-parser'
import { fatal, flaw, quoted, type Mistake } from '@/lib/authoring/mistake'
import type { Path } from '@/lib/authoring/values'

export interface PlacedMistake extends Mistake {
  /** Counted from 1. */
  line: number
}

export interface ParsedText {
  text: string
  /** Missing if the mistakes leave it unclear what was meant. */
  tree?: Node
  content: unknown
  mistakes: PlacedMistake[]
}

const MAX_DEPTH = 64
const LINE_END = /\r\n|\r|\n/g
const STRING_OR_COMMENT = /"(?:[^"\\\r\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/
/** A curly quote where a text would start or end. Those inside a text are welcome. */
const CURLY_QUOTE = /(?<=(?:^|[{[,:])\s*)[“”„‘’]|[“”‘’](?=\s*(?:[:,}\]]|$))/g

const CURLY_QUOTES = 'This line has curly quotes (“ ”). Use straight ones (") around each text.'
const ESCAPE = 'A backslash in a text must be doubled (\\\\). In a path, / works too.'
const UNREADABLE =
  'Kupol cannot read this. Write a number in digits, and a text in straight double quotes (").'
const DAMAGED = 'A letter here is damaged (\ufffd). Type it again, and save the file as UTF-8.'

const SENTENCES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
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
  const unread = (message: string): ParsedText => ({
    text,
    content: null,
    mistakes: [{ ...fatal([], message), line: 1 }],
  })
  if (!text.trim()) return unread('The file is empty.')
  if (/^\s*```/.test(text)) return unread('Remove the lines with ``` from around the show.')
  if (depthOf(text) > MAX_DEPTH) return unread(`Brackets are nested over ${MAX_DEPTH} deep.`)

  const { straightened, curlyAt } = straighten(text)
  const { tree, errors } = parse(straightened)
  const lineAt = lineFinder(text)
  const place = (offset: number, message: string): PlacedMistake => {
    const path = getLocation(straightened, offset).path.filter((key) => key !== '')
    return { ...fatal(path, message), line: lineAt(offset) }
  }

  // After any other error the parser is guessing, and what it says next would mislead.
  const lost = errors.findIndex((error) => !isRecoverable(error))
  const trusted = lost < 0 ? errors : errors.slice(0, lost + 1)
  const mistakes = [
    ...curlyAt.map((offset) => place(offset, CURLY_QUOTES)),
    ...trusted.map(({ error, offset }) => {
      const name = printParseErrorCode(error)
      const mistake = place(offset, SENTENCES[name] ?? UNREADABLE)
      // The parser misses a comma only when it has come to the next entry.
      const before =
        name === 'CommaExpected' && tree && findNodeAtLocation(tree, mistake.path as JSONPath)
      return before ? { ...mistake, line: lineAt(Math.min(offset, endOf(before))) } : mistake
    }),
  ]
  if (lost >= 0 || !tree) return { text, content: null, mistakes: withBrokenLine(mistakes) }

  const repeats = repeatedKeys(tree, []).map(({ path, offset }) => ({
    ...flaw(path, `${quoted(path.at(-1))} is written twice here. Only the last one counts.`),
    line: lineAt(offset),
  }))
  return { text, tree, content: getNodeValue(tree), mistakes: [...mistakes, ...repeats] }
}

/** One mistake is enough for the line where the reading stopped: the last, which stopped it. */
function withBrokenLine(mistakes: PlacedMistake[]): PlacedMistake[] {
  const last = mistakes.at(-1)
  return mistakes.filter((mistake) => mistake === last || mistake.line !== last?.line)
}

/** What decoding could make no letter of, once for each line. */
export function damagedLetters(text: string): PlacedMistake[] {
  const lineAt = lineFinder(text)
  return [...text.matchAll(/\ufffd.*/g)].map(({ index }) => ({
    ...flaw(getLocation(text, index).path, DAMAGED),
    line: lineAt(index),
  }))
}

/** The line of a field, or of the nearest thing around it if the field is missing. */
export function lineOf(tree: Node, path: Path, lineAt: (offset: number) => number): number {
  let node = tree
  for (const key of path) {
    const inner =
      typeof key === 'number'
        ? node.children?.[key]
        : node.children?.findLast((field) => keyOf(field) === key)?.children?.[1]
    if (!inner) break
    node = inner
  }
  return lineAt(node.parent?.type === 'property' ? node.parent.offset : node.offset)
}

export function lineFinder(text: string): (offset: number) => number {
  const ends = [...text.matchAll(LINE_END)].map(({ index }) => index)
  return (offset) => ends.findLastIndex((end) => end < offset) + 2
}

export const endOf = (node: Node): number => node.offset + node.length

export function keyOf(node: Node): string | undefined {
  return node.type === 'property' ? String(node.children?.[0]?.value) : undefined
}

export function commentsIn(text: string): RegExpExecArray[] {
  const matches = [...text.matchAll(new RegExp(STRING_OR_COMMENT, 'g'))]
  return matches.filter(([match]) => match.startsWith('/'))
}

function parse(text: string): { tree: Node | undefined; errors: ParseError[] } {
  const errors: ParseError[] = []
  return { tree: parseTree(text, errors, { allowTrailingComma: true }), errors }
}

function isRecoverable({ error }: ParseError): boolean {
  const name = printParseErrorCode(error)
  return ['CommaExpected', 'InvalidEscapeCharacter', 'InvalidCharacter'].includes(name)
}

/** Pasting from a web page brings no-break spaces, which nobody can see. Offsets stay the same. */
function withPlainSpaces(text: string): string {
  const pattern = new RegExp(`(${STRING_OR_COMMENT.source})|[^\\S\\r\\n\\t ]|\\u200b`, 'g')
  return text.replace(pattern, (_match, kept?: string) => kept ?? ' ')
}

/** The parser recurses, so this is measured first. */
function depthOf(text: string): number {
  let [depth, deepest] = [0, 0]
  for (const [token] of text.matchAll(new RegExp(`${STRING_OR_COMMENT.source}|[[\\]{}]`, 'g'))) {
    if (token === '{' || token === '[') deepest = Math.max(deepest, ++depth)
    if (token === '}' || token === ']') depth = Math.max(0, depth - 1)
  }
  return deepest
}

/** Mends the lines that curly quotes broke, so that the rest of the file can be checked too. */
function straighten(text: string): { straightened: string; curlyAt: number[] } {
  const curlyAt: number[] = []
  if (parse(text).errors.length === 0) return { straightened: text, curlyAt }
  const straightened = text.replace(/[^\r\n]+/g, (line, offset: number) => {
    const mended = line.replace(CURLY_QUOTE, '"')
    if (mended === line || !hasStrayText(line)) return line
    curlyAt.push(offset + line.search(CURLY_QUOTE) + 1)
    return mended
  })
  return { straightened, curlyAt }
}

function hasStrayText(line: string): boolean {
  const names = parse(`[${line}\n]`).errors.map(({ error }) => printParseErrorCode(error))
  return names.includes('InvalidSymbol') || names.includes('UnexpectedEndOfString')
}

function repeatedKeys(node: Node, path: Path): { path: Path; offset: number }[] {
  const seen = new Set<string | number>()
  return (node.children ?? []).flatMap((child, index) => {
    const key = keyOf(child) ?? index
    const repeat = seen.has(key) ? [{ path: [...path, key], offset: child.offset }] : []
    seen.add(key)
    const value = child.type === 'property' ? child.children?.[1] : child
    return [...repeat, ...(value ? repeatedKeys(value, [...path, key]) : [])]
  })
}
