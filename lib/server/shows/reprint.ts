import type { Node } from 'jsonc-parser'
import { isSameJson, valueAt } from '@/lib/authoring/values'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { membersOf, type Member } from './members'
import { labelOf, printJson } from './print-json'
import { endOf, keyOf } from './syntax'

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
  const step = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  '

  function print(node: Node, old: unknown, value: unknown, indent: string): string {
    if (isSameJson(old, value)) return text.slice(node.offset, endOf(node))
    const isObject = isJsonObject(old) && isJsonObject(value)
    const isList = Array.isArray(old) && Array.isArray(value)
    const isPlainLine = !/\n|\/[/*]/.test(text.slice(node.offset, endOf(node)))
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
    const entries = members.flatMap((member): Entry[] => {
      const key = keyOf(member.node) ?? ''
      const node = member.node.children?.[1]
      const [was, is] = [valueAt(old, [key]), valueAt(value, [key])]
      // A field that is in neither is a default, which the writer chose to spell out.
      const isRemoved = is === undefined && (was !== undefined || !isSameKind)
      if (!node || isRemoved) return []
      const label = text.slice(member.node.offset, node.offset)
      return [{ member, key, code: label + print(node, was, is, indent) }]
    })

    // A new field goes after the one that it usually follows.
    let previous = -1
    for (const [key, field] of Object.entries(value)) {
      const place = entries.findIndex((entry) => entry.key === key)
      previous = place < 0 ? previous + 1 : place
      if (place >= 0) continue
      const code = labelOf(key) + printJson(field, indent, step, labelOf(key).length)
      entries.splice(previous, 0, { key, code })
    }
    return entries
  }

  function items(members: Member[], old: unknown[], value: unknown[], indent: string): Entry[] {
    return origins(old, value).map((origin, index) => {
      const member = members[origin]
      if (!member) return { code: printJson(value[index], indent, step) }
      return { member, code: print(member.node, old[origin], value[index], indent) }
    })
  }

  return text.slice(0, tree.offset) + print(tree, before, after, '') + text.slice(endOf(tree))
}

const identityOf = (item: unknown): unknown => valueAt(item, ['id']) ?? valueAt(item, ['type'])

/** For each item, its place in the old list, or -1. Unchanged items get the first pick. */
function origins(old: unknown[], items: unknown[]): number[] {
  const taken = new Set<number>()
  function claim(matches: (candidate: unknown) => boolean): number {
    const origin = old.findIndex((candidate, index) => !taken.has(index) && matches(candidate))
    taken.add(origin)
    return origin
  }
  return items
    .map((item) => claim((candidate) => isSameJson(candidate, item)))
    .map((origin, index) =>
      origin >= 0
        ? origin
        : claim((candidate) => identityOf(candidate) === identityOf(items[index])),
    )
}
