import type { Report } from '@/lib/city/source'
import { middleOf, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { LON_LAT, type Crs } from './crs'

/** No transverse Mercator zone reaches this far from its middle. */
const ZONE_REACH_M = 1_200_000

/** What tells which of a file's two coordinates comes first. */
export interface AxisClues {
  /** The user says that it is the other way round from what the format has. */
  swap?: boolean
  /** The longitudes and latitudes of the district, or of other files. */
  near?: BoundingBox
  /**
   * Most formats have the easting first. GML has the `official` order of its system. A format whose
   * files are found both ways is `unsure`.
   */
  order?: 'official' | 'unsure'
}

export interface LocationClues {
  axes?: AxisClues
  /** The file's, for messages. */
  name: string
  /** The box around its coordinates as they are written. */
  extent: BoundingBox
  /** From the user or the file. */
  crs: Crs | undefined
}

/** Settles which system some coordinates are really in, or says why that cannot be known. */
export function locate({ name, extent, crs }: LocationClues, { warnings }: Report): Crs {
  const middle = middleOf(extent)
  const x = Math.max(-extent.minX, extent.maxX)
  const y = Math.max(-extent.minZ, extent.maxZ)
  const example = [x === extent.maxX ? x : -x, y === extent.maxZ ? y : -y]
    .map((each) => Number(each.toPrecision(7)))
    .join(', ')

  if (x <= 180 && y <= 90) {
    if (crs?.unitM === undefined) return checked(crs ?? LON_LAT)
    warnings.push(`Guessed that ${name} is in WGS 84: its numbers are too small for ${crs.name}.`)
    return LON_LAT
  }
  if (crs?.unitM === undefined) {
    if (x <= 90 && y <= 180) {
      throw new UserError(`${name} has latitude first (${example}). Longitude must come first.`)
    }
    const declared = crs ? `says that it is in ${crs.name}` : 'declares no coordinate system'
    throw new UserError(
      `${name} has projected coordinates (${example}) but ${declared}. Name the system with ` +
        '--crs, such as --crs EPSG:3006 for SWEREF 99 TM, or export the data as WGS 84.',
      { needs: 'crs' },
    )
  }
  if (!hasNorthingFirst(crs, middle)) return checked(crs)
  warnings.push(`Guessed that ${name} has the northing before the easting.`)
  return checked({
    ...crs,
    toLonLat: ([north, east]) => crs.toLonLat([east, north]),
    fromLonLat: (position) => crs.fromLonLat(position).reverse() as PlanePoint,
  })

  function checked(found: Crs): Crs {
    if (!(Math.abs(found.toLonLat(middle)[1]) <= 90)) {
      throw new UserError(`${name} has coordinates (${example}) that ${found.name} cannot have.`)
    }
    if (found.isRough) {
      warnings.push(
        `${name} may lie a few hundred metres off, since ${found.name} has an old datum. ` +
          (found.name.startsWith('EPSG')
            ? 'Export it as WGS 84 to be exact.'
            : 'Give its EPSG code with --crs.'),
      )
    }
    return found
  }
}

function hasNorthingFirst({ middleEasting, unitM = 1 }: Crs, [first, second]: PlanePoint): boolean {
  if (middleEasting === undefined) return false
  const reach = (easting: number): number => Math.abs(easting - middleEasting) * unitM
  return reach(first) > ZONE_REACH_M && reach(second) < ZONE_REACH_M / 2
}
