import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import { asSystemFailure } from '@/lib/protocol/system-error'
import { renameSynced, syncAll } from './atomic-files'

const PREVIOUS = '-previous'
const LEFTOVER = new RegExp(`^\\.(.+)-[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}(?:${PREVIOUS})?$`)

/** Has `fill` write a hidden folder beside `folder`, and swaps it in only if that succeeds. */
export async function replaceFolder<Result>(
  folder: string,
  fill: (draft: string) => Promise<Result>,
): Promise<Result> {
  const draft = hiddenBeside(folder)
  try {
    await mkdir(draft, { recursive: true })
    for (const leftover of await leftoversIn(dirname(folder))) {
      const isOfThisFolder = basename(leftover.folder) === basename(folder)
      if (isOfThisFolder && leftover.path !== draft) await recoverLeftover(leftover)
    }
    const result = await fill(draft)
    await swapIn(draft, folder)
    return result
  } catch (error) {
    await discard(draft, folder)
    if (error instanceof Error && 'syscall' in error) {
      throw (
        asSystemFailure(error, folder) ??
        new UserError(`Cannot write the city to ${folder}: ${error.message}`, { cause: error })
      )
    }
    throw error
  }
}

function hiddenBeside(folder: string): string {
  return join(dirname(folder), `.${basename(folder)}-${randomUUID()}`)
}

/** A draft, or a folder that was moved aside for one. */
export interface Leftover {
  path: string
  /** What it was to replace, or has been. */
  folder: string
}

export async function leftoversIn(parent: string): Promise<Leftover[]> {
  return (await readdir(parent)).flatMap((name) => {
    const original = LEFTOVER.exec(name)?.[1]
    return original ? { path: join(parent, name), folder: join(parent, original) } : []
  })
}

/** Tidies up after a process that was killed. If it had moved the folder aside, that comes back. */
export async function recoverLeftover({ path, folder }: Leftover): Promise<void> {
  if (path.endsWith(PREVIOUS) && !existsSync(folder)) await rename(path, folder)
  else await discard(path, folder)
}

async function swapIn(draft: string, folder: string): Promise<void> {
  if (!existsSync(folder)) return renameSynced(draft, folder)

  // First, so that the folder is missing for only an instant.
  await syncAll(draft)
  const previous = draft + PREVIOUS
  await rename(folder, previous)
  try {
    await renameSynced(draft, folder)
  } catch (error) {
    await rename(previous, folder)
    throw error
  }
  await discard(previous, folder)
}

/** Renames before it deletes, so that a half-deleted folder is never swapped in or brought back. */
async function discard(hidden: string, folder: string): Promise<void> {
  const rubbish = hiddenBeside(folder)
  try {
    await rename(hidden, rubbish)
    await rm(rubbish, { recursive: true, force: true, maxRetries: 3 })
  } catch {
    // The next import tries again, and a leftover must not hide the outcome of this one.
  }
}
