import type { ZodType } from 'zod'
import { isJsonObject, withoutNulls, type JsonObject } from '@/lib/protocol/json'
import type { Change } from '@/lib/protocol/plan'
import { describeProblem } from '@/lib/protocol/problem'
import type { EntryOutcome } from './layer-stack'

/** Saying what is wrong with a change costs far more than taking a good one. */
const MOST_FAILURES = 64

/** What a plan and a list of proposals each hold. */
export interface ChangeListRules<Item> {
  schema: ZodType<Item>
  most: number
}

interface ChangeListEdit {
  flush: boolean
  remove: readonly string[]
  changes: readonly unknown[]
}

/**
 * Flushes, removes, and then adds or updates. What did not change keeps its identity, the list
 * included, so that nothing is drawn or computed again for a list that is only sent again.
 */
export function editChanges<Item extends Change>(
  before: readonly Item[],
  { flush, remove, changes }: ChangeListEdit,
  { schema, most }: ChangeListRules<Item>,
): { list: readonly Item[]; outcomes: EntryOutcome[] } {
  const old = new Map(before.map((item) => [item.id, item]))
  const items = new Map(flush ? [] : old)
  for (const id of remove) items.delete(id)
  let failures = 0

  const outcomes = changes.map((entry): EntryOutcome => {
    if (!isJsonObject(entry)) return { id: '', error: 'A change must be an object' }
    const id = typeof entry.id === 'string' ? entry.id : ''
    const existing = items.get(id)
    if (!existing && items.size >= most)
      return { id, error: `A plan holds at most ${most} changes` }
    if (!existing && !entry.kind) {
      return { id, error: 'There is no such change, and a new one needs a kind' }
    }
    if (failures >= MOST_FAILURES) {
      return { id, error: `Passed over after ${MOST_FAILURES} bad changes` }
    }

    const parsed = schema.safeParse(updated(existing, withoutNulls(entry) as JsonObject))
    if (!parsed.success) {
      failures++
      return { id, error: describeProblem(parsed.error) }
    }
    const same = old.get(id)
    items.set(id, same && JSON.stringify(same) === JSON.stringify(parsed.data) ? same : parsed.data)
    return { id, error: '' }
  })

  const list = [...items.values()]
  const isSame = list.length === before.length && list.every((item, at) => item === before[at])
  return { list: isSame ? before : list, outcomes }
}

/** A change that becomes another kind keeps only its place: a tower's height would not suit a wall. */
function updated(existing: Change | undefined, entry: JsonObject): JsonObject {
  if (!existing) return entry
  if ((entry.kind ?? existing.kind) === existing.kind) return { ...existing, ...entry }
  const place = 'line' in existing ? { line: existing.line } : { u: existing.u, v: existing.v }
  return { ...place, ...entry }
}

/** Such as `park-3`, for a sender that has no id of its own to give. */
export function unusedChangeId(plan: readonly Change[], stem: string): string {
  const taken = new Set(plan.map(({ id }) => id))
  let number = 1
  while (taken.has(`${stem}-${number}`)) number++
  return `${stem}-${number}`
}
