import fc from 'fast-check'
import { expect, it } from 'vitest'
import { DEFAULT_LIMITS } from './limits'
import { readMessage } from './read-message'

const depthOf = (value) =>
  value !== null && typeof value === 'object'
    ? 1 + Math.max(0, ...Object.values(value).map(depthOf))
    : 0

const tricky = fc.string({ unit: fc.constantFrom('"', '\\', '{', '[', ']', '}', 'a') })
const { value: nestedValue } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 6 }, tricky, fc.array(tie('value'), { maxLength: 3 }), tie('object')),
  object: fc.dictionary(tricky, tie('value'), { maxKeys: 3 }),
}))

it('refuses exactly the messages that nest too deep, whatever their strings hold', () => {
  fc.assert(
    fc.property(nestedValue, fc.integer({ min: 1, max: 6 }), (value, limit) => {
      const reading = readMessage(JSON.stringify({ value }), { ...DEFAULT_LIMITS, nesting: limit })
      if (depthOf({ value }) > limit) expect(reading.error).toContain('nesting')
      else expect(reading.message).toEqual({ value })
    }),
    { numRuns: 500 },
  )
})

it('gives a message or an error for any text', () => {
  fc.assert(
    fc.property(fc.oneof(tricky, fc.json(), fc.string({ unit: 'binary' })), (text) => {
      expect(Object.keys(readMessage(text, DEFAULT_LIMITS)).join()).toMatch(/^(message|error)$/)
    }),
  )
})
