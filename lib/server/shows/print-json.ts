import { isJsonObject } from '@/lib/protocol/json'

const WIDTH = 100

/** Prints what fits on a line on one line, and the rest with one entry a line. */
export function printJson(value: unknown, indent = '', step = '  ', taken = 0): string {
  const entries = entriesOf(value)
  const line = onOneLine(value)
  if (entries.length === 0 || indent.length + taken + line.length < WIDTH) return line

  const inner = indent + step
  const lines = entries.map(
    ([label, item]) => inner + label + printJson(item, inner, step, label.length),
  )
  const [open, close] = Array.isArray(value) ? '[]' : '{}'
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`
}

export const labelOf = (key: string): string => `${JSON.stringify(key)}: `

function onOneLine(value: unknown): string {
  const inside = entriesOf(value).map(([label, item]) => label + onOneLine(item))
  if (inside.length === 0) return JSON.stringify(value)
  return Array.isArray(value) ? `[${inside.join(', ')}]` : `{ ${inside.join(', ')} }`
}

function entriesOf(value: unknown): [label: string, item: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ['', item])
  return isJsonObject(value) ? Object.entries(value).map(([key, item]) => [labelOf(key), item]) : []
}
