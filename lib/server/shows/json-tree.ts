import { printParseErrorCode, visit } from 'jsonc-parser'
import { MOST_MISTAKES } from '@/lib/authoring/mistake'
import type { JsonPath } from '@/lib/authoring/values'
import type { JsonObject } from '@/lib/protocol/json'

/** Where a value is in its text. A large file has millions, so it holds little. */
export interface JsonNode {
  /** Where its key starts, or else the same as `offset`. */
  start: number
  offset: number
  end: number
  key: string | undefined
  children: JsonNode[] | undefined
}

export interface SyntaxFault {
  name: ReturnType<typeof printParseErrorCode> | 'TooDeep' | 'RepeatedKey'
  offset: number
  path: JsonPath
}

export interface JsonTree {
  /** As much of it as was read. */
  root: JsonNode | undefined
  content: unknown
  faults: SyntaxFault[]
  /** False if the last fault stopped the reading. */
  isWhole: boolean
}

interface Container {
  children: JsonNode[]
  node: JsonNode
  value: unknown[] | JsonObject
  /** The entry being read, as far as that is known. */
  step: string | number | undefined
  keyOffset: number
}

/** The parser recurses, and so does all that walks a show. */
export const MAX_DEPTH = 64

/** After any other fault the parser is guessing, and what it says next would mislead. */
const RECOVERABLE = new Set(['CommaExpected', 'InvalidEscapeCharacter', 'InvalidCharacter'])

class Stopped extends Error {}

/** Reads JSON with comments and trailing commas in one pass, and only while it makes sense. */
export function parseTree(text: string): JsonTree {
  const tree: JsonTree = { root: undefined, content: null, faults: [], isWhole: false }
  const open: Container[] = []

  function note(name: SyntaxFault['name'], offset: number): void {
    tree.faults.push({ name, offset, path: open.flatMap(({ step }) => step ?? []) })
  }

  function add(value: unknown, offset: number, end: number, children?: JsonNode[]): JsonNode {
    const node: JsonNode = { start: offset, offset, end, key: undefined, children }
    const parent = open.at(-1)
    if (!parent) {
      Object.assign(tree, { root: node, content: value })
      return node
    }
    parent.children.push(node)
    if (Array.isArray(parent.value)) {
      parent.step = parent.value.push(value) - 1
    } else {
      node.start = parent.keyOffset
      node.key = String(parent.step)
      setField(parent.value, node.key, value)
    }
    return node
  }

  function begin(value: Container['value'], offset: number): void {
    if (open.length === MAX_DEPTH) {
      tree.faults.push({ name: 'TooDeep', offset, path: [] })
      throw new Stopped()
    }
    const children: JsonNode[] = []
    const node = add(value, offset, text.length, children)
    open.push({ node, children, value, step: Array.isArray(value) ? 0 : undefined, keyOffset: 0 })
  }

  function end(offset: number): void {
    const closed = open.pop()
    if (closed) closed.node.end = offset + 1
  }

  function onObjectProperty(key: string, offset: number): void {
    const object = open.at(-1)
    if (!object) return
    object.step = key
    object.keyOffset = offset
    const isRepeated = Object.hasOwn(object.value, key)
    if (isRepeated && tree.faults.length < MOST_MISTAKES) note('RepeatedKey', offset)
  }

  function onSeparator(separator: string): void {
    const container = open.at(-1)
    if (!container || separator !== ',') return
    container.step = Array.isArray(container.value) ? container.value.length : undefined
  }

  function onError(code: number, offset: number): void {
    const name = printParseErrorCode(code)
    // The parser misses a comma only when it has come to the next entry.
    const before = name === 'CommaExpected' ? open.at(-1)?.children.at(-1) : undefined
    note(name, before?.end ?? offset)
    if (!RECOVERABLE.has(name) || tree.faults.length > MOST_MISTAKES) throw new Stopped()
  }

  try {
    visit(
      text,
      {
        onObjectBegin: (offset) => begin({}, offset),
        onArrayBegin: (offset) => begin([], offset),
        onLiteralValue: (value, offset, length) => void add(value, offset, offset + length),
        onObjectEnd: end,
        onArrayEnd: end,
        onObjectProperty,
        onSeparator,
        onError,
      },
      { allowTrailingComma: true },
    )
    return { ...tree, isWhole: true }
  } catch (error) {
    if (error instanceof Stopped) return tree
    throw error
  }
}

/** Assigning to `__proto__` would change the object's prototype instead. */
function setField(object: JsonObject, key: string, value: unknown): void {
  if (key !== '__proto__') object[key] = value
  else Object.defineProperty(object, key, { value, enumerable: true, configurable: true })
}

/** The innermost field or entry around an offset. */
export function pathAt(root: JsonNode | undefined, offset: number): JsonPath {
  const path: (string | number)[] = []
  for (let children = root?.children; children;) {
    const inside = children
    const index = countWhile(inside.length, (at) => (inside[at]?.start ?? 0) <= offset) - 1
    const child = inside[index]
    if (!child || child.end <= offset) break
    path.push(child.key ?? index)
    children = child.children
  }
  return path
}

/** Finds where a field starts, or the nearest thing around it if the field is missing. */
export function offsetFinder(root: JsonNode): (path: JsonPath) => number {
  const fieldsOf = new Map<JsonNode, Map<string | undefined, JsonNode>>()
  function fieldOf(node: JsonNode, key: string): JsonNode | undefined {
    const fields = fieldsOf.get(node) ?? new Map(node.children?.map((each) => [each.key, each]))
    fieldsOf.set(node, fields)
    return fields.get(key)
  }
  return (path) => {
    let node = root
    for (const key of path) {
      const inner = typeof key === 'number' ? node.children?.[key] : fieldOf(node, key)
      if (!inner) break
      node = inner
    }
    return node.start
  }
}

/** Lines are counted from 1. */
export function lineFinder(text: string): (offset: number) => number {
  let ends: number[] | undefined
  return (offset) => {
    const known = (ends ??= Array.from(text.matchAll(/\r\n?|\n/g), ({ index }) => index))
    return countWhile(known.length, (at) => (known[at] ?? 0) < offset) + 1
  }
}

/** A binary search: how many places pass a test that holds up to some place and not after it. */
function countWhile(length: number, holds: (at: number) => boolean): number {
  let [low, high] = [0, length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (holds(middle)) low = middle + 1
    else high = middle
  }
  return low
}
