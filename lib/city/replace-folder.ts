import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, rename, rm } from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'

/** Has `fill` write a hidden folder beside `folder`, and swaps it in only if that succeeds. */
export async function replaceFolder<Result>(
  folder: string,
  fill: (draft: string) => Promise<Result>,
): Promise<Result> {
  const draft = join(dirname(folder), `.${basename(folder)}-${randomUUID()}`)
  try {
    await mkdir(draft, { recursive: true })
    const result = await fill(draft)
    await swapIn(draft, folder)
    return result
  } catch (error) {
    await discard(draft)
    if (error instanceof Error && 'syscall' in error) {
      throw new UserError(`Cannot write the city to ${folder}: ${error.message}`, { cause: error })
    }
    throw error
  }
}

async function swapIn(draft: string, folder: string): Promise<void> {
  if (!existsSync(folder)) return rename(draft, folder)

  const previous = `${draft}-previous`
  await rename(folder, previous)
  try {
    await rename(draft, folder)
  } catch (error) {
    await rename(previous, folder)
    throw error
  }
  await discard(previous)
}

/** A leftover hidden folder does no harm, so failing to remove it must not hide the outcome. */
async function discard(folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {})
}
