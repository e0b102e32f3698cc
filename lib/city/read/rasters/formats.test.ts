import { join } from 'node:path'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Scratch } from '@/lib/city/read/scratch'
import { scratchFolder } from '@/lib/city/testing/features'
import { folderOf, refusal } from '@/lib/city/testing/files'
import { tiff } from '@/lib/city/testing/rasters'
import { times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { RASTER_FORMATS } from './formats'
import { clearStandIns } from './raster-file'

async function readAll(name, content) {
  const { open } = RASTER_FORMATS.find(({ extensions }) => extensions.includes(name.slice(-4)))
  const raster = await open(join(folderOf({ [name]: content }), name), new Scratch(scratchFolder()))
  const { data } = await raster.readBand({
    columns: times(raster.width, (at) => at),
    rows: times(raster.height, (at) => at),
  })
  return { ...raster, values: [...data] }
}

test.each([
  'big-endian-float',
  'big-endian-float-reversed',
  'big-endian-difference',
  'lzw',
  'double-difference',
  'planar-tiles',
  'scaled-feet',
])('a TIFF packed as %s has its values', async (name) => {
  const { values, readBand, unitM } = await readAll('a.tif', tiff(`${name}.tif`))
  const valueAt = (x, y) => 1000 + 37 * x - 11 * y + ((x * y) % 7)
  expect(values).toEqual(times(1600, (at) => valueAt(at % 40, Math.floor(at / 40))))
  const { data } = await readBand({ columns: [3, 35], rows: [39] })
  expect([...data, unitM]).toEqual([
    valueAt(3, 39),
    valueAt(35, 39),
    name === 'scaled-feet' ? 0.3048 : undefined,
  ])
})

test("a TIFF's system of heights gives their unit, whatever its grid is in", async () => {
  const { crs, unitM } = await readAll('a.tif', tiff('metres-on-feet-grid.tif'))
  expect([crs.unitM, unitM]).toEqual([expect.closeTo(0.3048), 1])
})

describe('text grids', () => {
  const ASC =
    'ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n1.5 2 3\n-1 -5 6.25\n'
  const XYZ = '105 215 1.5\n115 215 2\n125 215 3\n115 205 -5\n125 205 6.25\n'
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

  test.each([
    ['a.asc', ASC],
    ['a.asc', `\ufeff${ASC.toUpperCase().replaceAll('\n', ' \r\n').replaceAll('.', ',')}`],
    ['a.asc', utf16(ASC.replaceAll(' ', '\t'))],
    [
      'a.asc',
      ASC.replace('corner 100', 'center 105')
        .replace('corner 200', 'center 205')
        .replace('2 3\n-1', '2\n3e0 nan'),
    ],
    ['a.asc', ASC.replace('cellsize 10', 'dx 10\ndy 10').replaceAll('\n', '\r').trim()],
    ['a.xyz', XYZ],
    ['a.xyz', `X,Y,Z\r\n${XYZ.replaceAll(' ', ',').split('\n').reverse().join('\r\n')}`],
    ['a.xyz', utf16(`# Heights\n\n${XYZ.replaceAll(' ', ';').replaceAll('.', ',')};;\n`)],
    ['a.xyz', `id,north,east,height\n${XYZ.replace(/(\d+) (\d+) /g, 'p,"$2","$1",')}`],
  ])('%s is read as people save it (%#)', async (name, content) => {
    expect(await readAll(name, content)).toMatchObject({
      grid: { origin: [100, 220], across: [10, 0], down: [0, -10] },
      values: [1.5, 2, 3, NaN, -5, 6.25],
    })
  })

  test.each([
    ['a.asc', ASC.replace(' 6.25', ''), /is cut short/],
    ['a.asc', `${ASC}7\n`, /has 7 values, though its header says 3 × 2/],
    ['a.asc', ASC.replace('-5', 'five'), /Line 8 .* has "five"/],
    ['a.asc', ASC.replace('ncols 3', 'ncols 3000000000'), /is cut short/],
    ['a.asc', XYZ, /not an Esri ASCII grid.*\.xyz/],
    ['a.xyz', `${XYZ}135 20`, /Line 6 .* does not have an x, a y and a height/],
    ['a.xyz', '1 2 3\n2 2 4\n', /no surface/],
    ['a.xyz', 'x,y,z\n"673,500","6,579,500",3\n', /Line 2 .* too many numbers/],
    ['a.hgt', 'ab', /name that it came with/],
    ['N59E018.hgt', Buffer.alloc(5000), /no SRTM tile has/],
  ])('%s is refused with the cause (%#)', async (name, content, cause) => {
    expect(await refusal(readAll(name, content))).toMatch(cause)
  })

  test('scattered points become a grid', async () => {
    const points = times(900, (at) => [((at * 0.754877) % 1) * 300, ((at * 0.56984) % 1) * 300])
    const { values, grid, width } = await readAll(
      'a.xyz',
      points.map(([x, y]) => `${x} ${y} ${x / 10}`).join('\n'),
    )
    const eastOf = (cell) => grid.origin[0] + ((cell % width) + 0.5) * grid.across[0]
    expect(
      Math.max(...values.map((value, cell) => Math.abs(value - eastOf(cell) / 10))),
    ).toBeLessThan(1.5)
  })

  test('any change to one gives values or a clear refusal', async () => {
    const change = fc.tuple(
      fc.constantFrom(['a.asc', ASC], ['a.xyz', XYZ]),
      fc.nat(90),
      fc.nat(5),
      fc.string({ maxLength: 4 }),
    )
    await fc.assert(
      fc.asyncProperty(change, async ([[name, text], at, length, other]) => {
        const outcome = await readAll(
          name,
          text.slice(0, at) + other + text.slice(at + length),
        ).catch((error) => error)
        expect(
          outcome instanceof UserError || outcome.values.length === outcome.width * outcome.height,
        ).toBe(true)
      }),
      { seed: 1, numRuns: 80 },
    )
  })
})

test('an SRTM tile lies where its name says, with its posts on whole degrees', async () => {
  const bytes = Buffer.from(Int16Array.of(1, 2, 3, 4, -32_768, 6, 7, 8, -9).buffer).swap16()
  expect(await readAll('s34w071.SRTMGL3.hgt', bytes)).toMatchObject({
    grid: { origin: [-71.25, -32.75], across: [0.5, 0] },
    values: [1, 2, 3, 4, NaN, 6, 7, 8, -9],
  })
})

test.each([
  [[-9999, 0.5, 63], [-9999]],
  [
    [-32_768, 1200, 4000, 32_767],
    [-32_768, 32_767],
  ],
  [[-999, -20, 2500], [-999]],
  [[-99.99, 3, 30], [-99.99]],
  [[-9999, -9999], [-9999]],
  [[-3.4e38, 1, 2], []],
  [[-99, -95, -40], []],
  [[5, 40, 99], []],
  [[1, 50, 255], []],
  [[100, 8000, 9999], []],
])('among %j, %j stand for "missing"', (values, standIns) => {
  const data = Float32Array.from(values)
  expect(clearStandIns(data).sort()).toEqual(standIns)
  const isMissing = (value) => standIns.includes(value) || value < -1e30
  expect([...data].map(Number.isNaN)).toEqual(values.map(isMissing))
})
