import * as z from 'zod'
import { readStored, writeStored } from '@/components/ui/storage'
import { toDraft, type Draft } from '@/lib/authoring/draft'
import { parseJson } from '@/lib/protocol/json'

export interface Work {
  draft: Draft
  /** The revision of the file that it started from. */
  revision: string
}

const StoredWork = z.object({ draft: z.unknown(), revision: z.string() })

const keyOf = (name: string): string => `draft.${name}`

export const hasUnsavedWork = (name: string): boolean => readStored(keyOf(name)) !== null

export function recallWork(name: string): Work | undefined {
  const stored = StoredWork.safeParse(parseJson(readStored(keyOf(name)) ?? '')).data
  const draft = toDraft(stored?.draft)
  return stored && draft && { draft, revision: stored.revision }
}

/** `null` forgets it. */
export function rememberWork(name: string, work: Work | null): void {
  writeStored(keyOf(name), work && JSON.stringify(work))
}
