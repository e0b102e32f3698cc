import { readFile } from 'node:fs/promises'
import { errorMessage, UserError } from '@/lib/protocol/problem'

export async function readText(path: string): Promise<string> {
  return readFile(path).then(decodeText).catch(cannotRead(path))
}

export function cannotRead(path: string): (error: unknown) => never {
  return (error) => {
    const isMissing = error instanceof Error && 'code' in error && error.code === 'ENOENT'
    const cause = isMissing ? 'there is no such file or folder.' : errorMessage(error)
    throw new UserError(`Cannot read ${path}: ${cause}`, { cause: error })
  }
}

/** Decodes UTF-8 and UTF-16, with or without a byte-order mark, and else Windows-1252. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes)
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder('utf-16be').decode(bytes)
  }
  const text = new TextDecoder('utf-8').decode(bytes)
  // One stray byte among proper UTF-8 letters does not make a code page. Tags that matter are
  // ASCII, so a wrong guess can only misspell a credit.
  const isCodePage = text.includes('\ufffd') && !/[\u0080-\ufefe]/.test(text)
  return isCodePage ? new TextDecoder('windows-1252').decode(bytes) : text
}
