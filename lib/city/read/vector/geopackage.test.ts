import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ringArea } from '@/lib/geometry/polygon'
import { buildModel } from '../../model/build-model'
import { flatten } from '../../model/shapes'
import { box, collection } from '../../testing/features'
import { readPaths, refusal, SWEREF_SPOT } from '../../testing/files'
import { geoPackage, wkb } from '../../testing/geopackage'
import { parseWkb } from './wkb'

const ring = (x, size, ...more) =>
  [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [0, 0],
  ].map(([east, north]) => [x + east * size, north * size, ...more])
const square = (x, size = 10) =>
  wkb(3, [ring(674_000 + x, size).map(([east, north]) => [east, north + 6_580_000])])
const areaOf = (geometry) =>
  flatten(geometry).polygons.reduce((total, [outline]) => total + Math.abs(ringArea(outline)), 0)

describe('well-known binary', () => {
  test.each([
    ['big-endian', wkb(3, [ring(0, 2)], true), ring(0, 2)],
    ['heights', wkb(1003, [ring(0, 2, 7)]), ring(0, 2, 7)],
    ['measures', wkb(2003, [ring(0, 2, 9)]), ring(0, 2)],
    ['both', wkb(3003, [ring(0, 2, 7, 9)]), ring(0, 2, 7)],
    ['the older mark for heights', wkb(0x8000_0003, [ring(0, 2, 7)]), ring(0, 2, 7)],
  ])('is read with %s', (_, bytes, outline) => {
    expect(parseWkb(bytes)).toEqual({ type: 'Polygon', coordinates: [outline] })
  })

  const half = (side) =>
    wkb(10, [
      wkb(9, [
        wkb(8, [
          [0, 0],
          [10, 10 * side],
          [20, 0],
        ]),
        wkb(2, [
          [20, 0],
          [0, 0],
        ]),
      ]),
    ])
  test.each([
    [
      'a circle',
      wkb(10, [
        wkb(8, [
          [0, 0],
          [20, 0],
          [0, 0],
        ]),
      ]),
      100 * Math.PI,
    ],
    ['an arc to the right', half(1), 50 * Math.PI],
    ['an arc to the left', half(-1), 50 * Math.PI],
    [
      'three quarters of a circle',
      wkb(10, [
        wkb(9, [
          wkb(8, [
            [10, 0],
            [-10, 0],
            [0, -10],
          ]),
          wkb(2, [
            [0, -10],
            [0, 0],
            [10, 0],
          ]),
        ]),
      ]),
      75 * Math.PI,
    ],
    ['a multi-surface', wkb(12, [half(1), wkb(3, [ring(50, 10)])]), 50 * Math.PI + 100],
    ['a polyhedron', wkb(15, [wkb(3, [ring(0, 10)]), wkb(3, [ring(10, 10)])]), 200],
  ])('gives the area of %s', (_, bytes, area) => {
    expect(areaOf(parseWkb(bytes))).toBeCloseTo(area, 0)
  })

  test('is refused, and never misread, when it is cut short or claims too much', () => {
    const whole = wkb(12, [half(1), wkb(3, [ring(50, 10)])])
    fc.assert(
      fc.property(fc.nat(whole.length - 1), (length) => {
        expect(() => parseWkb(whole.subarray(0, length))).toThrow(/cut short/)
      }),
      { seed: 1 },
    )
    expect(() => parseWkb(Buffer.from('0102000000ffffffff', 'hex'))).toThrow(/cut short/)
    expect(() => parseWkb(Buffer.from('010700000001000000'.repeat(99), 'hex'))).toThrow(/nested/)
  })
})

describe('a GeoPackage', () => {
  const houses = [
    { geom: square(0), height: 12 },
    { geom: square(20), height: 9 },
  ]

  test.each([false, true])(
    'is read with nothing written beside it (with a log: %s)',
    async (isLogged) => {
      const { path } = geoPackage({ 'hus "a"': houses }, { isLogged })
      const folder = () =>
        readdirSync(dirname(path)).map((name) => [
          name,
          readFileSync(`${dirname(path)}/${name}`).length,
        ])
      const before = folder()
      const { features, warnings } = await readPaths([dirname(path)])
      expect(features.map(({ properties }) => properties.height)).toEqual(['12', '9'])
      expect(features[0].geometry.coordinates[0][0]).toEqual(
        SWEREF_SPOT.map((angle) => expect.closeTo(angle, 6)),
      )
      expect(folder()).toEqual(before)
      expect(warnings.join()).not.toContain('Skipped')
    },
  )

  test('gives up only its stored values', async () => {
    const { path, database } = geoPackage({
      hus: [...houses, { geom: Buffer.of(1, 3), height: 1 }],
    })
    database.exec(`ALTER TABLE hus ADD name; UPDATE hus SET name = CAST(x'52e564' AS TEXT);
      ALTER TABLE hus ADD computed AS (hex(zeroblob(400000000)));
      CREATE VIEW endless AS WITH RECURSIVE n(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM n) SELECT * FROM n;
      INSERT INTO gpkg_geometry_columns VALUES ('endless', 'geom', 7);
      INSERT INTO gpkg_contents VALUES ('photo', 'tiles')`)
    const { features, warnings } = await readPaths([path])
    expect(features[0].properties).toEqual({ building: 'yes', height: '12', name: 'Råd' })
    expect(warnings.join()).toMatch(/"endless" is a view.*"photo" is a raster.*1 invalid feature/)
  })

  test('that holds only a raster is skipped in a folder, and refused by name', async () => {
    const { path, database } = geoPackage({})
    database.exec("INSERT INTO gpkg_contents VALUES ('dem', '2d-gridded-coverage')")
    writeFileSync(join(dirname(path), 'a.geojson'), collection([box([0, 0, 9, 9], {})]))
    const remedy = /"dem" is a raster\. Save it as a GeoTIFF/
    expect((await readPaths([dirname(path)])).warnings[0]).toMatch(remedy)
    expect(await refusal(readPaths([path]))).toMatch(remedy)
  })

  test('is refused when it is cut short', async () => {
    const { path } = geoPackage({ hus: houses })
    truncateSync(path, 5000)
    expect(await refusal(readPaths([path]))).toMatch(/cut short/)
  })

  test('is cut to the district when it is large', async () => {
    const { path, database } = geoPackage({ hus: [{ geom: square(0) }, { geom: square(9000) }] })
    database.exec(`WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
        INSERT INTO hus SELECT geom FROM hus, n WHERE hus.rowid = 2;
      CREATE VIRTUAL TABLE rtree_hus_geom USING rtree(id, minx, maxx, miny, maxy);
      INSERT INTO rtree_hus_geom VALUES (1, 674000, 674010, 6580000, 6580010), (2, 683000, 683010, 6580000, 6580010)`)
    const { read } = await readPaths([path], { centre: SWEREF_SPOT, width: 500 })
    expect(read[0]).toContain('1 feature around the district')
  })
})

describe('of several layers', () => {
  const plain = (x, size) => [{ geom: square(x, size) }]
  async function cityOf(layers, options) {
    const source = await readPaths([geoPackage(layers).path], options)
    return { ...buildModel(source), said: source.warnings.join('\n') }
  }

  test('each is what its name and shapes say, and the rest are named', async () => {
    const layers = {
      byggnad: plain(0),
      vatten: plain(50, 30),
      lager3: plain(100),
      kartblad: plain(0, 500),
    }
    const { buildings, waters, said } = await cityOf(layers)
    expect([buildings.length, waters.length]).toEqual([1, 1])
    expect(said).toMatch(/\(kartblad\), whose areas look like map sheets[^]*--layer "lager3"/)
    expect((await cityOf(layers, { layer: ['Byggnad', 'lager3'] })).buildings).toHaveLength(2)
  })

  test.each([
    [2, /\(lod2\), since "pand" has the same buildings/],
    [90_000, /\(lod2\), since it lies too far from "pand"/],
  ])('a second one of buildings %d m away is left out', async (x, reason) => {
    const { buildings, said } = await cityOf({
      pand: plain(0),
      lod2: [{ geom: square(x), height: 5 }],
    })
    expect([buildings.length, said]).toEqual([1, expect.stringMatching(reason)])
  })

  test('a height field need be in only one', async () => {
    const layers = { byggnad: [{ geom: square(0), topp: 7 }], bygglov: plain(50) }
    expect((await cityOf(layers, { heightField: 'topp' })).buildings[0].solids[0].top).toBe(7)
  })

  test.each([{}, { layer: ['c'] }, { layer: ['a', 'c'] }])(
    'the user is asked which, given %j',
    async (options) => {
      await expect(cityOf({ a: plain(0), b: plain(50) }, options)).rejects.toMatchObject({
        needs: 'layer',
        choices: ['a', 'b'],
      })
    },
  )
})
