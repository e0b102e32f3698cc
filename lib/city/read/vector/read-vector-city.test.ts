import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { sum } from '@/lib/geometry/numbers'
import { area } from '@/lib/geometry/polygon'
import { box, collection, line, point } from '../../testing/features'
import {
  cityOf,
  fixture,
  folderOf,
  read,
  readPaths,
  refusal,
  SWEREF_SPOT,
} from '../../testing/files'
import { heightAt, hits } from '../../testing/probes'

const houses = (...properties) => ({
  'a.geojson': collection(properties.map((each, at) => box([at * 20, 0, at * 20 + 10, 10], each))),
})
const areaOf = ({ outline }) => sum(outline.map(area))

describe('a council’s GeoJSON', () => {
  const ring = [
    [-10, -10],
    [10, -10],
    [10, 10],
    [-10, 10],
    [-10, -10],
  ].map(([x, y]) => [674000 + x, 6580000 + y, 23.4])
  const feature = (coordinates) => ({
    type: 'Feature',
    properties: { HOJD: '12,5' },
    geometry: coordinates && { type: 'Polygon', coordinates },
  })
  const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3006' } }

  test.each([
    ['its own system', collection([feature([ring]), feature(null)], { crs }), {}],
    [
      '--crs and the other winding',
      collection([feature([ring.toReversed()]), feature(null)]),
      { crs: '3006' },
    ],
  ])('is placed by %s', async (_, content, options) => {
    const { frame, buildings, tops, said } = await cityOf({ 'a.geojson': content }, options)
    expect([frame.longitude, frame.latitude]).toEqual(
      SWEREF_SPOT.map((angle) => expect.closeTo(angle, 6)),
    )
    expect([areaOf(buildings[0]), tops]).toEqual([expect.closeTo(400, 0), [12.5]])
    expect(said).toMatch(
      /in EPSG:3006[^]*untagged polygon[^]*"HOJD" holds the heights[^]*1 feature with no geometry/,
    )
  })
})

test.each([
  [{ HEIGHT: 20 }, {}, 20],
  [{ 'Byggnadshöjd (m)': '12,345' }, {}, 12.35],
  [{ ground_height: 40, measuredHeight: 9 }, {}, 9],
  [{ BLDG_HT_FT: 100 }, {}, 30.48],
  [{ height: '100 ft' }, {}, 30.48],
  [{ height: 100 }, { heightUnit: 'ft' }, 30.48],
  [{ height: 5, Topp: '8,5' }, { heightField: 'topp' }, 8.5],
  [{ roof_height: 3, building_height: 30 }, {}, 30],
  [{ height: 200, h2: null, floors: 5 }, { heightField: 'h2' }, 16],
  [{ LANDUSE: 'Residential', Place: 'Solna' }, {}, 6.4],
  [{ landuse: 'residential', floors: 5 }, {}, 16],
  [{ NUM_FLOORS: 5 }, {}, 16],
  [{ building: 'yes', 'roof:height': 2, 'building:levels': 5 }, {}, 16],
  [{ landuse: 'R1', height: 6 }, {}, 6],
])('finds the height in %j with %j', async (properties, options, height) => {
  expect((await cityOf(houses(properties), options)).tops).toEqual([expect.closeTo(height, 1)])
})

test('sees that heights are in feet from their storeys', async () => {
  const { tops, said } = await cityOf(
    houses(...[1, 2, 3].map((floors) => ({ heightroof: floors * 10, floors }))),
  )
  expect(tops).toEqual([3.05, 6.1, 9.14])
  expect(said).toContain('are in feet')
})

/** The same houses, in Manhattan. */
function inNewYork(...properties) {
  const { features } = JSON.parse(houses(...properties)['a.geojson'])
  for (const { geometry } of features)
    geometry.coordinates[0] = geometry.coordinates[0].map(([x, y]) => [x - 73.99, y + 40.75])
  return { 'a.geojson': collection(features) }
}
const each = (field, values, more) => values.map((value) => ({ [field]: value, ...more }))

test.each([
  [
    inNewYork(...each('heightroof', ['65.6', '120'], { groundelev: '40' })),
    {},
    [19.99, 36.58],
    /are in feet/,
  ],
  [houses(...each('height', [65.6, 120, 1250])), {}, [19.99, 36.58, 381], /no building is 1250 m/],
  [inNewYork(...each('height', [20, 30, 40])), {}, [20, 30, 40], /give --height-unit ft/],
  [
    houses(...each('height', [6, 9999, -3, 'tall', 0])),
    {},
    [6, 6.4, 6.4, 6.4, 6.4],
    /Ignored 3 heights.*"9999", "-3", "tall"/,
  ],
  [
    houses(...each('b3_h_70p', [156, 174], { b3_h_maaiveld: 150, b3_h_max: 175 })),
    {},
    [6, 24],
    /took "b3_h_maaiveld"/,
  ],
  [
    houses({ b3_h_dak_70p: 4, b3_h_maaiveld: -2 }, { b3_h_dak_70p: 4, b3_h_maaiveld: 0 }),
    {},
    [6, 4],
    /above sea level/,
  ],
  [
    houses(...each('TAKHOJD', [156, 159, 174], { MARKHOJD: '150,0' })),
    {},
    [6, 9, 24],
    /--ground-field none/,
  ],
  [
    houses(...each('height', [156, 159, 174], { ground: 150 })),
    { groundField: 'none' },
    [156, 159, 174],
    /^/,
  ],
  [houses(...each('height', [6, 9, 24], { ground_elev: 150 })), {}, [6, 9, 24], /^/],
  [
    houses(...each('height', [156, 159, 174], { g: 150 })),
    {},
    [156, 159, 174],
    /with --ground-field/,
  ],
  [houses({ height: 156, g: 150 }, { height: 159 }), { groundField: 'G' }, [6, 6.4], /^/],
])(
  'settles feet and sea level, or says what is in doubt (%#)',
  async (files, options, heights, note) => {
    const { tops, said } = await cityOf(files, options)
    expect([tops, said]).toEqual([heights, expect.stringMatching(note)])
  },
)

test('reads Overture’s roofs, and leaves out what is underground', async () => {
  const { buildings, said } = await cityOf(
    houses(
      { is_underground: false, height: 12, roof_shape: 'gabled', roof_height: 3 },
      { is_underground: true, num_floors_underground: 2 },
      { IS_UNDERGR: 'T' },
    ),
  )
  expect(buildings.map(({ solids }) => solids[0])).toMatchObject([{ eaves: 9, top: 12 }])
  expect(said).toContain('2 underground buildings')
})

test.each([
  ['tile_index', [[0, 0, 150, 100]]],
  ['a', [[0, 0, 500, 500]]],
  [
    'a',
    [
      [0, 0, 100, 100],
      [100, 0, 200, 100],
    ],
  ],
])('never takes the sheets in %s for buildings (%#)', async (name, sheets) => {
  const files = { [`${name}.geojson`]: collection(sheets.map((sides) => box(sides, { tile: 1 }))) }
  expect(await refusal(read(files))).toContain(`--layer "${name}"`)
  expect((await cityOf(files, { layer: [name] })).buildings).toHaveLength(sheets.length)
})

test('takes a drawing’s closed lines for buildings', async () => {
  const outline = line(
    [
      [0, 0],
      [10, 0],
      [10, 10],
      [0, 10],
      [0, 0],
    ],
    { Layer: '0' },
  )
  expect((await cityOf({ 'a.geojson': collection([outline]) })).buildings).toHaveLength(1)
})

test('lists the fields when --height-field names none of them', async () => {
  const message = await refusal(read(houses({ Topp: 3, name: 'A' }), { heightField: 'top' }))
  expect(message).toMatch(/no field named "top". Those with numbers are: Topp\.$/)
})

test('takes untagged files for what their names say, unless one comes alone', async () => {
  const pond = collection([box([50, 50, 90, 90], {})])
  const city = await cityOf({
    'a.geojson': collection([
      box([0, 0, 9, 9], {}),
      box([20, 0, 29, 9], { leisure: 'marina' }),
      box([-900, -900, 900, 900], {}),
    ]),
    'Vatten.geojson': pond,
    'city_roads.geojson': collection([
      line(
        [
          [0, 20],
          [90, 20],
        ],
        {},
      ),
    ]),
    'träd.geojson': collection([point([5, 40], {})]),
  })
  expect([city.buildings, city.waters, city.ways, city.trees].map((list) => list.length)).toEqual([
    1, 1, 1, 1,
  ])
  expect(city.said).toContain('too large for buildings')
  expect((await cityOf({ 'Hyde Park.geojson': pond })).buildings).toHaveLength(1)
})

test('reads the classes of Geofabrik’s files', async () => {
  const { ways, buildings } = await cityOf({
    'gis_osm_buildings_a_free_1.geojson': collection([
      box([0, 0, 9, 9], { osm_id: '1', fclass: 'building' }),
    ]),
    'gis_osm_roads_free_1.geojson': collection([
      line(
        [
          [0, 20],
          [90, 20],
        ],
        { osm_id: '2', fclass: 'primary' },
      ),
    ]),
  })
  expect([buildings.length, ways[0].kind]).toEqual([1, 'primary'])
})

describe('a shapefile', () => {
  const parts = unzipSync(fixture('houses.zip'))
  const readParts = (changes) => readPaths([folderOf({ ...parts, ...changes })])

  test('is read from its zip, with its holes, code page and coordinate system', async () => {
    const { buildings, tops, source, frame } = await cityOf({ 'hus.zip': fixture('houses.zip') })
    expect([buildings.map(areaOf), tops]).toEqual([
      [expect.closeTo(1200, 0), expect.closeTo(100, 0)],
      [12.5, 30],
    ])
    expect(source.features[0].properties.NAMN).toBe('Rådhuset')
    expect(frame.latitude).toBeCloseTo(SWEREF_SPOT[1], 3)
  })

  test('gives the same names without its .cpg', async () => {
    expect((await readParts({ 'hus.cpg': '' })).features[0].properties).toMatchObject({
      HÖJD: 12.5,
      NAMN: 'Rådhuset',
    })
  })

  test('of multipatches is a 3D model, which stands on the ground and faces out', async () => {
    const { tops, roofs, walls } = await cityOf({ 'patch.zip': fixture('multipatch.zip') })
    expect([tops, heightAt(roofs, 0, 0)]).toEqual([[15], expect.closeTo(15)])
    expect(hits(walls, [-50, 5, 0], [1, 0, 0])[0].x).toBeCloseTo(-10, 0)
  })

  test.each([
    [{ 'hus.shp': parts['hus.shp'].subarray(0, 200) }, /hus\.shp is cut short/],
    [{ 'hus.dbf': parts['hus.dbf'].subarray(0, 150) }, /hus\.dbf is cut short/],
    [{ 'hus.prj': '' }, /declares no coordinate system/],
  ])('is refused with the cause (%#)', async (changes, cause) => {
    expect(await refusal(readParts(changes))).toMatch(cause)
  })
})
