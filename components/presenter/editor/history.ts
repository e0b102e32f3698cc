import { fieldName, type Path } from '@/lib/authoring/values'

const MOST_STEPS = 200

export interface History<Value> {
  past: Value[]
  present: Value
  future: Value[]
  /** Where the latest change was typed, and so may be carried on. */
  typingAt?: string | undefined
}

export const startHistory = <Value>(present: Value): History<Value> => ({
  past: [],
  present,
  future: [],
})

export function changed<Value>(
  old: History<Value>,
  present: Value,
  typedAt?: Path,
): History<Value> {
  const typingAt = typedAt && fieldName(typedAt)
  const goesOn = typingAt !== undefined && typingAt === old.typingAt
  const past = goesOn ? old.past : [...old.past, old.present].slice(-MOST_STEPS)
  return { past, present, future: [], typingAt }
}

export function undone<Value>(old: History<Value>): History<Value> {
  const present = old.past.at(-1)
  if (present === undefined) return old
  return { past: old.past.slice(0, -1), present, future: [old.present, ...old.future] }
}

export function redone<Value>(old: History<Value>): History<Value> {
  const [present, ...future] = old.future
  return present === undefined ? old : { past: [...old.past, old.present], present, future }
}
