import { createRequire } from 'node:module'
import { toProj4, type GeoKeys } from 'geotiff-geokeys-to-proj4'
import proj4 from 'proj4'
import * as z from 'zod'
import type { Point } from '@/lib/city/geometry/point'
import { UserError } from '@/lib/protocol/problem'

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

const Parameters = z.object({
  projName: z.string(),
  a: z.number(),
  x0: z.number().catch(0),
  to_meter: z.number().catch(1),
  datum: z.object({ datum_type: z.number() }),
})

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

/** Returns `undefined` if the keys name no system that is known. */
export function crsOfGeoKeys(keys: GeoKeys): Crs | undefined {
  const code = keys.ProjectedCSTypeGeoKey ?? keys.GeographicTypeGeoKey
  if (code === undefined) return undefined
  return fromEpsg(code) ?? fromKeys(keys, 'its own coordinate system')
}

/** The older list knows how national datums lie. The newer one has the systems added since. */
function fromEpsg(code: number): Crs | undefined {
  const name = `EPSG:${code}`
  if (code === 4326) return LON_LAT
  if (code === USER_DEFINED) return undefined
  const older = createRequire(import.meta.url)('proj4-list') as Record<string, string[]>
  const definition = older[name]?.[1]
  return (
    (definition && fromDefinition(definition, name)) ||
    fromKeys({ ProjectedCSTypeGeoKey: code }, name)
  )
}

function fromKeys(keys: GeoKeys, name: string): Crs | undefined {
  try {
    const { proj4: definition, errors } = toProj4(keys)
    if (Object.keys(errors).length > 0) return undefined
    return fromDefinition(definition.replace(/\+axis=\w+/, ''), name)
  } catch {
    return undefined
  }
}

function fromDefinition(definition: string, name: string): Crs | undefined {
  try {
    const converter = proj4(definition, 'WGS84')
    const { projName, a, x0, to_meter, datum } = Parameters.parse(new proj4.Proj(definition))
    return {
      name,
      toLonLat: ([x, y]) => converter.forward([x, y]),
      fromLonLat: ([x, y]) => converter.inverse([x, y]),
      unitM: projName === 'longlat' ? undefined : to_meter,
      middleEasting: /utm|tmerc|transverse|gauss/i.test(projName) ? x0 / to_meter : undefined,
      isRough: datum.datum_type === NO_DATUM_SHIFT && Math.abs(a - WGS84_RADIUS_M) > 1,
    }
  } catch {
    return undefined
  }
}
