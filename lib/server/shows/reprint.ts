import { createHash } from 'node:crypto'
import { isSameJson, valueAt } from '@/lib/authoring/values'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import type { Node } from './json-tree'
import { membersOf, type Member } from './members'
import { labelOf, printJson } from './print-json'

const LONGEST_KEY = 1000

interface Entry {
  /** Where it was in the old text, unless it is new. */
  member?: Member
  key?: string
  code: string
}

/**
 * Changes a file from one show to another, both tidy. What is the same keeps its text, and
 * comments follow their scene or option when it moves, which an edit by path cannot do.
 */
export function reprint(text: string, tree: Node, before: unknown, after: unknown): string {
  const step = /^[ \t]{1,16}(?=")/m.exec(text)?.[0] ?? '  '

  function print(node: Node, old: unknown, value: unknown, indent: string): string {
    if (isSameJson(old, value)) return text.slice(node.offset, node.end)
    const isObject = isJsonObject(old) && isJsonObject(value)
    const isList = Array.isArray(old) && Array.isArray(value)
    const isPlainLine = !/\n|\/[/*]/.test(text.slice(node.offset, node.end))
    if (isPlainLine || (!isObject && !isList)) return printJson(value, indent, step)

    const inner = indent + step
    const { opening, members, closing } = membersOf(node, text)
    const entries = isObject
      ? fields(members, old, value, inner)
      : items(members, old as unknown[], value as unknown[], inner)
    const lines = entries.flatMap(({ member, code }, index) => {
      const comma = index < entries.length - 1 ? ',' : ''
      return [...(member?.above ?? []), [code + comma, ...(member?.beside ?? [])].join(' ')]
    })
    return [
      [isObject ? '{' : '[', ...opening].join(' '),
      ...[...lines, ...closing].map((line) => line && inner + line),
      indent + (isObject ? '}' : ']'),
    ].join('\n')
  }

  function fields(members: Member[], old: JsonObject, value: JsonObject, indent: string): Entry[] {
    const isSameKind = old.kind === value.kind && old.type === value.type
    const kept = members.flatMap((member): Entry[] => {
      const { node } = member
      const { key = '' } = node
      const [was, is] = [valueAt(old, [key]), valueAt(value, [key])]
      // A field that is in neither is a default, which the writer chose to spell out.
      const isRemoved = is === undefined && (was !== undefined || !isSameKind)
      if (isRemoved) return []
      const label = text.slice(node.start, node.offset)
      return [{ member, key, code: label + print(node, was, is, indent) }]
    })

    // A new field goes after the one that it usually follows.
    const keptKeys = new Set(kept.map(({ key }) => key))
    const addedAfter = new Map<string | undefined, Entry[]>()
    let added: Entry[] = []
    addedAfter.set(undefined, added)
    for (const [key, field] of Object.entries(value)) {
      const label = labelOf(key)
      if (keptKeys.has(key)) addedAfter.set(key, (added = []))
      else added.push({ key, code: label + printJson(field, indent, step, label.length) })
    }
    const after = (key?: string): Entry[] => addedAfter.get(key) ?? []
    return [...after(), ...kept.flatMap((entry) => [entry, ...after(entry.key)])]
  }

  function items(members: Member[], old: unknown[], value: unknown[], indent: string): Entry[] {
    return origins(old, value).map((origin, index) => {
      const member = members[origin]
      if (!member) return { code: printJson(value[index], indent, step) }
      return { member, code: print(member.node, old[origin], value[index], indent) }
    })
  }

  return text.slice(0, tree.offset) + print(tree, before, after, '') + text.slice(tree.end)
}

const identityOf = (item: unknown): unknown => valueAt(item, ['id']) ?? valueAt(item, ['type'])

/** For each item, its place in the old list, or -1. Unchanged items get the first pick. */
function origins(old: unknown[], items: unknown[]): number[] {
  const found = items.map(() => -1)
  for (const keyOf of [canonical, identityOf]) {
    const taken = new Set(found)
    // From the end, so that `pop` hands out the earliest.
    const free = new Map<unknown, number[]>()
    for (let origin = old.length - 1; origin >= 0; origin--) {
      if (taken.has(origin)) continue
      const key = keyOf(old[origin])
      const places = free.get(key)
      if (places) places.push(origin)
      else free.set(key, [origin])
    }
    for (const [index, item] of items.entries()) {
      if (found[index] === -1) found[index] = free.get(keyOf(item))?.pop() ?? -1
    }
  }
  return found
}

/** The same for two values that differ only in the order of their fields. */
function canonical(value: unknown): string {
  const json = JSON.stringify(value, (_key, inner: unknown) =>
    isJsonObject(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  )
  // V8 hashes a very long string by its length alone, which would make a map of them slow.
  return json.length > LONGEST_KEY ? createHash('sha256').update(json).digest('base64') : json
}
