import { open, readdir, readFile, stat } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import { megabytes } from '@/lib/city/wording'
import { decodeText } from '@/lib/protocol/decode-text'
import { parseJson } from '@/lib/protocol/json'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { errorCode, explainSystemError, throwIfSystemFailure } from '@/lib/protocol/system-error'

/** For files that must be held whole. Parsed, they take several times as much. */
export const LARGEST_WHOLE_FILE = 256 * 2 ** 20

export async function sizeOf(path: string): Promise<number> {
  return (await stat(path).catch(cannotRead(path))).size
}

export async function readWhole(path: string): Promise<Buffer<ArrayBuffer>> {
  const size = await sizeOf(path)
  if (size === 0) throw new UserError(`${path} is empty.`)
  if (size > LARGEST_WHOLE_FILE) {
    throw new UserError(
      `${path} is ${megabytes(size)}, and the limit for its format is ` +
        `${megabytes(LARGEST_WHOLE_FILE)}. Export only the district that you want to show.`,
    )
  }
  return readFile(path).catch(cannotRead(path))
}

export async function readText(path: string): Promise<string> {
  return decodeText(await readWhole(path))
}

/** Up to `length` bytes from `start`. */
export async function readPart(path: string, start: number, length: number): Promise<Buffer> {
  const file = await open(path).catch(cannotRead(path))
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, start)
    return buffer.subarray(0, bytesRead)
  } finally {
    await file.close()
  }
}

/** The start and the end of a text file, without reading what lies between. */
export async function readEnds(path: string, length: number): Promise<[string, string]> {
  // An even offset keeps UTF-16 in step.
  const tailAt = 2 * Math.floor(Math.max(0, (await sizeOf(path)) - length) / 2)
  const [head, tail] = [await readPart(path, 0, length), await readPart(path, tailAt, length + 1)]
  return [decodeText(head), decodeText(tail)]
}

export function cannotRead(path: string): (error: unknown) => never {
  return (error) => {
    const cause =
      errorCode(error) === 'ENOENT'
        ? 'there is no such file or folder.'
        : (explainSystemError(error) ?? errorMessage(error))
    throw new UserError(`Cannot read ${path}: ${cause}`, { cause: error })
  }
}

export function cutShort(path: string): UserError {
  return new UserError(`${path} is cut short. Download or export it again.`)
}

/** Blames the file for whatever a parser throws, unless the error is the user's or the machine's. */
export function damaged(path: string, format: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof UserError) throw error
    throwIfSystemFailure(error)
    throw new UserError(`${path} is not valid ${format}: ${errorMessage(error)}`, { cause: error })
  }
}

/** Finds the file beside `path` that has its name with one of these endings, in any letter case. */
export async function companionOf(path: string, ...endings: string[]): Promise<string | undefined> {
  const stem = basename(path, extname(path))
  const fold = (name: string): string => name.normalize().toLowerCase()
  const wanted = endings.map((ending) => fold(stem + ending))
  const found = (await readdir(dirname(path))).find((name) => wanted.includes(fold(name)))
  return found && join(dirname(path), found)
}

/** Programs write empty companions when they have nothing to say. */
export async function companionText(path: string, ending: string): Promise<string | undefined> {
  const companion = await companionOf(path, ending)
  if (!companion || (await sizeOf(companion)) === 0) return undefined
  return (await readText(companion)).trim() || undefined
}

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
