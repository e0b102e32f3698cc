import jsQR from 'jsqr'
import { sharp } from '@/lib/city/raster/sharp'

/** Pixels, read by shares of the width and height from the top left. */
export class Picture {
  constructor(
    readonly data,
    readonly width,
    readonly height,
  ) {}

  static async decode(png) {
    const { data, info } = await sharp(png)
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true })
    return new Picture(data, info.width, info.height)
  }

  /** A dome page, without the count of datasets that comes and goes in its corner. */
  static pngOfDome(page, clip = undefined) {
    return page.screenshot({ clip, style: '[role=progressbar] { display: none }' })
  }

  static async ofDome(page) {
    return Picture.decode(await Picture.pngOfDome(page))
  }

  at(u, v) {
    const first = (Math.floor(v * this.height) * this.width + Math.floor(u * this.width)) * 4
    return [...this.data.subarray(first, first + 3)]
  }

  brightness(u, v) {
    const [red, green, blue] = this.at(u, v)
    return (red + green + blue) / 3
  }

  /** How far the worst channel at a spot is from a colour, out of 255. */
  error(u, v, color) {
    return Math.max(...this.at(u, v).map((value, channel) => Math.abs(value - color[channel])))
  }

  /** Every spot near a colour: their share of the picture, and their centre. */
  find(color, tolerance = 4) {
    let [count, sumU, sumV] = [0, 0, 0]
    for (let y = 0.5; y < this.height; y++) {
      for (let x = 0.5; x < this.width; x++) {
        if (this.error(x / this.width, y / this.height, color) > tolerance) continue
        count++
        sumU += x / this.width
        sumV += y / this.height
      }
    }
    return { share: count / (this.width * this.height), u: sumU / count, v: sumV / count }
  }

  /** How far the two are apart, out of 255: on average, and in the worst square of 8 pixels a side. */
  differenceFrom(other) {
    const squares = new Map()
    let sum = 0
    for (let at = 0; at < this.data.length; at++) {
      const gap = this.data[at] - other.data[at]
      const [x, y] = [(at >> 2) % this.width, Math.floor((at >> 2) / this.width)]
      const square = (((y >> 3) * this.width + (x >> 3)) << 2) + (at & 3)
      squares.set(square, (squares.get(square) ?? 0) + gap / 64)
      sum += Math.abs(gap)
    }
    const worst = [...squares.values()].reduce((most, gap) => Math.max(most, Math.abs(gap)), 0)
    return { mean: sum / (this.width * this.height * 3), worst }
  }

  readQr() {
    return jsQR(new Uint8ClampedArray(this.data), this.width, this.height)
  }

  /** What a phone in the middle of a level 180° dome sees of this master. Angles are in degrees. */
  async fromSeat({ azimuth, altitude, fov }) {
    const [turn, lift, halfFov] = [azimuth, altitude, fov / 2].map(
      (angle) => (angle * Math.PI) / 180,
    )
    const raw = { width: this.width, height: this.height, channels: 4 } as const
    const smooth = await Picture.decode(
      await sharp(this.data, { raw })
        .resize(this.width * 3)
        .png({ compressionLevel: 0 })
        .toBuffer(),
    )

    const side = 600
    const seen = Buffer.alloc(side * side * 4, 255)
    for (let pixel = 0; pixel < side * side; pixel++) {
      const across = (((pixel % side) / side) * 2 - 1) * Math.tan(halfFov)
      const above = (1 - (Math.floor(pixel / side) / side) * 2) * Math.tan(halfFov)
      const ahead = Math.cos(lift) - above * Math.sin(lift)
      const up = Math.sin(lift) + above * Math.cos(lift)
      const bearing = turn + Math.atan2(across, ahead)
      const radius = Math.min(0.499, Math.atan2(Math.hypot(across, ahead), up) / Math.PI)
      seen.set(
        smooth.at(0.5 + radius * Math.sin(bearing), 0.5 + radius * Math.cos(bearing)),
        pixel * 4,
      )
    }
    return new Picture(seen, side, side)
  }
}
