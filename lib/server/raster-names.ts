import { extname } from 'node:path'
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
