import { boxOfFrame, type MapFrame } from '@/lib/city/model/map-frame'
import type { RgbaImage } from '@/lib/city/raster/picture'
import type { Crs } from '@/lib/city/read/crs'
import { locate } from '@/lib/city/read/locate'
import { hasLongitudes } from '@/lib/city/read/rasters/place-rasters'
import type { GeoRaster } from '@/lib/city/read/rasters/raster-file'
import { outlineOf, windowUnder, type Window } from '@/lib/city/read/rasters/warp'
import type { Report } from '@/lib/city/source'
import { describePosition } from '@/lib/city/wording'
import { boxAround, boxesMeet, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { clamp } from '@/lib/geometry/numbers'
import { between, type PlanePoint } from '@/lib/geometry/point'
import type { DatasetOptions } from '@/lib/protocol/dataset'
import type { Legend } from '@/lib/protocol/legend'
import { UserError } from '@/lib/protocol/problem'
import { degrees, radians, toDegrees, toRadians } from '@/lib/protocol/units'

/** One file on its way onto a city. */
export interface Placing {
  path: string
  city: MapFrame & { title: string; unplaced: boolean }
  /** The legend's, unless a field gives a better one. */
  title: string
  crs: Crs | undefined
  options: DatasetOptions
  report: Report
}

/** A picture that covers exactly the city's map. */
export interface Placed {
  picture: RgbaImage
  legend?: Legend
  field?: string
  fields: string[]
  /** The file's layers or sheets, if it has several. */
  layers?: string[]
}

const EARTH_RADIUS_KM = 6371
const DIRECTIONS = 'north north-east east south-east south south-west west north-west'.split(' ')

/** The part of a raster that is on the city. */
export function windowOnto(raster: GeoRaster, placing: Placing): Window {
  const { path, city, report } = placing
  const corners = outlineOf(raster)
  const middle = middleOf(boxAround(corners))
  // The corners of a global grid can lie half a pixel beyond the poles.
  const extent = boxAround(corners.map((corner) => between(middle, corner, 0.9)))
  if (hasLongitudes(raster, raster.crs))
    Object.assign(extent, {
      minX: clamp(extent.minX, -180, 180),
      maxX: clamp(extent.maxX, -180, 180),
    })
  const crs = locate(
    { name: path, extent, crs: raster.crs, axes: { swap: placing.options.swapAxes } },
    report,
  )
  report.read.push(`${path}: ${raster.width} × ${raster.height} pixels, in ${crs.name}`)
  const window = windowUnder(raster, crs, city)
  if (!window) throw outsideCity(placing, boxAround(corners.map(crs.toLonLat)))
  return window
}

/** Says where data is that is not on the map. `extent` is in longitudes and latitudes. */
export function outsideCity({ path, city }: Placing, extent: BoundingBox): UserError {
  if (city.unplaced) {
    return new UserError(
      `${city.title} does not know where on Earth it is, so ${path} cannot be placed on it. ` +
        'Add the city again with --crs or --centre.',
    )
  }
  const map = boxOfFrame(city)
  const [middle, home] = [middleOf(extent), middleOf(map)]
  const where = `${city.title}, whose map is ${(city.widthM / 1000).toFixed(1)} km wide at ${describePosition(home)}`
  if (boxesMeet(extent, map))
    return new UserError(`${path} has data around ${where}, but none on it.`)

  const swapped = { minX: extent.minZ, minZ: extent.minX, maxX: extent.maxZ, maxZ: extent.maxX }
  const hint = boxesMeet(swapped, map)
    ? ' It would fit with its longitude and latitude swapped: add --swap-axes.'
    : ''
  return new UserError(
    `${path} lies at ${describePosition(middle)}, ${journey(home, middle)} of ${where}.${hint}`,
  )
}

/** "12 km north-east", along a great circle. */
function journey(from: PlanePoint, to: PlanePoint): string {
  const angle = (value: number): number => toRadians(degrees(value))
  const [here, there, east] = [angle(from[1]), angle(to[1]), angle(to[0] - from[0])]
  const x = Math.cos(there) * Math.sin(east)
  const y = Math.cos(here) * Math.sin(there) - Math.sin(here) * Math.cos(there) * Math.cos(east)
  const z = Math.sin(here) * Math.sin(there) + Math.cos(here) * Math.cos(there) * Math.cos(east)
  const km = EARTH_RADIUS_KM * Math.atan2(Math.hypot(x, y), z)
  const direction = DIRECTIONS.at(Math.round(toDegrees(radians(Math.atan2(x, y))) / 45))
  return `${km.toLocaleString('en', { maximumFractionDigits: km < 10 ? 1 : 0 })} km ${direction}`
}
