import { toProj4, type GeoKeys } from 'geotiff-geokeys-to-proj4'
import proj4 from 'proj4'
import * as z from 'zod'
import { lowest } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { radians, toDegrees } from '@/lib/protocol/units'
import {
  areaHolds,
  degreesOutside,
  shiftsOfDatum,
  systemByCode,
  systemByName,
  type AreaOfUse,
  type DatumShift,
  type ListedSystem,
} from './earth/registry'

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
  area?: AreaOfUse
  /** Its register lists the northing or the latitude first, and some files follow that. */
  isNorthFirst?: boolean
  /** The same system with the datum shift that is most exact at a position. */
  around?: (position: PlanePoint) => Crs
}

export const LON_LAT: Crs = {
  name: 'WGS 84',
  toLonLat: (at) => at,
  fromLonLat: (at) => at,
  isNorthFirst: true,
}

const WGS84_NAME = /^(.*CRS:?84h?|WGS ?84)$/i
/** `3006`, `EPSG:3006`, a URN or an address. Of a compound, the first is the horizontal one. */
const EPSG_CODE =
  /^(?:.*?(?:EPSG|ESRI)(?::[\d.]*:|\/[\d.]+\/|\.xml#|[: ]*))?(\d{4,6})(?:[+,&].*)?$/i
const WKT_CODE = /(?:AUTHORITY|ID)\["EPSG", *"?(\d+)"?\]\]$/
const WGS84_RADIUS_M = 6_378_137
const FIRST_RECENT_CODE = 9000
/** What a GeoTIFF has in place of an EPSG code. */
export const USER_DEFINED = 32_767
const NO_DATUM_SHIFT = 5
/** How far outside its area a datum's shift still holds. */
const SHIFT_REACH_DEGREES = 1
/** A datum that lies this near WGS 84 does so everywhere. */
const MODERN_SHIFT_M = 10
const PLATE_CARREE = /^(eqc|Equirectangular|Plate_Carree|Equidistant_Cylindrical)$/i
/** proj4 takes this WKT, and then puts the data in the wrong place. */
const MISREAD =
  /^GEOGCS.*UNIT\["Grad|"New_Zealand_Map_Grid"|"Mercator"\].*Standard_Parallel_1",(?!0\.0\])|"Krovak"\].*Plane_Rotation",0\.0\]/i

/** Takes an EPSG code in any usual spelling, WKT or a PROJ string. `whose` starts an error. */
export function parseCrs(text: string, whose: string): Crs {
  const given = text.trim()
  if (WGS84_NAME.test(given)) return LON_LAT
  const isDefinition = /^\+|^\w+\[/.test(given)
  const code = (isDefinition ? WKT_CODE : EPSG_CODE).exec(given)?.[1]
  const title = /^\w+\["([^"]+)"/.exec(given)?.[1] ?? given
  const crs =
    (code && fromEpsg(Number(code))) || (isDefinition && fromText(given, title)) || undefined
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
  return listed ?? (definition ? fromText(definition, name) : undefined)
}

function fromEpsg(code: number): Crs | undefined {
  if (code === 4326) return LON_LAT
  const listed = systemByCode(code)
  if (listed) return fromListed(listed, `EPSG:${code}`)
  if (code < FIRST_RECENT_CODE) return undefined
  // This library knows the systems that were added since the table was made.
  const definition = definitionOfKeys({ ProjectedCSTypeGeoKey: code })
  return definition ? fromText(definition, `EPSG:${code}`) : undefined
}

/** Takes WKT or a PROJ string. A shapefile's .prj names its datum but does not say how that lies. */
function fromText(text: string, name: string): Crs | undefined {
  const datum = /\bDATUM\["([^"]+)"/.exec(text)?.[1]
  if (!datum || text.includes('TOWGS84')) return fromDefinition(text, name)
  const twin = listedTwinOf(text)
  if (twin) return fromListed(twin, name)
  if (MISREAD.test(text)) return undefined
  const shifts = text.includes('SPHEROID[') ? shiftsOfDatum(datum) : []
  return fromListed({ definition: text, shifts, isNorthFirst: false }, name)
}

function fromListed(
  { definition, shifts, area, isNorthFirst }: ListedSystem,
  name: string,
): Crs | undefined {
  function shiftedBy(shift: DatumShift | undefined): Crs | undefined {
    const crs = fromDefinition(shift ? withShift(definition, shift) : definition, name)
    return crs && { ...crs, area, isNorthFirst, isRough: crs.isRough && !shift }
  }
  const bestAt = (position: PlanePoint): DatumShift | undefined =>
    shifts.find((shift) => areaHolds(shift.area, position))

  const usual = (area && bestAt([(area[0] + area[2]) / 2, (area[1] + area[3]) / 2])) ?? shifts[0]
  const crs = shiftedBy(usual)
  if (!crs || shifts.length === 0) return crs
  function around(position: PlanePoint): Crs | undefined {
    const gapTo = (shift: DatumShift): number => degreesOutside(shift.area, position)
    const shift = bestAt(position) ?? lowest(shifts, gapTo)
    const shifted = shiftedBy(shift)
    // An old datum lies differently in each place, so a shift from elsewhere is a guess.
    const isBorrowed =
      gapTo(shift) > SHIFT_REACH_DEGREES &&
      Math.hypot(...shift.parameters.slice(0, 3)) > MODERN_SHIFT_M
    return shifted && isBorrowed ? { ...shifted, isRough: true } : shifted
  }
  return { ...crs, around: (position) => around(position) ?? crs }
}

function withShift(definition: string, { parameters }: DatumShift): string {
  // Web Mercator's sphere is only for drawing: its latitudes are WGS 84's own.
  if (parameters.every((each) => each === 0) && !definition.includes('NAD27')) return definition
  return definition.startsWith('+')
    ? `${definition.replace('datum=NAD27', 'ellps=clrk66').replace('datum=NAD83', 'ellps=GRS80')} +towgs84=${parameters.join()}`
    : definition.replace(
        /DATUM\["[^"]+"(,\s*SPHEROID\[(?:[^[\]]|\[[^\]]*\])*\])/,
        `DATUM["Shifted"$1,TOWGS84[${parameters.join()}]`,
      )
}

function fromDefinition(definition: string, name: string): Crs | undefined {
  try {
    const converter = proj4(asPublished(definition), 'WGS84')
    const { projName, a, x0, to_meter, datum } = parametersOf(definition)
    const turn = turnOf(definition)
    return {
      name,
      toLonLat: orNowhere((point) => converter.forward(turn(point))),
      fromLonLat: orNowhere(([x, y]) => turn(converter.inverse([x, y]))),
      unitM: projName === 'longlat' ? undefined : to_meter,
      middleEasting: /utm|tmerc|transverse|gauss/i.test(projName) ? x0 / to_meter : undefined,
      isRough: datum.datum_type === NO_DATUM_SHIFT && Math.abs(a - WGS84_RADIUS_M) > 1,
    }
  } catch {
    return undefined
  }
}

/** Plate carrée is published on a sphere, as GDAL draws it. On proj4's ellipsoid it is up to 25 km off. */
function asPublished(definition: string): string {
  const { projName, a, x0, y0, long0, lat1, lat_ts = lat1, to_meter } = parametersOf(definition)
  if (!PLATE_CARREE.test(projName) || a !== WGS84_RADIUS_M) return definition
  const [middle, trueAt] = [long0, lat_ts].map((angle) => toDegrees(radians(angle)))
  return `+proj=eqc +R=${a} +nadgrids=@null +lon_0=${middle} +lat_ts=${trueAt} +x_0=${x0} +y_0=${y0} +to_meter=${to_meter}`
}

/** South Africa's axes point west and south, and the older Czech ones south and west. */
function turnOf(definition: string): (point: PlanePoint) => PlanePoint {
  if (/\+axis=wsu|South_Orientated/.test(definition)) return ([x, y]) => [-x, -y]
  return definition.includes('+axis=swu') ? ([x, y]) => [-y, -x] : ([x, y]) => [x, y]
}

/** Some projections throw for a point that is not on the Earth. */
function orNowhere(convert: Crs['toLonLat']): Crs['toLonLat'] {
  return (point) => {
    try {
      return convert(point)
    } catch {
      return [NaN, NaN]
    }
  }
}

const Parameters = z.object({
  projName: z.string(),
  a: z.number(),
  x0: z.number().catch(0),
  y0: z.number().catch(0),
  long0: z.number().catch(0),
  lat1: z.number().catch(0),
  lat_ts: z.number().optional().catch(undefined),
  to_meter: z.number().catch(1),
  datum: z.object({ datum_type: z.number() }),
})

/** Throws for a definition that proj4 cannot read. */
function parametersOf(definition: string): z.infer<typeof Parameters> {
  return Parameters.parse(new proj4.Proj(definition))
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

/** The listed system that a .prj names, unless someone has changed its numbers and kept the name. */
function listedTwinOf(wkt: string): ListedSystem | undefined {
  const listed = systemByName(/^PROJCS\["([^"]+)"/.exec(wkt)?.[1] ?? '?')
  if (!listed) return undefined
  try {
    const [own, twin] = [parametersOf(wkt), parametersOf(listed.definition)]
    const gaps = [
      own.a - twin.a,
      own.x0 - twin.x0,
      own.y0 - twin.y0,
      (own.to_meter - twin.to_meter) * 1e6,
    ]
    if (/Transverse_Mercator|Gauss/i.test(own.projName)) gaps.push((own.long0 - twin.long0) * own.a)
    return gaps.every((gap) => Math.abs(gap) < 0.5) ? listed : undefined
  } catch {
    return listed
  }
}
