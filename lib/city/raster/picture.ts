import type { Grid } from './grid'
import type { Ramp } from './ramp'
import { sharp } from './sharp'

/** RGBA with straight alpha, row by row from the north-west corner. */
export interface RgbaImage {
  width: number
  height: number
  data: Uint8ClampedArray
}

export function blankPicture(width = 4, height = 3): RgbaImage {
  return { width, height, data: new Uint8ClampedArray(width * height * 4) }
}

/** Colours each cell by its share of the ramp. Both grids run from 0 to 1. */
export function colorize(shares: Grid, ramp: Ramp, opacity: Grid): RgbaImage {
  const picture = blankPicture(shares.width, shares.height)
  for (let cell = 0; cell < shares.values.length; cell++) {
    ramp.write(shares.get(cell), picture.data, cell * 4)
    picture.data[cell * 4 + 3] = opacity.get(cell) * 255
  }
  return picture
}

export function encodePng({ width, height, data }: RgbaImage): Promise<Buffer> {
  const image = sharp(data, { raw: { width, height, channels: 4 } })
  return image.png({ compressionLevel: 4 }).toBuffer()
}
