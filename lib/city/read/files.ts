import { open, readFile, stat } from 'node:fs/promises'
import { megabytes } from '@/lib/city/wording'
import { decodeText } from '@/lib/protocol/decode-text'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { errorCode, explainSystemError, throwIfSystemFailure } from '@/lib/protocol/system-error'

/** For files that must be held whole. Parsed, they take several times as much. */
const LARGEST_WHOLE_FILE = 256 * 2 ** 20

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
