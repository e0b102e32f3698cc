import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { sharp } from '../raster/sharp'
import { CITY, CLEAR, HIGH, LOW, prepare } from '../testing/datasets'
import { collection } from '../testing/features'
import { fixture, refusal } from '../testing/files'
import { position } from '../testing/rasters'

describe('CSV points', () => {
  const ROWS = [
    ['Södra; torget', -200, -100, 0.5],
    ['Älvgatan', 0, 50, 600.25],
    ['Östra', 300, 200, 2000],
  ].map(([name, east, north, value]) => [
    name,
    ...position(east, north).map((angle) => angle.toFixed(6)),
    value,
  ])
  const table = (header, delimiter = ',', write = (row) => row) =>
    [header, ...ROWS.map(([name, ...rest]) => write([`"${name}"`, ...rest]))]
      .map((row) => row.join(delimiter))
      .join('\n')
  const HEADER = ['Namn', 'Longitude', 'Latitude', 'Träd']
  const CLEAN = table(HEADER)
  const SWEDISH = table(['Namn', 'Longitud', 'Latitud', 'Träd'], ';', (row) =>
    row.map((cell) => String(cell).replace('.', ',').replace('2000', '2\u00a0000')),
  )

  test.each([
    ['nothing odd', CLEAN],
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}\r\n`],
    ['UTF-16 and tabs', Buffer.from(`\ufeff${table(HEADER, '\t')}`, 'utf16le')],
    ['Windows-1252, semicolons and decimal commas', Buffer.from(SWEDISH, 'latin1')],
    [
      'a title, blank rows and a total',
      `sep=;\nTrees by latitude and longitude;;;\n\n${SWEDISH}\n;;;\nSumma;;;2600`,
    ],
    [
      'quoted decimal commas',
      table(HEADER, ',', ([name, ...rest]) => [
        name,
        ...rest.map((cell) => `"${String(cell).replace('.', ',')}"`),
      ]),
    ],
    [
      'one column of WKT',
      table(['Namn', 'WKT', 'Träd'], ',', ([name, x, y, value]) => [
        name,
        `POINT (${x} ${y})`,
        value,
      ]),
    ],
    [
      'hemispheres',
      table(HEADER, ',', ([name, x, y, value]) => [name, `${x}° E`, `${y}° N`, value]),
    ],
  ])('with %s get their places and colours', async (_, content) => {
    const { legend, labels, colorsAt } = await prepare({ 'a.csv': content })
    expect([legend.title, labels]).toEqual(['Träd', ['0', '500', '1000', '1500', '2000']])
    expect(await colorsAt([-200, -100], [300, 200], [300, 180])).toEqual([LOW, HIGH, CLEAR])
  })

  test('in a projected system need it named, in either order', async () => {
    const files = {
      'a.csv':
        'X;Y;Typ\n6580100;674100;Ek\n6580000;674000;Ek\n6580050;674000;Alm\n6580070;674000;Alm\n6590000;674000;Ask',
    }
    expect(await refusal(prepare(files))).toMatch(
      /projected coordinates .* declares no coordinate system/,
    )
    const { labels, said, colorsAt } = await prepare(files, { crs: '3006' })
    expect([labels, await colorsAt([100, 100])]).toEqual([['Alm', 'Ek'], [[255, 181, 71, 255]]])
    expect(said).toContain('Skipped 1 feature of 5 for not being on the map')
  })

  test.each([
    [['1,125', '3,875'], '4', /"1,125" has three decimals/],
    [['<0,5', '-9999', '4'], '4', /no number for 1 feature/],
  ])('with the values %j end their ramp at %s', async (values, last, remark) => {
    const rows = values.map((value, at) => `${674_000 + at * 50};6580000;${value}`)
    const { labels, said } = await prepare(
      { 'a.csv': ['x;y;long term mean', ...rows].join('\n') },
      { crs: '3006' },
    )
    expect([labels.at(-1), said]).toEqual([last, expect.stringMatching(remark)])
  })

  test('take the user’s choices for the legend', async () => {
    const { legend, labels } = await prepare(
      { 'a.csv': CLEAN },
      { field: 'trad', title: 'Trees', unit: 'st', min: 0, max: 1000, ramp: 'green' },
    )
    expect([legend.title, labels, legend.stops[0].color]).toEqual([
      'Trees',
      ['0', '250', '500', '750', '1000+ st'],
      '#1c5a3c',
    ])
  })

  test.each([
    ['lat,lon\n59.8586,17.6389', {}, /lies at 59\.8586° N, 17\.6389° E, 64 km north of Stockholm/],
    ['name,address\nA,Storgatan 1', {}, /no columns of coordinates.*It starts: name,address/],
    ['lat,lon\n59,32,18,05', {}, /Row 2 .* more cells .* decimal comma/],
    ['lat,lon\nnorth,east', {}, /no rows with coordinates: row 2 has "east" and "north"/],
    [CLEAN, { field: 'size' }, /no values named "size".*It has: Namn, Träd/],
  ])('are refused with the cause (%#)', async (content, options, cause) => {
    expect(await refusal(prepare({ 'a.csv': content }, options))).toMatch(cause)
  })

  test('cannot be put on a city that is nowhere', async () => {
    const nowhere = { ...CITY, unplaced: true, longitude: 0, latitude: 50 }
    expect(await refusal(prepare({ 'a.csv': CLEAN }, {}, nowhere))).toMatch(
      /does not know where on Earth/,
    )
  })
})

test('GeoJSON and shapefiles are drawn where they lie', async () => {
  const feature = (type, coordinates, dB) => ({
    type: 'Feature',
    properties: { id: dB, dB },
    geometry: { type, coordinates },
  })
  const geojson = collection([
    feature('LineString', [position(-9000, 100), position(9000, 100)], '80,0'),
    feature('Polygon', [[position(0, 0), position(-99, 0), position(0, -99), position(0, 0)]], 40),
  ])
  const drawn = await prepare({ 'a.geojson': geojson })
  expect([drawn.field, await drawn.colorsAt([-20, -20], [-80, -80])]).toEqual(['dB', [LOW, CLEAR]])
  expect(
    await (await prepare({ 'a.zip': fixture('houses.zip') })).colorsAt([20, 20], [105, 5]),
  ).toEqual([CLEAR, expect.arrayContaining([255])])
})

describe('rasters', () => {
  const [RED, BLUE] = [
    [255, 0, 0, 255],
    [0, 0, 255, 255],
  ]
  const EDGES = [
    [-157, -157],
    [-7, 157],
    [7, -157],
    [157, 157],
    [-120, 120],
    [163, 0],
    [0, -163],
  ]

  test('a GeoTIFF of values gets a ramp, and nothing where it has none', async () => {
    const { labels, colorsAt } = await prepare(
      { 'a.tif': fixture('values.tif') },
      { min: 4, max: 28 },
    )
    expect(labels).toEqual(['4', '10', '16', '22', '28+'])
    const [middle, ...rest] = await colorsAt(
      [0, 0],
      [-157, -157],
      [157, 157],
      [-120, 120],
      [163, 0],
    )
    expect(middle).toEqual([34, 195, 166, 255].map((channel) => expect.closeTo(channel, -1)))
    expect(rest).toEqual([LOW, HIGH, CLEAR, CLEAR])
  })

  test('a GeoTIFF of colours keeps them, and so does an image with a world file', async () => {
    const png = await sharp(fixture('colors.tif')).png().toBuffer()
    const world = '10,0\r\n0\r\n0\r\n-10,0\r\n673845\r\n6580155\r\n'
    const notes =
      '<PAMDataset><SRS>PROJCS["SWEREF99 TM",AUTHORITY["EPSG","3006"]]</SRS></PAMDataset>'
    for (const files of [
      { 'a.tif': fixture('colors.tif') },
      { 'a.tif': fixture('masked.tif') },
      {
        'a.png': png,
        'a.png.aux.xml': `${notes}<GeoTransform>673840, 10, 0, 6580160, 0, -10</GeoTransform>`,
      },
      { 'a.png': png, 'A.PGW': world, 'a.png.aux.xml': notes },
    ]) {
      expect(await (await prepare(files)).colorsAt(...EDGES)).toEqual([
        RED,
        RED,
        BLUE,
        BLUE,
        CLEAR,
        CLEAR,
        CLEAR,
      ])
    }
    expect(await refusal(prepare({ 'a.png': png, 'a.wld': world }))).toMatch(
      /declares no coordinate system/,
    )
    expect(await refusal(prepare({ 'a.png': png, 'a.wld': '10\n0' }))).toMatch(
      /a\.wld is not a world file/,
    )
  })

  test('one that lies elsewhere says where', async () => {
    const uppsala = { ...CITY, title: 'Uppsala', longitude: 17.6389, latitude: 59.8586 }
    expect(await refusal(prepare({ 'a.tif': fixture('values.tif') }, {}, uppsala))).toMatch(
      /59\.3229° N, 18\.0580° E, 64 km south of Uppsala/,
    )
  })

  const inRepository = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url))
  const WHOLE = {
    'a.png': inRepository('public/icons/icon-512.png'),
    'a.mp4': inRepository('e2e/fixtures/red-then-green.mp4'),
    'a.webm': inRepository('public/rasters/rain.webm'),
  }

  test.each(Object.entries(WHOLE))('%s is taken as it is', async (name, bytes) => {
    const { content, isPlaced } = await prepare({ [name]: bytes })
    expect([isPlaced, readFileSync(content).equals(bytes)]).toEqual([false, true])
  })

  test.each(Object.entries({ ...WHOLE, 'a.tif': fixture('values.tif') }))(
    '%s is refused if it is cut short',
    async (name, bytes) => {
      expect(await refusal(prepare({ [name]: bytes.subarray(0, bytes.length * 0.9) }))).toMatch(
        /is cut short/,
      )
    },
  )

  test.each([
    ['a.png', /not a readable image/],
    ['a.tif', /not valid as a TIFF/],
    ['a.mp4', /not an MP4/],
    ['a.xlsx', /not valid as a zip file/],
    ['a.ods', /Save the sheet as .xlsx or CSV/],
  ])('%s is refused if it is something else', async (name, cause) => {
    expect(await refusal(prepare({ [name]: 'Something else entirely' }))).toMatch(cause)
  })
})
