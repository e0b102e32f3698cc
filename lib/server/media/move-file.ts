// Puts a finished file in its place in one step, so that nobody sees half of it.
import { randomUUID } from 'node:crypto'
import { copyFile, link, lstat, rename, rm } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { errorCode, unlessMissing } from '@/lib/protocol/system-error'

/** Returns false, and changes nothing, if there is a file already. The caller removes `from`. */
export async function moveIfFree(from: string, to: string): Promise<boolean> {
  try {
    await link(from, to)
    await rm(from)
    return true
  } catch {
    // Memory sticks and some network drives have no links.
    if (await lstat(to).catch(unlessMissing)) return false
    await moveOver(from, to)
    return true
  }
}

export async function moveOver(from: string, to: string): Promise<void> {
  try {
    await rename(from, to)
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error
    // The media folder is on another disk.
    const draft = join(dirname(to), `.${randomUUID()}`)
    try {
      await copyFile(from, draft)
      await rename(draft, to)
    } finally {
      await rm(draft, { force: true })
    }
  }
}
