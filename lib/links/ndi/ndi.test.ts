import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FrameLayout } from '@/lib/protocol/live'
import { pixelsFrom } from './receivers'
import { findSource } from './source-names'

const SOURCES = ['ATTIC (Map)', 'DOME.LOCAL (Map)', 'ATTIC (Cam (left))']

test.each([
  [{ stream: 'map' }, 'DOME.LOCAL (Map)'],
  [{ stream: 'Map', machine: 'attic.lan' }, 'ATTIC (Map)'],
  [{ stream: 'Cam (left)' }, 'ATTIC (Cam (left))'],
  [{ stream: 'ATTIC (Map)' }, 'ATTIC (Map)'],
  [{ stream: 'Cam (left)', machine: 'dome' }, undefined],
  [{ stream: 'Ma' }, undefined],
])('on the computer "dome", %o is the source %s', (name, source) => {
  expect(findSource(SOURCES, name, 'dome')).toBe(source)
})

test('rows lose their padding, and only a frame that is see-through is stacked', () => {
  const rows = { width: 1, height: 2, stride: 8 }
  const frame = (alpha) => Uint8Array.of(1, 2, 3, 255, 9, 9, 9, 9, 4, 5, 6, alpha, 9, 9, 9, 9)
  expect(pixelsFrom({ ...rows, bytes: frame(255), hasAlpha: true })).toEqual({
    bytes: Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 255),
    width: 1,
    height: 2,
    layout: FrameLayout.opaque,
  })
  expect(pixelsFrom({ ...rows, bytes: frame(0), hasAlpha: false }).layout).toBe(FrameLayout.opaque)
})

test('a see-through pixel is premultiplied above its alpha', () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 3, maxLength: 3 }), fc.nat(254), (color, alpha) => {
      const bytes = Uint8Array.of(...color, alpha)
      const stacked = pixelsFrom({ bytes, width: 1, height: 1, stride: 4, hasAlpha: true })
      expect(stacked).toMatchObject({ height: 2, layout: FrameLayout.stacked })
      for (const [at, channel] of color.entries()) {
        expect(Math.abs(stacked.bytes[at] - (channel * alpha) / 255)).toBeLessThan(2)
        expect(stacked.bytes[4 + at]).toBe(alpha)
      }
    }),
  )
})
