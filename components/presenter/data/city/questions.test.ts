import { expect, test } from 'vitest'
import { inBatches } from './picked-files'
import { inPlainWords } from './questions'

test.each([
  [
    'a.shp has no system. Name it with --crs, such as --crs EPSG:3006.',
    'a.shp has no system.',
    ['crs'],
  ],
  ['It is 1.5 km off. If so, give --swap-axes. Or not.', 'It is 1.5 km off. Or not.', ['swapAxes']],
  ['Too wide. Choose with --bbox, or --centre and --width.', 'Too wide.', ['centre', 'width']],
  ['Skipped dem.tif, because of --flat.', 'Skipped dem.tif, because of “Flat ground”.', ['flat']],
  [
    'Skipped a--b.dxf. Save it with QGIS, or with: ogr2ogr -f GPKG a',
    'Skipped a--b.dxf. Save it with QGIS.',
    [],
  ],
])('"%s" becomes a question', (message, text, settings) => {
  expect(inPlainWords(message)).toMatchObject({ text, settings })
})

test.each([
  [
    'Empty. Fill it with --centre -8.61,41.14 --width 301.',
    { centre: '41.14, -8.61', width: '0.301' },
  ],
  ['Guessed feet. If not, give --height-unit m.', { heightUnit: 'm' }],
  ['Skipped. To read it, give --layer "map sheets".', { layer: ['map sheets'] }],
  ['No system. Name it, such as --crs EPSG:3006.', {}],
])('"%s" fills in what it advises, but no example', (message, suggested) => {
  expect(inPlainWords(message).suggested).toEqual(suggested)
})

test('an upload goes in requests of a bounded size and count, with no file lost', () => {
  const files = (count, megabytes) =>
    Array(count).fill({ name: 'a', file: { size: megabytes * 2 ** 20 } })
  const lengths = (all) => inBatches(all).map(({ length }) => length)
  expect(lengths(files(450, 0.01))).toEqual([200, 200, 50])
  expect(lengths([...files(3, 12), ...files(1, 900), ...files(1, 1)])).toEqual([2, 1, 1, 1])
})
