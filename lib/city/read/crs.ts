import { createRequire } from 'node:module'
import { toProj4, type GeoKeys } from 'geotiff-geokeys-to-proj4'
import proj4 from 'proj4'
import * as z from 'zod'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { radians, toDegrees } from '@/lib/protocol/units'

/** A coordinate system. Its points have the easting or longitude first. */
export interface Crs {
  name: string
  toLonLat: (point: PlanePoint) => PlanePoint
  fromLonLat: (position: PlanePoint) => PlanePoint
  /** The length of its unit in metres. A system in degrees has none. */
  unitM?: number
  /** The easting of the middle of a transverse Mercator zone, in its own unit. */
  middleEasting?: number
  /** The system has an old datum and does not say how that lies, so it can be hundreds of metres off. */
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
    const turn = ([x, y]: PlanePoint): PlanePoint => [x * sign, y * sign]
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

/** About ten metres. */
const SAME_DEGREES = 1e-4

const Parameters = z.object({
  projName: z.string(),
  a: z.number(),
  x0: z.number().catch(0),
  y0: z.number().catch(0),
  long0: z.number().catch(0),
  lat0: z.number().catch(0),
  lat1: z.number().optional().catch(undefined),
  to_meter: z.number().catch(1),
  datum: z.object({ datum_type: z.number() }),
})

/** Throws for a definition that proj4 cannot read. */
function parametersOf(definition: string): z.infer<typeof Parameters> {
  return Parameters.parse(new proj4.Proj(definition))
}

function olderList(): Record<string, [name: string, definition: string]> {
  return createRequire(import.meta.url)('proj4-list') as ReturnType<typeof olderList>
}

/** The older list knows how national datums lie. The newer one has the systems added since. */
function definitionOfCode(code: number): string | undefined {
  return olderList()[`EPSG:${code}`]?.[1] ?? definitionOfKeys({ ProjectedCSTypeGeoKey: code })
}

function definitionOfKeys(keys: GeoKeys): string | undefined {
  try {
    const { proj4: definition, errors } = toProj4(keys)
    // GDAL always names both, and rightly so.
    if (Object.keys(errors).some((error) => error !== 'bothGCSAndPCSAreSet')) return undefined
    return definition.replace(/\+axis=\w+/, '')
  } catch {
    return undefined
  }
}

/**
 * A shapefile's .prj has no code and does not say how its datum lies. This finds the listed system
 * with the same projection, unless there are several that would put the data in different places.
 */
function listedTwinOf(wkt: string): string | undefined {
  const own = parametersOf(wkt)
  const middle = [own.long0, own.lat1 ?? own.lat0].map((angle) => toDegrees(radians(angle)) + 0.5)
  const probe = proj4('WGS84', wkt, middle)
  const placeBy = (definition: string): PlanePoint =>
    proj4(definition, 'WGS84', [...probe] as PlanePoint)
  const rough = placeBy(wkt)

  function isTwin(definition: string): boolean {
    try {
      const { a, x0, y0, long0 } = parametersOf(definition)
      const gaps = [a - own.a, x0 - own.x0, y0 - own.y0, (long0 - own.long0) * a]
      // No datum is shifted by much more than a kilometre.
      return gaps.every((gap) => Math.abs(gap) < 0.5) && distance(placeBy(definition), rough) < 0.02
    } catch {
      return false
    }
  }
  const [first, ...others] = Object.values(olderList())
    .map(([, definition]) => definition)
    .filter((definition) => definition.includes('+towgs84') && isTwin(definition))
  const agree =
    first && others.every((other) => distance(placeBy(other), placeBy(first)) < SAME_DEGREES)
  return agree ? first : undefined
}
