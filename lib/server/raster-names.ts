import { basename, extname } from 'node:path'
import type { RasterInfo } from '@/lib/protocol/content'
import { UserError } from '@/lib/protocol/problem'

const IMAGES = ['.png', '.jpg', '.jpeg', '.webp']
const MOVIES = ['.mp4', '.webm']
const LONGEST_PATH = 1024

export const fold = (name: string): string => name.normalize().toLowerCase()

export function kindOf(file: string): RasterInfo['kind'] | undefined {
  const extension = extname(file).toLowerCase()
  if (IMAGES.includes(extension)) return 'image'
  return MOVIES.includes(extension) ? 'movie' : undefined
}

export function withoutExtension(file: string): string {
  return file.slice(0, file.length - extname(file).length)
}

/** With or without its extension, and in any letter case or Unicode form. */
export function isFileNamed(file: string, wanted: string): boolean {
  if (!kindOf(file)) return false
  return [file, withoutExtension(file)].some((name) => fold(name) === fold(wanted))
}

/** Splits at either slash. The error calls the path `field`, and says that it must stay `within`. */
export function partsOf(path: string, field: string, within = 'the datasets folder'): string[] {
  if (path.length > LONGEST_PATH) {
    throw new UserError(`${field}: a path can have ${LONGEST_PATH} characters at most`)
  }
  const parts = path.split(/[/\\]/).filter((part) => part !== '' && part !== '.')
  if (/^([/\\]|[a-z]:[/\\])/i.test(path) || parts.includes('..')) {
    throw new UserError(`${field}: "${path}" must be a path inside ${within}`)
  }
  return parts
}

/** What some system refuses in a file's name, or takes as a path. */
const FORBIDDEN = /[\p{Cc}<>:"/\\|?*]/gu
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i
const LONGEST_BYTES = 200

/** A name that is safe as a file's on every system, and as near to the given one as can be. */
export function safeFileName(name: string): string {
  const safe = name
    .normalize()
    .replace(FORBIDDEN, '-')
    .replace(/^[.\s]+|[.\s]+$/g, '')
  return WINDOWS_DEVICE.test(safe) || safe === '' ? `data-${safe}` : safe
}

/** A dataset's name without its extension: the one that was asked for, or else its file's. */
export function datasetStem(path: string, asked: string | undefined): string {
  if (asked !== undefined && safeFileName(asked) !== asked.normalize()) {
    throw new UserError(
      `"${asked}" cannot name a dataset. Leave out < > : " / \\ | ? * and any dot at either end.`,
    )
  }
  const chosen = asked !== undefined && kindOf(asked) ? withoutExtension(asked) : asked
  const stem = safeFileName(chosen ?? withoutExtension(basename(path)))
  if (Buffer.byteLength(stem) > LONGEST_BYTES)
    throw new UserError(`"${stem}" is too long for a name.`)
  return stem
}
