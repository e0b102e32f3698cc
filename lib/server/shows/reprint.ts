import { createHash } from 'node:crypto'
import { isSameJson, valueAt } from '@/lib/authoring/values'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import type { JsonNode } from './json-tree'
import { tooLargeToSave } from './refusal'
import { commentsIn } from './syntax'

const LONGEST_KEY = 1000

interface PrintedMember {
  /** Where it was in the old text, unless it is new. */
  member?: CommentedMember
  key?: string
  code: string
}

/**
 * Changes a file from one show to another, both tidy. What is the same keeps its text, and
 * comments follow their scene or option when it moves, which an edit by path cannot do.
 */
export function reprint(text: string, tree: JsonNode, before: unknown, after: unknown): string {
  const step = /^[ \t]{1,16}(?=")/m.exec(text)?.[0] ?? '  '

  function print(node: JsonNode, old: unknown, value: unknown, indent: string): string {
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

  function fields(
    members: CommentedMember[],
    old: JsonObject,
    value: JsonObject,
    indent: string,
  ): PrintedMember[] {
    const isSameKind = old.kind === value.kind && old.type === value.type
    const kept = members.flatMap((member): PrintedMember[] => {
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
    const addedAfter = new Map<string | undefined, PrintedMember[]>()
    let added: PrintedMember[] = []
    addedAfter.set(undefined, added)
    for (const [key, field] of Object.entries(value)) {
      const label = labelOf(key)
      if (keptKeys.has(key)) addedAfter.set(key, (added = []))
      else added.push({ key, code: label + printJson(field, indent, step, label.length) })
    }
    const after = (key?: string): PrintedMember[] => addedAfter.get(key) ?? []
    return [...after(), ...kept.flatMap((entry) => [entry, ...after(entry.key)])]
  }

  function items(
    members: CommentedMember[],
    old: unknown[],
    value: unknown[],
    indent: string,
  ): PrintedMember[] {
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

/** An entry of a list or an object in a file, with the comments that move with it. */
interface CommentedMember {
  node: JsonNode
  /** The lines above it. An empty one is a blank line. */
  above: string[]
  /** On its last line. */
  beside: string[]
}

interface CommentedMembers {
  /** On the line of the opening bracket. */
  opening: string[]
  members: CommentedMember[]
  /** Below the last entry. */
  closing: string[]
}

/** `text` has `\n` for line ends. */
function membersOf(container: JsonNode, text: string): CommentedMembers {
  const opening: string[] = []
  const members: CommentedMember[] = []
  let from = container.offset + 1

  /** Hands what shares a line with the entry before to that entry, and returns the rest. */
  function readGap(to: number): string[] {
    const gap = text.slice(from, to)
    const lines: string[] = []
    let [read, isOnNewLine] = [0, false]
    const skipTo = (offset: number): void => {
      const space = gap.slice(read, offset)
      isOnNewLine ||= space.includes('\n')
      if (/\n\s*\n/.test(space)) lines.push('')
    }
    for (const { source: comment, offset: index } of commentsIn(gap)) {
      skipTo(index)
      const owner = isOnNewLine ? lines : (members.at(-1)?.beside ?? opening)
      owner.push(comment)
      read = index + comment.length
    }
    skipTo(gap.length)
    return lines
  }

  for (const node of container.children ?? []) {
    members.push({ node, above: readGap(node.start), beside: [] })
    from = node.end
  }
  return { opening, members, closing: readGap(container.end - 1) }
}

const WIDTH = 100

/** Prints what fits on a line on one line, and the rest with one entry a line. */
export function printJson(value: unknown, indent = '', step = '  ', taken = 0): string {
  const line = onOneLine(value, WIDTH - 1 - indent.length - taken)
  if (line !== undefined) return line
  const entries = entriesOf(value)
  if (entries.length === 0) return JSON.stringify(value)

  const inner = indent + step
  let length = 0
  const lines = entries.map(([label, item]) => {
    const printed = inner + label + printJson(item, inner, step, label.length)
    // Indenting a deep list can make it a hundred times as long.
    if ((length += printed.length) > MAX_SHOW_BYTES) throw tooLargeToSave()
    return printed
  })
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`
}

const labelOf = (key: string): string => `${JSON.stringify(key)}: `

/** Gives up as soon as the line needs more than `room`. */
function onOneLine(value: unknown, room: number): string | undefined {
  const isList = Array.isArray(value)
  if (room <= 0 || ((isList || typeof value === 'string') && value.length > room)) return undefined
  const inside: string[] = []
  let left = room
  for (const [label, item] of entriesOf(value)) {
    const printed = onOneLine(item, left - label.length)
    if (printed === undefined) return undefined
    inside.push(label + printed)
    left -= label.length + printed.length
  }
  const entries = inside.join(', ')
  const line = entries === '' ? JSON.stringify(value) : isList ? `[${entries}]` : `{ ${entries} }`
  return line.length <= room ? line : undefined
}

function entriesOf(value: unknown): [label: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item])
  return isJsonObject(value) ? Object.entries(value).map(([key, item]) => [labelOf(key), item]) : []
}
