import { describe, expect, test } from 'vitest'
import { projection } from '@/lib/city/model/map-frame'
import { sharp } from '@/lib/city/raster/sharp'
import { collection } from '@/lib/city/testing/features'
import { fixture, refusal } from '@/lib/city/testing/files'
import { pixelAt } from '@/lib/city/testing/probes'
import { asciiGrid, FRAME, position, rastersOf, tiff } from '@/lib/city/testing/rasters'
import { sum } from '@/lib/geometry/numbers'

describe('a photo', () => {
  const [RED, BLUE, CLEAR] = [
    [200, 60, 20, 255],
    [20, 60, 200, 255],
    [0, 0, 0, 0],
  ]
  const about = (color) => color.map((channel) => expect.closeTo(channel, -1))
  async function photoOf(files) {
    const { photo, said } = await rastersOf(files, (folder) => ({ photo: [folder] }))
    return {
      said,
      colorAt: (...place) => pixelAt(photo, FRAME, ...projection(FRAME)(position(...place))),
    }
  }

  test.each(['jpeg', 'jpeg-rgb', 'jpeg-infrared', 'webp', 'infrared-as-alpha', 'four-grey-bands'])(
    'keeps its colours as %s',
    async (name) => {
      const { colorAt, said } = await photoOf({ 'a.tif': tiff(`${name}.tif`) })
      expect([colorAt(-100, 50), colorAt(100, -50), colorAt(200, 0)]).toEqual([
        about(RED),
        about(BLUE),
        CLEAR,
      ])
      expect(said).toMatch(/covers only 21% of the map/)
      expect(/infrared/.test(said)).toBe(/infrared|four/.test(name))
    },
  )

  test('may be many tiles, with the finest on top and no black collar', async () => {
    const png = (pixels) =>
      sharp(Buffer.from(pixels.flat()), { raw: { width: pixels.length, height: 1, channels: 4 } })
        .png()
        .toBuffer()
    const world = (size, west) =>
      [size, 0, 0, -1000, 674_000 + west + size / 2, 6_580_000].join('\n')
    const { colorAt, said } = await photoOf({
      'a.png': await png([[0, 0, 0, 255], BLUE, BLUE]),
      'a.pgw': world(100, 0),
      'b.png': await png([RED]),
      'b.pgw': world(1000, -500),
    })
    expect([colorAt(-100, 0), colorAt(50, 0), colorAt(200, 0), colorAt(350, 0)]).toEqual([
      RED,
      RED,
      BLUE,
      RED,
    ])
    expect(said).not.toMatch(/covers only/)
  })

  test.each([
    [{ 'a.tif': fixture('values.tif') }, /holds measurements and no photo/],
    [{ 'a.jp2': 'jp2' }, /Export it as a GeoTIFF/],
    [{ 'a.txt': 'Notes' }, /found no GeoTIFF/],
  ])('is refused with the cause (%#)', async (files, cause) => {
    expect(await refusal(photoOf(files))).toMatch(cause)
  })
})

describe('a population grid', () => {
  async function residentsOf(files, options) {
    const { population, said } = await rastersOf(files, (folder) => ({
      population: folder,
      ...options,
    }))
    return {
      total: sum(population.map(({ residents }) => residents)),
      cells: population.length,
      said,
    }
  }
  const square = (east, size = 100) => [
    [
      [0, 0],
      [size, 0],
      [size, size],
      [0, size],
      [0, 0],
    ].map(([x, y]) => position(east + x, y)),
  ]
  const cell = (properties, ...squares) => ({
    type: 'Feature',
    properties,
    geometry: { type: 'MultiPolygon', coordinates: squares },
  })
  const WITHIN = { west: -200, east: 200, south: -200, north: 200 }

  test.each([
    [
      { 'a.asc': asciiGrid((east) => (east < -100 ? -200 : 7.5), { ...WITHIN, cell: 100 }) },
      90,
      12,
    ],
    [{ 'a.asc': asciiGrid(() => 0.25, { ...WITHIN, cell: 1 }) }, 40_000, 40_000],
    [{ 'density.asc': asciiGrid(() => 1000, { ...WITHIN, cell: 100 }) }, 160, 16],
    [
      {
        'a.geojson': collection([
          cell({ id: 1, pop_0_14: 3, TOT_P: 30 }, square(0), square(200, 50)),
          cell({ TOT_P: '1,200' }, square(-200)),
          cell({ TOT_P: -1 }, square(-300)),
          cell({ TOT_P: 9 }, square(900)),
        ]),
      },
      1230,
      3,
    ],
    [
      {
        'a.csv': [
          'lon,lat,Einwohner',
          ...[0, 100, 200].map((east) => [...position(east, 0), 11].join()),
        ].join('\n'),
      },
      33,
      3,
    ],
  ])('keeps its sum (%#)', async (files, total, cells) => {
    expect(await residentsOf(files)).toMatchObject({ total: expect.closeTo(total, 0), cells })
  })

  test('is counted once if it comes twice', async () => {
    const grid = (size) => asciiGrid(() => size ** 2 / 100, { ...WITHIN, cell: size })
    const { total, said } = await residentsOf({ 'a.asc': grid(200), 'b.asc': grid(100) })
    expect([total, said]).toEqual([
      1600,
      expect.stringMatching(/Skipped a.asc, since b.asc counts the same place/),
    ])
  })

  test('needs its field named where that is unclear, and must be on the map', async () => {
    const files = { 'a.geojson': collection([cell({ a: 1, b: 2 }, square(0))]) }
    expect(await refusal(residentsOf(files))).toMatch(/--population-field.*: a, b\./)
    expect((await residentsOf(files, { populationField: 'B' })).total).toBeCloseTo(2)
    const far = { 'a.geojson': collection([cell({ pop: 1 }, square(9000))]) }
    expect(await refusal(residentsOf(far))).toMatch(/is not on the map\. It lies from/)
  })
})
