/** A spreadsheet knows which cells are numbers. In CSV, all are text. */
export type TableCell = string | number
export type DecimalMark = '.' | ','

/** "1,234" and "1.234" are a thousand apart in different countries, so they prove nothing. */
const EITHER = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i

/** Without the spaces and apostrophes that group digits, and with a plain minus. "<5" counts as 5. */
function tidy(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\s'’]|%$/g, '')
    .replace(/^[<>≤≥~]=?/, '')
    .replace(/^[−–]/, '-')
    .replace(/^\((.*\d)\)$/, '-$1')
}

/** The mark that some numbers show that they use, if they do. */
export function decimalMarkOf(values: readonly unknown[]): DecimalMark | undefined {
  for (const value of values) {
    const text = typeof value === 'string' ? tidy(value) : ''
    const marks = /^[-+]?[\d.,]+$/.test(text) && !EITHER.test(text) ? text.match(/[.,]/g) : null
    const last = marks?.at(-1)
    // A mark that comes twice groups thousands.
    if (last)
      return (last === ',') === (marks?.indexOf(last) === marks?.lastIndexOf(last)) ? ',' : '.'
  }
  return undefined
}

/** The first of some numbers whose mark could be of either kind, with that mark. */
export function firstUnclear(
  values: readonly unknown[],
): { text: string; mark: DecimalMark } | undefined {
  const text = values.find(
    (value): value is string => typeof value === 'string' && EITHER.test(tidy(value)),
  )
  return text === undefined ? undefined : { text, mark: text.includes(',') ? ',' : '.' }
}

/** NaN for what is not a number. */
export function parseNumber(value: unknown, mark: DecimalMark): number {
  if (typeof value === 'number') return value
  if (typeof value !== 'string') return NaN
  const grouping = mark === ',' ? /\.(?=\d{3}(\D|$))/g : /,(?=\d{3}(\D|$))/g
  const text = tidy(value).replace(grouping, '').replace(mark, '.')
  return NUMBER.test(text) ? Number(text) : NaN
}

export function labelOf(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No'
  if (typeof value === 'number') return String(value)
  return typeof value === 'string' ? value.normalize().replace(/\s+/g, ' ').trim() : ''
}
