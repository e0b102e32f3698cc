import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ScaleBox } from '@/lib/show/kinds/scale'
import { stepCount, stepOf, valueAtStep } from './scale'

const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10)

test('the director takes every value that the slider can send, as it is', () => {
  const property = fc.property(tenths(-50, 50), tenths(1, 90), tenths(1, 30), (min, span, step) => {
    const range = { min, max: Number((min + span).toFixed(1)), step }
    const box = new ScaleBox(range)
    for (let index = 0; index <= stepCount(range); index++) {
      const value = valueAtStep(range, index)
      expect(box.read(value)).toEqual({ value })
      expect(stepOf(range, value)).toBe(index)
    }
  })
  fc.assert(property)
})
