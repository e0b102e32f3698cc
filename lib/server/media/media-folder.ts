// The files in the media folder, as the system lists them.
import { createHash } from 'node:crypto'
import type { Stats } from 'node:fs'
import { readdir, realpath, stat } from 'node:fs/promises'
import { join, sep } from 'node:path'
import { MediaName } from '@/lib/protocol/media'
import { errorCode, unlessMissing } from '@/lib/protocol/system-error'

/** A film that was exported as single frames has more. Those in the deepest folders are left out. */
const MOST_FILES = 10_000

/** What systems, archives, office programs and unfinished downloads leave in a folder. */
const LITTER =
  /^(\.|~\$)|^(__MACOSX|@eaDir|\$RECYCLE\.BIN|System Volume Information|lost\+found|Thumbs\.db|desktop\.ini|Icon\r)$|\.(part|crdownload|download|tmp|xmp|aae)$/i

export const isLitter = (file: string): boolean => LITTER.test(file)

export interface MediaFile {
  /** In Unicode's composed form, whichever the disk has. */
  name: string
  path: string
  bytes: number
  /** While it stays the same, the file is not read again. */
  stamp: string
  /** It is a link that leads out of the folder, and is never read. */
  isOutside?: boolean
}

/** The same on every node that shares the folder. */
export function stampOf(name: string, { size, mtimeMs, ctimeMs }: Stats): string {
  return createHash('sha256')
    .update([name, size, mtimeMs, ctimeMs].join())
    .digest('hex')
    .slice(0, 32)
}

/** Rejects if the system will not say what is there, which is not the same as nothing. */
export async function listFolder(folder: string): Promise<MediaFile[]> {
  const root = await realpath(folder).catch(unlessMissing)
  if (!root) return []
  // By name, since a disk can have a name in two Unicode forms.
  const files = new Map<string, MediaFile>()
  const folders = [{ path: root, prefix: '' }]
  for (const { path: parent, prefix } of folders) {
    const entries = await readdir(parent, { withFileTypes: true }).catch(
      prefix ? unlessClosed : unlessMissing,
    )
    for (const entry of entries ?? []) {
      if (files.size + folders.length > MOST_FILES) return [...files.values()]
      const [path, name] = [join(parent, entry.name), prefix + entry.name.normalize()]
      if (isLitter(entry.name) || !MediaName.safeParse(name).success) continue
      if (entry.isDirectory()) {
        folders.push({ path, prefix: `${name}/` })
        continue
      }
      const target = entry.isSymbolicLink() ? await realpath(path).catch(unlessClosed) : path
      const stats = target && (await stat(target).catch(unlessClosed))
      if (!stats || !stats.isFile()) continue
      const isOutside = !target.startsWith(join(root, sep))
      files.set(name, { name, path, bytes: stats.size, stamp: stampOf(name, stats), isOutside })
    }
  }
  return [...files.values()]
}

/** One subfolder that this user may not open must not hide the others. */
function unlessClosed(error: unknown): undefined {
  return ['EACCES', 'EPERM'].includes(errorCode(error)) ? undefined : unlessMissing(error)
}
