import { readFile } from 'node:fs/promises'
import { decodeText } from '@/lib/protocol/decode-text'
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
