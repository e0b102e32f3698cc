import { MAP_ASPECT, positionAt } from '@/lib/city/model/map-frame'
import { blankPicture, type RgbaImage } from '@/lib/city/raster/picture'
import type { Crs } from '@/lib/city/read/crs'
import { locate } from '@/lib/city/read/locate'
import { boxAround, cornersOf } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { toPixel, toWorld, type PixelGrid } from './georeference'
import { outsideCity, type Placing } from './placing'

const [NARROWEST, WIDEST] = [1024, 4096]
/** Between this many exact points across the map, a projection is as good as straight. */
const KNOTS = 32

export interface GeoRaster {
  width: number
  height: number
  grid: PixelGrid
  crs: Crs | undefined
}

/** The part of a raster that the map needs. */
export interface Window {
  left: number
  top: number
  width: number
  height: number
  /** Every so many pixels is enough. */
  step: number
  /** Where a place on the map is, in the raster's pixels. */
  pixelAt: (u: number, v: number) => PlanePoint
}

/** The pixels of a window, row by row. A value that is NaN is missing. */
export interface Tile {
  width: number
  height: number
  channels: number
  data: ArrayLike<number>
}

export interface Brush {
  /** Whether values may be blended, which classes may not. */
  blends: boolean
  paint(values: Float64Array, rgba: Uint8ClampedArray, offset: number): void
}

export function windowOnto(raster: GeoRaster, placing: Placing): Window {
  const { path, city, report } = placing
  const { width, height, grid } = raster
  const corners = cornersOf({ minX: 0, minZ: 0, maxX: width, maxZ: height }).map((at) =>
    toWorld(grid, at),
  )
  const middle = toWorld(grid, [width / 2, height / 2])
  // The corners of a global grid can lie half a pixel beyond the poles.
  const extent = boxAround(corners.map((corner) => between(middle, corner, 0.9)))
  const crs = locate({ name: path, extent, crs: placing.crs ?? raster.crs }, report)
  report.read.push(`${path}: ${width} × ${height} pixels, in ${crs.name}`)

  const pixelAt = (u: number, v: number): PlanePoint =>
    toPixel(grid, crs.fromLonLat(positionAt(city, { u, v })))
  const seen = boxAround(
    times(9, (at) => pixelAt((at % 3) / 2, Math.floor(at / 3) / 2)),
    2,
  )
  const [left, top] = [Math.max(0, Math.floor(seen.minX)), Math.max(0, Math.floor(seen.minZ))]
  const [right, bottom] = [
    Math.min(width, Math.ceil(seen.maxX)),
    Math.min(height, Math.ceil(seen.maxZ)),
  ]
  if (!(left < right && top < bottom))
    throw outsideCity(placing, boxAround(corners.map(crs.toLonLat)))

  const step = Math.max(1, Math.floor(distance(pixelAt(0, 0.5), pixelAt(1, 0.5)) / WIDEST + 0.5))
  return { left, top, width: right - left, height: bottom - top, step, pixelAt }
}

/** Draws a window's pixels where they belong on the map. */
export function warp(window: Window, tile: Tile, brush: Brush): RgbaImage {
  function inTile(u: number, v: number): PlanePoint {
    const [x, y] = window.pixelAt(u, v)
    return [
      ((x - window.left) / window.width) * tile.width,
      ((y - window.top) / window.height) * tile.height,
    ]
  }
  const wanted = distance(inTile(0, 0.5), inTile(1, 0.5)) * 2
  const width = clamp(Math.ceil(wanted / NARROWEST) * NARROWEST, NARROWEST, WIDEST)
  const picture = blankPicture(width, width / MAP_ASPECT)
  const span = width / KNOTS
  const values = new Float64Array(tile.channels)

  for (let row = 0; row < picture.height; row++) {
    const v = (row + 0.5) / picture.height
    let to = inTile(0, v)
    for (let knot = 0; knot < KNOTS; knot++) {
      const from = to
      to = inTile((knot + 1) / KNOTS, v)
      for (let column = 0; column < span; column++) {
        const share = (column + 0.5) / span
        const isThere = sample(
          tile,
          mix(from[0], to[0], share),
          mix(from[1], to[1], share),
          brush.blends,
          values,
        )
        if (isThere) brush.paint(values, picture.data, (row * width + knot * span + column) * 4)
      }
    }
  }
  return picture
}

function sample(tile: Tile, x: number, y: number, blends: boolean, values: Float64Array): boolean {
  const { width, height, channels, data } = tile
  if (!(x >= 0 && y >= 0 && x < width && y < height)) return false
  const nearest = (Math.floor(y) * width + Math.floor(x)) * channels
  const across = clamp(x - 0.5, 0, width - 1)
  const down = clamp(y - 0.5, 0, height - 1)
  const first = (Math.floor(down) * width + Math.floor(across)) * channels
  const right = across % 1 > 0 ? channels : 0
  const below = down % 1 > 0 ? width * channels : 0

  for (let channel = 0; channel < channels; channel++) {
    const at = first + channel
    const upper = mix(data[at] ?? NaN, data[at + right] ?? NaN, across % 1)
    const lower = mix(data[at + below] ?? NaN, data[at + below + right] ?? NaN, across % 1)
    const blended = blends ? mix(upper, lower, down % 1) : NaN
    values[channel] = Number.isNaN(blended) ? (data[nearest + channel] ?? NaN) : blended
  }
  return !Number.isNaN(values[0])
}

/** For tiles of red, green, blue and perhaps alpha, from 0 to `white`. */
export function colorBrush(white = 255): Brush {
  return {
    blends: true,
    paint(values, rgba, offset) {
      for (let channel = 0; channel < 3; channel++)
        rgba[offset + channel] = ((values[channel] ?? 0) * 255) / white
      rgba[offset + 3] = values[3] ?? 255
    },
  }
}
