import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UserError } from './problem'
import { parseWarpMesh, warpTriangles } from './warp-mesh'

const NODES = ['-1 -1 0 0 1', '0 -1 0.5 0 1', '1 -1 1 0 1', '-1 1 0 1 1', '0 1 .5 1 1', '1 1 1 1 1']
const meshOf = (...lines) => parseWarpMesh(lines.join('\n'), 'm.data')

test('reads back any mesh, however it is spaced', () => {
  const value = fc.double({ min: -2, max: 2, noNaN: true }).map((number) => number + 0)
  const mesh = fc
    .tuple(fc.integer({ min: 2, max: 5 }), fc.integer({ min: 2, max: 5 }))
    .chain(([columns, rows]) =>
      fc.record({
        polar: fc.boolean(),
        columns: fc.constant(columns),
        nodes: fc.array(fc.tuple(value, value, value, value, value), {
          minLength: columns * rows,
          maxLength: columns * rows,
        }),
      }),
    )
  const style = [
    fc.constantFrom(' ', '\t', '   '),
    fc.constantFrom('\n', '\r\n', '\r', ' \n\n'),
    fc.constantFrom('.', ','),
  ]
  fc.assert(
    fc.property(mesh, ...style, ({ polar, columns, nodes }, gap, end, point) => {
      const lines = [[polar ? 1 : 2], [columns, nodes.length / columns], ...nodes]
      const text = lines.map((line) => line.join(gap).replaceAll('.', point) + end).join('')
      expect(parseWarpMesh(text, 'm.data')).toEqual({ polar, columns, nodes })
    }),
  )
})

test.each([
  [[], 'line 1: the file is empty'],
  [['3', '3 2', ...NODES], 'line 1: the type must be'],
  [['2'], 'line 1: the file ends before'],
  [['2', '3.5 2', ...NODES], 'line 2: columns and rows must be whole'],
  [['2', '9999 9999'], 'line 2: columns and rows must be whole'],
  [['2', '3 2', '', ...NODES.with(1, '0 -1 0.5 0')], 'line 5: expected x y u v i, but found 4'],
  [['2', '3 2', ...NODES.with(2, '1 -1 NaN 0 1')], 'line 5: value 3 is not a number'],
  [['2', '3 2', ...NODES.slice(1)], 'line 7: the file ends after 5 of 6 nodes'],
  [['2', '2 2', ...NODES], 'line 7: there are more than the 2 × 2 nodes'],
])('a malformed mesh gets its line: %j', (lines, error) => {
  expect(() => meshOf(...lines)).toThrow(`m.data, ${error}`)
})

test('any other text is refused plainly', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.string(), fc.constantFrom('2', '2 2')), { maxLength: 5 }),
      (lines) => {
        expect(() => meshOf(...lines)).toThrow(UserError)
      },
    ),
  )
})

test.each([
  ['a rectangular mesh', '2', NODES, 2],
  ['a polar mesh, whose columns wrap', '1', NODES, 3],
  ['a negative intensity', '2', NODES.with(0, '-1 -1 0 0 -1'), 1],
  ['a u out of range', '2', NODES.with(1, '0 -1 1.2 0 1'), 0],
])('the cells of %s', (_, type, nodes, cells) => {
  expect(warpTriangles(meshOf(type, '3 2', ...nodes))).toHaveLength(cells * 6)
})
