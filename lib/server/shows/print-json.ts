import { isJsonObject } from '@/lib/protocol/json'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import { tooLargeToSave } from './refusal'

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

export const labelOf = (key: string): string => `${JSON.stringify(key)}: `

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
