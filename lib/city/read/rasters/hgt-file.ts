import { open } from 'node:fs/promises'
import { basename } from 'node:path'
import { LON_LAT } from '@/lib/city/read/crs'
import { cannotRead, sizeOf } from '@/lib/city/read/files'
import { at } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { fromPixelMiddle } from './georeference'
import { emptyTile, type FloatTile, type PixelPicks, type RasterFile } from './raster-file'

const CORNER = /([NS])(\d{2})_?([EW])(\d{3})/i
const VOID = -32_768
/** Columns and rows: at 3 and 1 arc-seconds, and at 1 by 2 as far from the equator. */
const SHAPES = [
  [1201, 1201],
  [3601, 3601],
  [1801, 3601],
] as const

/** An SRTM tile: one degree of heights, with no header. Its name is its south-west corner. */
export async function openHgt(path: string): Promise<RasterFile> {
  const [, north, latitude, east, longitude] = CORNER.exec(basename(path)) ?? []
  if (!north || !east) {
    throw new UserError(
      `${path} does not say where it is. Give it back the name that it came with, such as N43E007.hgt.`,
    )
  }
  const size = await sizeOf(path)
  const side = Math.sqrt(size / 2)
  const [width, height] = SHAPES.find(([x, y]) => x * y * 2 === size) ?? [side, side]
  if (!Number.isInteger(width) || width < 2 || 3600 % (width - 1) !== 0) {
    throw new UserError(
      `${path} has ${size.toLocaleString('en')} bytes, which no SRTM tile has. It may be cut short: download it again.`,
    )
  }
  const west = Number(longitude) * (/e/i.test(east) ? 1 : -1)
  const south = Number(latitude) * (/n/i.test(north) ? 1 : -1)
  const heightIn = (bytes: Buffer, offset: number): number => {
    const value = bytes.readInt16BE(offset)
    return value === VOID ? NaN : value
  }
  return {
    path,
    width,
    height,
    grid: fromPixelMiddle({
      origin: [west, south + 1],
      across: [1 / (width - 1), 0],
      down: [0, -1 / (height - 1)],
    }),
    crs: LON_LAT,
    bands: 1,
    unitM: 1,
    isQuickToSkim: true,
    readBand: (picks) => readBareGrid({ path, width, valueBytes: 2, valueIn: heightIn }, picks),
  }
}

/** A file of nothing but values, row by row. */
interface BareGrid {
  path: string
  width: number
  valueBytes: number
  valueIn: (bytes: Buffer, offset: number) => number
}

export async function readBareGrid(grid: BareGrid, picks: PixelPicks): Promise<FloatTile> {
  const { path, width, valueBytes, valueIn } = grid
  const tile = emptyTile(picks)
  const left = at(picks.columns, 0)
  const bytes = Buffer.alloc((at(picks.columns, -1) + 1 - left) * valueBytes)
  const file = await open(path).catch(cannotRead(path))
  try {
    let to = 0
    for (const row of picks.rows) {
      await file.read(bytes, 0, bytes.length, (row * width + left) * valueBytes)
      for (const column of picks.columns)
        tile.data[to++] = valueIn(bytes, (column - left) * valueBytes)
    }
  } finally {
    await file.close()
  }
  return tile
}
