import { gzipSync } from 'node:zlib'
import { strToU8, zipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { times } from '@/lib/geometry/lists'
import { CLEAR, HIGH, LOW, prepare } from '../testing/datasets'
import { refusal } from '../testing/files'
import { asciiGrid, position, tiff } from '../testing/rasters'

const ring = (east, size = 100, place = position) =>
  [
    [0, 0],
    [size, 0],
    [size, size],
    [0, size],
    [0, 0],
  ].map(([x, y]) => place(east + x, y))
const wkt = (points) => `(${points.map((point) => point.join(' ')).join(', ')})`
const quoted = (text) => `"${text.replaceAll('"', '""')}"`

describe('shapes in a table', () => {
  function hexWkb(points) {
    const numbers = Buffer.from(Float64Array.from(points.flat()).buffer)
    return `0103000020E61000000100000005000000${numbers.toString('hex')}`
  }
  const onGrid = (east, north) => [674_000 + east, 6_580_000 + north]

  test.each([
    ['the_geom', (east) => quoted(`MULTIPOLYGON ((${wkt(ring(east))}))`)],
    [
      'Kontur',
      (east) => quoted(`GeometryCollection(Polygon Z(${wkt(ring(east).map((at) => [...at, 5]))}))`),
    ],
    ['wkt', (east) => quoted(`SRID=3006;POLYGON(${wkt(ring(east, 100, onGrid))})`)],
    ['geometry', (east) => quoted(JSON.stringify({ coordinates: [ring(east)], type: 'Polygon' }))],
    ['geom', (east) => hexWkb(ring(east))],
    [
      'lon,lat,Geo Shape',
      (east) => `${position(east, 0)},${quoted(`POLYGON (${wkt(ring(east))})`)}`,
    ],
  ])('under %s are areas', async (names, write) => {
    const { colorsAt, field } = await prepare({
      'a.csv': `${names},people\n${write(-200)},0\n${write(100)},200`,
    })
    expect([field, await colorsAt([-110, 90], [190, 10], [0, 50])]).toEqual([
      'people',
      [LOW, HIGH, CLEAR],
    ])
  })

  test('that are cut short are skipped and named', async () => {
    const whole = `POLYGON (${wkt(ring(0))})`
    const { said } = await prepare({
      'a.csv.gz': gzipSync(`wkt;n\n${whole};1\n${whole.slice(0, -9)};2`),
    })
    expect(said).toMatch(/Skipped 1 row without coordinates: row 3 has "POLYGON/)
  })
})

describe('a workbook', () => {
  const number = (at, value, style = 0) => `<c r="${at}" s="${style}"><v>${value}</v></c>`
  const text = (at, value) => `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`
  const sheet = (rows) =>
    `<worksheet><sheetData>${rows.map((cells, at) => `<row r="${at + 3}">${cells}</row>`).join('')}</sheetData></worksheet>`
  const points = (name) => [
    `${text('A3', 'Day')}<c r="B3" t="s"><v>0</v></c>${text('C3', 'Latitud')}${text('E3', name)}`,
    ...[
      [-200, 0],
      [300, 1.125],
    ].map(([east, value], at) => {
      const [x, y] = position(east, 0)
      return number('A4', 45_000 + at, 1) + number('B4', x) + number('C4', y) + number('E4', value)
    }),
  ]
  const SHEETS = {
    Notes: [text('A3', 'Read me')],
    'Träd &amp; gräs': points('Trees'),
    Air: points('Soot'),
  }
  const names = Object.keys(SHEETS)
  const parts = {
    'xl/workbook.xml': `<workbook><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="${at ? '/xl/' : ''}worksheets/${at}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml':
      '<sst><si><r><t>Long</t></r><r><t>itud</t></r><rPh><t>x</t></rPh></si></sst>',
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.values(SHEETS).map((rows, at) => [`xl/worksheets/${at}.xml`, sheet(rows)]),
    ),
  }
  const files = {
    'a.xlsx': zipSync(
      Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])),
    ),
  }

  test('gives its first sheet with places, whose numbers need no guess', async () => {
    const { field, layers, said, colorsAt } = await prepare(files, { min: 0, max: 1.125 })
    expect([field, layers]).toEqual(['Trees', ['Notes', 'Träd & gräs', 'Air']])
    expect(await colorsAt([-200, 0], [300, 0])).toEqual([LOW, HIGH])
    expect(said).toMatch(/Read the sheet "Träd & gräs".*--layer/)
    expect(said).not.toMatch(/decimals/)
  })

  test('gives the sheet that is named', async () => {
    expect((await prepare(files, { layer: 'air' })).field).toBe('Soot')
    expect(await refusal(prepare(files, { layer: 'Water' }))).toMatch(/The layers are: Notes, Träd/)
  })
})

test('a vector file with layers is drawn whole, or by the one that is named', async () => {
  const area = (arc, dB) => ({
    type: 'GeometryCollection',
    geometries: [{ type: 'Polygon', arcs: [[arc]], properties: { dB } }],
  })
  const files = {
    'a.topojson': JSON.stringify({
      type: 'Topology',
      arcs: [ring(-200), ring(100)],
      objects: { day: area(0, 80), night: area(1, 40) },
    }),
  }
  const [whole, night] = [await prepare(files), await prepare(files, { layer: 'night' })]
  expect([whole.layers, await whole.colorsAt([-150, 50], [150, 50])]).toEqual([
    ['day', 'night'],
    [HIGH, LOW],
  ])
  expect(await night.colorsAt([-150, 50])).toEqual([CLEAR])
})

test('a table with its axes the other way round takes --swap-axes', async () => {
  const files = { 'a.csv': `lon,lat\n${position(0, 0).reverse()}` }
  expect(await (await prepare(files, { swapAxes: true })).colorsAt([0, 0])).not.toEqual([CLEAR])
})

describe('the colours of features', () => {
  const table = (columns) =>
    [
      ['lon', 'lat', ...Object.keys(columns)],
      ...times(12, (row) => [
        ...position(row * 20, 0),
        ...Object.values(columns).map((valueIn) => valueIn(row)),
      ]),
    ].join('\n')
  const scattered = (row) => ((row * 7) % 12) * 13 + 5
  const kind = (row) => ['Oak', 'Elm'][row % 2]

  test.each([
    [
      {
        OBJECTID_1: scattered,
        bldgid: scattered,
        'Unnamed: 0': scattered,
        Löpnummer: scattered,
        kind,
      },
      'kind',
      'swatches',
    ],
    [
      { tree: (row) => row + 1, register: (row) => 5_000_000 + scattered(row), height: scattered },
      'height',
      'ramp',
    ],
    [{ liquid: (row) => row / 4, kind }, 'liquid', 'ramp'],
    [{ Area_Ha: (row) => row / 4, Code_18: (row) => 111 + row * 31 }, 'Code_18', 'swatches'],
    [{ class: (row) => [10, 50, 80][row % 3] }, 'class', 'swatches'],
  ])('come from what tells most (%#)', async (columns, field, kindOfLegend) => {
    expect(await prepare({ 'a.csv': table(columns) })).toMatchObject({
      field,
      legend: { kind: kindOfLegend },
    })
  })
})

describe('a raster', () => {
  const grid = (valueAt, options) =>
    prepare({ 'a.asc': asciiGrid(valueAt) }, { crs: '3006', ...options })
  const stripes = (values) => (east) => values[Math.floor((east + 600) / 60) % values.length]

  test('leaves out a value that stands for "missing"', async () => {
    const { labels, said, colorsAt } = await grid((east, north) =>
      north > 100 ? -9999 : (east + 500) / 15,
    )
    expect([labels[0], await colorsAt([0, 200])]).toEqual(['0', [CLEAR]])
    expect(said).toMatch(/Guessed that -9999 .* no value/)
  })

  test.each([
    [[11, 21, 22, 23, 24, 31, 41, 42, 52, 71, 81], {}, 'swatches'],
    [[10, 50, 20, 90, 30, 80, 40, 100, 60, 70], {}, 'swatches'],
    [[11, 21, 22, 23, 24, 31, 41, 42, 52, 71, 81], { ramp: 'heat' }, 'ramp'],
    [times(20, (at) => 35 + at * 5), {}, 'ramp'],
    [times(20, (at) => 35 + at * 5), { classes: true }, 'swatches'],
  ])('of the whole values %j with %j gets %s', async (values, options, kind) => {
    expect((await grid(stripes(values), options)).legend.kind).toBe(kind)
  })

  test('of four unnamed bands is a photo, unless a band is asked for', async () => {
    const files = { 'a.tif': tiff('four-grey-bands.tif') }
    const { colorsAt, said } = await prepare(files)
    expect([await colorsAt([-100, 0]), said]).toEqual([
      [[200, 60, 20, 255]],
      expect.stringMatching(/red, green and blue/),
    ])
    expect((await prepare(files, { field: '4' })).legend.kind).toBe('ramp')
  })
})
