import { UserError } from '@/lib/protocol/problem'
import { isReservedName } from '@/lib/protocol/show-library'

/** Kupol keeps it beside the shows, so that text editors find it without a network. */
export const SCHEMA_FILE = 'show.schema.json'

const PORTABLE_NAME = /^[\p{L}\p{N}]([\p{L}\p{M}\p{N} _-]{0,58}[\p{L}\p{M}\p{N}])?$/u

/** Windows and macOS see no difference between names that fold to the same. */
export const foldName = (name: string): string => name.normalize().toLowerCase()

/** Any name will do for a file that is already there, but for what editors and systems leave. */
export function isShowFile(file: string): boolean {
  return /^[^.~#].*\.json$/i.test(file) && foldName(file) !== SCHEMA_FILE
}

export const nameOfFile = (file: string): string => file.slice(0, -'.json'.length).normalize()

export function fileForNewShow(name: string): string {
  const normalized = name.normalize()
  if (isReservedName(normalized)) {
    throw new UserError(`"${name}" is a reserved name. Choose another.`)
  }
  if (PORTABLE_NAME.test(normalized)) return `${normalized}.json`
  throw new UserError(
    `"${name}" cannot name a show. Use up to 60 letters, digits, spaces, hyphens and underscores.`,
  )
}
