import { basename } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import { kindOf, withoutExtension } from '@/lib/server/raster-names'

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
