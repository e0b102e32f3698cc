import { expect, test } from 'vitest'
import { bundlesOf } from './upload'

const bundled = (...names) =>
  bundlesOf(names.map((name) => ({ name }))).map((bundle) => bundle.map(({ name }) => name))

test('each dataset takes along the files that describe it', () => {
  expect(
    bundled('a.dbf', 'A.shp', 'map.v2.png', 'map.v2.pgw', 'map.v2.png.aux.xml', 'b.csv', 'a.prj'),
  ).toEqual([
    ['A.shp', 'a.dbf', 'a.prj'],
    ['map.v2.png', 'map.v2.pgw', 'map.v2.png.aux.xml'],
    ['b.csv'],
  ])
  expect(bundled('map.pgw')).toEqual([['map.pgw']])
})
