// Every upload and import holds a locked scratch folder. The lock, and no clock, tells it is alive.
import { randomUUID } from 'node:crypto'
import { mkdir, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { leftoversIn, recoverLeftover } from '@/lib/city/replace-folder'
import type { DataFolder } from '@/lib/server/data-folder'
import { tryLock, type Unlock } from '@/lib/server/storage/server-lock'

const PREFIX = 'import-'
const LOCK = '.lock'
/** What adding a dataset writes before it renames it. */
const DATASET_DRAFT = /^\.[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/

/** Lends an empty folder, and clears it away afterwards. */
export async function withScratch<Result>(
  cache: string,
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = join(cache, PREFIX + randomUUID())
  await mkdir(cache, { recursive: true })
  const unlock = lockOf(folder)
  try {
    await mkdir(folder, { mode: 0o700 })
    return await work(folder)
  } finally {
    await discard(folder, unlock)
  }
}

/** Clears what killed processes left, and brings back a city that one had moved aside. */
export async function clearAbandoned({ cache, cities, datasets }: DataFolder): Promise<void> {
  // Listed first, so that each is either abandoned or belongs to a scratch folder found below.
  const leftovers = [...(await leftoversIn(cities)), ...(await leftoversIn(cache))]
  const drafts = (await readdir(datasets)).filter((name) => DATASET_DRAFT.test(name))

  let isAnyAlive = false
  for (const name of await readdir(cache)) {
    if (!name.startsWith(PREFIX) || name.endsWith(LOCK)) continue
    const unlock = lockOf(join(cache, name))
    if (unlock) await discard(join(cache, name), unlock)
    else isAnyAlive = true
  }
  if (isAnyAlive) return
  for (const leftover of leftovers) await recoverLeftover(leftover)
  for (const name of drafts) await remove(join(datasets, name))
}

/** `undefined` if another has it. Where no lock can be made, as on a full disk, work goes on. */
function lockOf(folder: string): Unlock | undefined {
  try {
    return tryLock(folder + LOCK)
  } catch {
    return () => {}
  }
}

async function discard(folder: string, unlock: Unlock | undefined): Promise<void> {
  await remove(folder)
  unlock?.()
  await remove(folder + LOCK)
}

/** The next start tries again, and a leftover must not hide the outcome of the work. */
function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 }).catch(() => {})
}
