import { expect, test } from 'vitest'
import { withAlpha } from './choice'

test.each([
  ['#00AA55', 0.25, '#00AA5540'],
  ['#0a5', 0.1, '#00aa551a'],
  ['#00aa5580', 0.1, '#00aa550d'],
])('%s at %f is %s', (color, alpha, faint) => {
  expect(withAlpha(color, alpha)).toBe(faint)
})
