import * as z from 'zod'
import { cutShort, sizeOf } from '@/lib/city/read/files'
import { megabytes } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { firstLines, readNumbers, type NumberReader } from './number-text'
import { emptyTile, type FloatTile, type PixelPicks, type RasterFile } from './raster-file'

const LARGEST_BYTES = 4096 * 2 ** 20
const HEADER_LINE = /^\W*([a-z_]{2,})[\s:=]+(\S+)\s*$/i
const Count = z.int().positive()
const Size = z.number().positive()
const AsciiHeader = z.object({
  ncols: Count,
  nrows: Count,
  xll: z.number(),
  yll: z.number(),
  dx: Size,
  dy: Size,
})

/** An Esri ASCII grid: a few named numbers, and then the values row by row from the north. */
export async function openAsciiGrid(path: string): Promise<RasterFile> {
  const lines = await firstLines(path)
  const isHeader = (line: string): boolean =>
    !line.trim() || (HEADER_LINE.test(line) && !/^\W*(nan|null)\s/i.test(line))
  const headerLines = lines.every(isHeader)
    ? lines.length
    : lines.findIndex((line) => !isHeader(line))
  const named = new Map(
    lines.slice(0, headerLines).map((line) => {
      const [, name = '', value = ''] = HEADER_LINE.exec(line) ?? []
      return [name.toLowerCase().replace('centre', 'center'), Number(value.replace(',', '.'))]
    }),
  )
  const [dx = NaN, dy = NaN] = ['dx', 'dy'].map((name) => named.get(name) ?? named.get('cellsize'))
  const header = AsciiHeader.safeParse({
    ...Object.fromEntries(named),
    xll: named.get('xllcorner') ?? (named.get('xllcenter') ?? NaN) - dx / 2,
    yll: named.get('yllcorner') ?? (named.get('yllcenter') ?? NaN) - dy / 2,
    dx,
    dy,
  })
  if (!header.success) {
    throw new UserError(
      `${path} is not an Esri ASCII grid, which starts with ncols, nrows, xllcorner, yllcorner and ` +
        'cellsize. If it has an x, a y and a height on each line, let its name end in .xyz.',
    )
  }
  const { ncols: width, nrows: height, xll, yll } = header.data
  const size = await sizeOf(path)
  if (size < width * height * 2) throw cutShort(path)
  if (size > LARGEST_BYTES) {
    throw new UserError(
      `${path} is ${megabytes(size)}, and the limit for its format is ${megabytes(LARGEST_BYTES)}. Export it as a GeoTIFF.`,
    )
  }
  const hasDecimalCommas = !/,\s|,\S*,|\..*,/.test(lines[headerLines] ?? '')
  const missing = Math.fround(named.get('nodata_value') ?? named.get('nodata') ?? NaN)
  let isCounted = false

  async function readBand(picks: PixelPicks): Promise<FloatTile> {
    const tile = emptyTile(picks)
    const cellOf = (pick: number): number =>
      (picks.rows[Math.floor(pick / tile.width)] ?? Infinity) * width +
      (picks.columns[pick % tile.width] ?? 0)
    // The first reading goes on to the end, since one value too few would shift all after it.
    const end = isCounted ? Infinity : Number.MAX_SAFE_INTEGER
    let pick = 0
    const reader: NumberReader = {
      headerLines,
      hasDecimalCommas,
      skip: cellOf(0),
      onNumber(value, line, word) {
        if (word)
          throw new UserError(
            `Line ${line} of ${path} has "${word.slice(0, 40)}", which is no number.`,
          )
        tile.data[pick] = Math.fround(value) === missing ? NaN : value
        pick++
        reader.skip = Math.min(cellOf(pick), end) - cellOf(pick - 1) - 1
      },
    }
    await readNumbers(path, reader)
    const count = Math.min(cellOf(pick), end) - reader.skip
    if (!isCounted && count < width * height) throw cutShort(path)
    if (!isCounted && count > width * height) {
      throw new UserError(
        `${path} has ${count.toLocaleString('en')} values, though its header says ${width} × ${height}. Export it again.`,
      )
    }
    isCounted = true
    return tile
  }

  const grid: RasterFile['grid'] = {
    origin: [xll, yll + height * dy],
    across: [dx, 0],
    down: [0, -dy],
  }
  return { path, width, height, grid, crs: undefined, bands: 1, readBand }
}
