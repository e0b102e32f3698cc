import type { GeoKeys } from 'geotiff-geokeys-to-proj4'
import proj4 from 'proj4'
import type { Point } from '@/lib/city/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { definitionOfCode, definitionOfKeys, listedTwinOf, parametersOf } from './epsg'

/** A coordinate system. Its points have the easting or longitude first. */
export interface Crs {
  name: string
  toLonLat: (point: Point) => Point
  fromLonLat: (position: Point) => Point
  /** The length of its unit in metres. A system in degrees has none. */
  unitM?: number
  /** The easting of the middle of a transverse Mercator zone, in its own unit. */
  middleEasting?: number
  /** It has an old datum and does not say how that lies, so it can be hundreds of metres off. */
  isRough?: boolean
}

export const LON_LAT: Crs = { name: 'WGS 84', toLonLat: (at) => at, fromLonLat: (at) => at }

const WGS84_NAME = /^(.*CRS:?84h?|WGS ?84)$/i
/** `3006`, `EPSG:3006`, a URN or an address. Of a compound, the first is the horizontal one. */
const EPSG_CODE = /^(?:.*?EPSG(?::[\d.]*:|\/[\d.]+\/|\.xml#|[: ]*))?(\d{4,6})(?:[+,&].*)?$/i
const WKT_CODE = /(?:AUTHORITY|ID)\["EPSG", *"?(\d+)"?\]\]$/
const WGS84_RADIUS_M = 6_378_137
const USER_DEFINED = 32_767
const NO_DATUM_SHIFT = 5
/** South Africa's axes point west and south. */
const TURNED = /\+axis=wsu|South_Orientated/

/** Takes an EPSG code in any usual spelling, WKT or a PROJ string. `whose` starts an error. */
export function parseCrs(text: string, whose: string): Crs {
  const given = text.trim()
  if (WGS84_NAME.test(given)) return LON_LAT
  const isDefinition = /^\+|^\w+\[/.test(given)
  const code = (isDefinition ? WKT_CODE : EPSG_CODE).exec(given)?.[1]
  const title = /^\w+\["([^"]+)"/.exec(given)?.[1] ?? given
  const crs =
    (code && fromEpsg(Number(code))) || (isDefinition && fromDefinition(given, title)) || undefined
  if (crs) return crs
  throw new UserError(
    `${whose} names a coordinate system that Kupol does not know: ${title.slice(0, 80)}. ` +
      'Give its EPSG code, such as --crs EPSG:3006, or export the data as WGS 84.',
    { needs: 'crs' },
  )
}

/** Returns `undefined` if a GeoTIFF's keys name no system that is known. */
export function crsOfGeoKeys(keys: GeoKeys & { PCSCitationGeoKey?: string }): Crs | undefined {
  const name = 'its own coordinate system'
  // What the keys cannot express, GDAL writes out in a remark.
  const wkt = /ESRI PE String = (.*)/.exec(keys.PCSCitationGeoKey ?? '')?.[1]
  const code = keys.ProjectedCSTypeGeoKey ?? (wkt ? undefined : keys.GeographicTypeGeoKey)
  const listed = code && code !== USER_DEFINED ? fromEpsg(code) : undefined
  const definition = wkt ?? (code && definitionOfKeys(keys))
  return listed ?? (definition ? fromDefinition(definition, name) : undefined)
}

function fromEpsg(code: number): Crs | undefined {
  if (code === 4326) return LON_LAT
  const definition = definitionOfCode(code)
  return definition ? fromDefinition(definition, `EPSG:${code}`) : undefined
}

function fromDefinition(given: string, name: string): Crs | undefined {
  try {
    const lacksDatum = given.startsWith('PROJCS') && !given.includes('TOWGS84')
    const definition = (lacksDatum ? listedTwinOf(given) : undefined) ?? given
    const converter = proj4(definition, 'WGS84')
    const { projName, a, x0, to_meter, datum } = parametersOf(definition)
    const sign = TURNED.test(given) ? -1 : 1
    const turn = ([x, y]: Point): Point => [x * sign, y * sign]
    return {
      name,
      toLonLat: (point) => converter.forward(turn(point)),
      fromLonLat: ([x, y]) => turn(converter.inverse([x, y])),
      unitM: projName === 'longlat' ? undefined : to_meter,
      middleEasting: /utm|tmerc|transverse|gauss/i.test(projName) ? x0 / to_meter : undefined,
      isRough:
        (datum.datum_type === NO_DATUM_SHIFT || (lacksDatum && definition === given)) &&
        Math.abs(a - WGS84_RADIUS_M) > 1,
    }
  } catch {
    return undefined
  }
}
