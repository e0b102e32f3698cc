import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Shelf } from './shelf'

test('drops what has lain longest', () => {
  const dropped = []
  const shelf = new Shelf(10, (value) => dropped.push(value))
  for (const key of ['a', 'b', 'c']) shelf.put(key, key, 3)
  shelf.put('a', shelf.take('a'), 3)
  shelf.put('d', 'd', 3)
  expect(dropped).toEqual(['b'])
})

test('stays within its budget, and every value is kept, taken or dropped exactly once', () => {
  const step = fc.record({
    key: fc.constantFrom(...'abcdef'),
    bytes: fc.nat(130),
    take: fc.boolean(),
  })
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
      const held = new Set()
      const shelf = new Shelf(100, (value) => expect(held.delete(value)).toBe(true))
      for (const { key, bytes, take } of steps) {
        const value = take ? shelf.take(key) : { bytes }
        if (take) held.delete(value)
        else shelf.put(key, held.add(value) && value, bytes)
        expect([...held].reduce((sum, kept) => sum + kept.bytes, 0)).toBeLessThanOrEqual(100)
      }
      shelf.clear()
      expect(held.size).toBe(0)
    }),
  )
})
