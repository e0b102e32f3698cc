/** A hex colour of 3, 6 or 8 digits, made fainter. `color-mix` is too new for a phone. */
export function withAlpha(color: string, alpha: number): string {
  const digits = color.length === 4 ? color.replace(/\w/g, '$&$&') : color
  const own = parseInt(digits.slice(7) || 'ff', 16)
  const faded = Math.round(own * alpha).toString(16)
  return digits.slice(0, 7) + faded.padStart(2, '0')
}
