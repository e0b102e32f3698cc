const DECIMAL = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i

/** A number in digits with a decimal point or a decimal comma. Anything else gives NaN. */
export function parseDecimal(text: string): number {
  return DECIMAL.test(text) ? Number(text.replace(',', '.')) : NaN
}
