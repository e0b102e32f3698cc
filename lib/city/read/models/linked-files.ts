// Models and tilesets name other files. None is read from outside one folder, or from a network.
import { realpath } from 'node:fs/promises'
import { dirname, isAbsolute, join, relative, sep } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { cutShort, readWhole } from '@/lib/city/read/files'
import { megabytes } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { errorCode } from '@/lib/protocol/system-error'

const LARGEST_UNPACKED = 256 * 2 ** 20

/** The path that `uri` means in the file `from`, unless that leads out of `folder`. */
export async function linkedPath(
  uri: string,
  from: string,
  folder: string,
): Promise<string | undefined> {
  const name = uri
    .replace(/\?.*/s, '')
    .replace(/(%[\da-f]{2})+/gi, (escaped) =>
      Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
    )
  if (/^([a-z][\w+.-]*:|[/\\])/i.test(name) || name.includes('\0')) return undefined
  const path = join(dirname(from), ...name.split(/[/\\]/))
  if (!isInside(folder, path)) return undefined
  // A file that is missing is told of by whoever reads it.
  const real = await realpath(path).catch(() => undefined)
  return real === undefined || isInside(await realpath(folder), real) ? path : undefined
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path)
  return !isAbsolute(way) && way.split(sep)[0] !== '..'
}

/** Tiles are often stored as a server sends them: gzipped, under their plain names. */
export async function readUnpacked(path: string): Promise<Buffer> {
  const bytes = await readWhole(path)
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_UNPACKED })
  } catch (error) {
    if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') throw cutShort(path)
    throw new UserError(
      `${path} unpacks to over ${megabytes(LARGEST_UNPACKED)}. Export it in smaller tiles.`,
    )
  }
}
