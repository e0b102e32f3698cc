import { MAP_ASPECT, positionAt, type MapFrame } from '@/lib/city/model/map-frame'
import { blankPicture, type RgbaImage } from '@/lib/city/raster/picture'
import type { Crs } from '@/lib/city/read/crs'
import { boxAround, boxesMeet, cornersOf, type BoundingBox } from '@/lib/geometry/box'
import { at, times } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { toPixel, toWorld } from './georeference'
import type { GeoRaster, PixelPicks, Tile } from './raster-file'

const [NARROWEST, WIDEST] = [1024, 4096]
/** Between this many exact points across the map, a projection is as good as straight. */
const KNOTS = 32

/** Where a place on the map is, in a raster's pixels. */
export type PixelFinder = (u: number, v: number) => PlanePoint

/** The part of a raster that the map needs. */
export interface Window {
  left: number
  top: number
  width: number
  height: number
  /** Every so many pixels is enough. */
  step: number
  pixelAt: PixelFinder
}

export interface Brush {
  /** Whether values may be blended, which classes may not. */
  blends: boolean
  paint(values: Float64Array, rgba: Uint8ClampedArray, offset: number): void
}

export function pixelFinder(
  { grid }: Pick<GeoRaster, 'grid'>,
  crs: Crs,
  frame: MapFrame,
): PixelFinder {
  return (u, v) => {
    const [longitude, latitude] = positionAt(frame, { u, v })
    return toPixel(grid, crs.fromLonLat([longitude, clamp(latitude, -89.9, 89.9)]))
  }
}

/** The pixels that a map covers, whether a raster has them or not. */
export function pixelsUnder(pixelAt: PixelFinder, margin = 0): BoundingBox {
  return boxAround(
    times(9, (index) => pixelAt((index % 3) / 2, Math.floor(index / 3) / 2)),
    margin,
  )
}

/** A raster's corners, in its own coordinates. */
export function outlineOf({ width, height, grid }: GeoRaster): PlanePoint[] {
  return cornersOf({ minX: 0, minZ: 0, maxX: width, maxZ: height }).map((corner) =>
    toWorld(grid, corner),
  )
}

/** Returns `undefined` for a raster that is not on the map. */
export function windowUnder(raster: GeoRaster, crs: Crs, frame: MapFrame): Window | undefined {
  const pixelAt = pixelFinder(raster, crs, frame)
  const seen = pixelsUnder(pixelAt, 2)
  const [left, top] = [Math.max(0, Math.floor(seen.minX)), Math.max(0, Math.floor(seen.minZ))]
  const [right, bottom] = [
    Math.min(raster.width, Math.ceil(seen.maxX)),
    Math.min(raster.height, Math.ceil(seen.maxZ)),
  ]
  if (!(left < right && top < bottom)) return undefined
  const step = Math.max(1, Math.round(pixelsAcross(pixelAt) / WIDEST))
  return { left, top, width: right - left, height: bottom - top, step, pixelAt }
}

export function pixelsAcross(pixelAt: PixelFinder): number {
  return distance(pixelAt(0, 0.5), pixelAt(1, 0.5))
}

/** Pixels that are spread evenly over a window, a step apart. */
export function picksIn({ left, top, width, height, step }: Window): PixelPicks {
  const spread = (start: number, length: number): number[] => {
    const count = Math.ceil(length / step)
    return times(count, (index) => start + Math.floor(((index + 0.5) * length) / count))
  }
  return { columns: spread(left, width), rows: spread(top, height) }
}

/** An empty picture of the map that is fine enough for a window. */
export function pictureFor({ pixelAt, step }: Window): RgbaImage {
  const wanted = (pixelsAcross(pixelAt) / step) * 2
  const width = clamp(Math.ceil(wanted / NARROWEST) * NARROWEST, NARROWEST, WIDEST)
  return blankPicture(width, width / MAP_ASPECT)
}

/** Draws a window's pixels where they belong on the map. */
export function warp(
  window: Window,
  tile: Tile,
  brush: Brush,
  picture = pictureFor(window),
): RgbaImage {
  function inTile(column: number, row: number): PlanePoint {
    const [x, y] = window.pixelAt((column + 0.5) / picture.width, (row + 0.5) / picture.height)
    return [
      ((x - window.left) / window.width) * tile.width,
      ((y - window.top) / window.height) * tile.height,
    ]
  }
  const values = new Float64Array(tile.channels)
  eachWarped(picture, tile, inTile, (pixel, x, y) => {
    if (sample(tile, x, y, brush.blends, values)) brush.paint(values, picture.data, pixel * 4)
  })
  return picture
}

type GridSize = Pick<Tile, 'width' | 'height'>

/** Visits each cell of a grid that falls on a tile, with its index and its place there. */
export function eachWarped(
  { width, height }: GridSize,
  tile: GridSize,
  inTile: (column: number, row: number) => PlanePoint,
  visit: (cell: number, x: number, y: number) => void,
): void {
  const span = Math.ceil(width / KNOTS)
  const bounds = { minX: 0, minZ: 0, maxX: tile.width, maxZ: tile.height }
  const knotsOf = (row: number): PlanePoint[] =>
    times(KNOTS + 1, (knot) => inTile(knot * span, row))
  let below = knotsOf(0)
  for (let top = 0; top < height; top += span) {
    const above = below
    below = knotsOf(top + span)
    for (let knot = 0, left = 0; left < width; knot++, left += span) {
      const corners = [...above.slice(knot, knot + 2), ...below.slice(knot, knot + 2)]
      if (!boxesMeet(boxAround(corners), bounds)) continue
      for (let row = top; row < Math.min(top + span, height); row++) {
        const [fromX, fromY] = between(at(corners, 0), at(corners, 2), (row - top) / span)
        const [toX, toY] = between(at(corners, 1), at(corners, 3), (row - top) / span)
        for (let column = 0; column < Math.min(span, width - left); column++) {
          const x = mix(fromX, toX, column / span)
          const y = mix(fromY, toY, column / span)
          if (x >= 0 && y >= 0 && x < tile.width && y < tile.height)
            visit(row * width + left + column, x, y)
        }
      }
    }
  }
}

function sample(tile: Tile, x: number, y: number, blends: boolean, values: Float64Array): boolean {
  const { width, height, channels, data } = tile
  const nearest = (Math.floor(y) * width + Math.floor(x)) * channels
  if (Number.isNaN(data[nearest])) return false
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
  return true
}

/** For tiles of red, green, blue and perhaps alpha, from 0 to `white`. */
export function colorBrush(white = 255): Brush {
  return {
    blends: true,
    paint(values, rgba, offset) {
      // The clear part of one tile must not wipe out another.
      if ((values[3] ?? 255) < (rgba[offset + 3] ?? 0)) return
      for (let channel = 0; channel < 3; channel++)
        rgba[offset + channel] = ((values[channel] ?? 0) * 255) / white
      rgba[offset + 3] = values[3] ?? 255
    },
  }
}
