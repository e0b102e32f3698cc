import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'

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
    await recover(folder, draft)
    const result = await fill(draft)
    await swapIn(draft, folder)
    return result
  } catch (error) {
    await discard(draft, folder)
    if (error instanceof Error && 'syscall' in error) {
      throw new UserError(`Cannot write the city to ${folder}: ${error.message}`, { cause: error })
    }
    throw error
  }
}

function hiddenBeside(folder: string): string {
  return join(dirname(folder), `.${basename(folder)}-${randomUUID()}`)
}

/** Tidies up after a process that was killed. If it had moved the folder aside, that comes back. */
async function recover(folder: string, ownDraft: string): Promise<void> {
  const leftovers = (await readdir(dirname(folder)))
    .filter((name) => LEFTOVER.exec(name)?.[1] === basename(folder))
    .map((name) => join(dirname(folder), name))
    .filter((path) => path !== ownDraft)
  for (const leftover of leftovers) {
    if (leftover.endsWith(PREVIOUS) && !existsSync(folder)) await rename(leftover, folder)
    else await discard(leftover, folder)
  }
}

async function swapIn(draft: string, folder: string): Promise<void> {
  if (!existsSync(folder)) return rename(draft, folder)

  const previous = draft + PREVIOUS
  await rename(folder, previous)
  try {
    await rename(draft, folder)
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
