import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LruCache } from './lru-cache'

test('drops what has lain longest', () => {
  const dropped = []
  const cache = new LruCache(10, (value) => dropped.push(value))
  for (const key of ['a', 'b', 'c']) cache.put(key, key, 3)
  cache.put('a', cache.take('a'), 3)
  cache.put('d', 'd', 3)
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
      const cache = new LruCache(100, (value) => expect(held.delete(value)).toBe(true))
      for (const { key, bytes, take } of steps) {
        const value = take ? cache.take(key) : { bytes }
        if (take) held.delete(value)
        else cache.put(key, held.add(value) && value, bytes)
        expect([...held].reduce((sum, kept) => sum + kept.bytes, 0)).toBeLessThanOrEqual(100)
      }
      cache.clear()
      expect(held.size).toBe(0)
    }),
  )
})
