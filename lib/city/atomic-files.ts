// A rename can reach the disk before the data does, so a power cut would leave an empty file.
import { randomUUID } from 'node:crypto'
import { open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { errorCode } from '@/lib/protocol/system-error'

/** Windows cannot sync a folder or a read-only file, and some network volumes nothing at all. */
const CANNOT_SYNC = ['EISDIR', 'EPERM', 'EINVAL', 'ENOTSUP']
/** Windows syncs only what is open for writing. */
const SYNC_MODE = process.platform === 'win32' ? 'r+' : 'r'

/** Whatever happens, the file holds either what it held before or all of `data`. */
export async function writeFileAtomically(path: string, data: string | Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.${basename(path).slice(0, 50)}.${randomUUID()}.tmp`)
  try {
    await writeFile(draft, data, { flag: 'wx' })
    await renameSynced(draft, path)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {})
    throw error
  }
}

/** Renames a file, or a folder with all that it holds, once it is on the disk. */
export async function renameSynced(from: string, to: string): Promise<void> {
  await syncAll(from)
  await rename(from, to)
  await sync(dirname(to))
}

/** A file, or a folder with all that it holds. */
export async function syncAll(path: string): Promise<void> {
  if ((await stat(path)).isDirectory()) {
    for (const name of await readdir(path)) await syncAll(join(path, name))
  }
  await sync(path)
}

async function sync(path: string): Promise<void> {
  try {
    const handle = await open(path, SYNC_MODE)
    await handle.sync().finally(() => handle.close())
  } catch (error) {
    if (!CANNOT_SYNC.includes(errorCode(error))) throw error
  }
}
