import { sizeInMetres } from '@/lib/city/model/map-frame'
import type { Report } from '@/lib/city/source'
import { describePosition } from '@/lib/city/wording'
import { boxAround, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { clamp } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { LON_LAT, type Crs } from './crs'
import { areaHolds, isOpenSea } from './earth/registry'

/** No transverse Mercator zone reaches this far from its middle. */
const ZONE_REACH_M = 1_200_000
/** Countries use one zone for all their land, well past the zone's own edge. */
const AREA_MARGIN_DEGREES = 1
const FAR_OUTSIDE_DEGREES = 10
const NEARBY_M = 50_000
/** Two places nearer to each other than this cannot be told apart by a third. */
const SAME_PLACE_M = 500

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
  /** The file's, for messages. */
  name: string
  /** The box around its coordinates as they are written. */
  extent: BoundingBox
  /** From the user or the file. */
  crs: Crs | undefined
  axes?: AxisClues
}

/** One way to read a file's coordinates, and where that puts its middle. */
interface AxisReading {
  isNorthFirst: boolean
  position: PlanePoint
  isPossible: boolean
}

/**
 * Settles which system some coordinates are really in, or says why that cannot be known. The system
 * that it returns takes points in the order that the file has them.
 */
export function locate(clues: LocationClues, report: Report): Crs {
  const { name, extent } = clues
  const stated = systemFor(clues, report)
  const { isNorthFirst, position, isPossible } = chooseOrder(stated, clues, report)
  if (!isPossible) {
    throw new UserError(
      `${name} has coordinates (${exampleOf(extent)}) that ${stated.name} cannot have. Name the right system with --crs.`,
      { needs: 'crs' },
    )
  }

  const crs = stated.around?.(position) ?? stated
  if (crs.area && !areaHolds(crs.area, position, FAR_OUTSIDE_DEGREES)) {
    report.warnings.push(
      `${name} lies at ${describePosition(position)}, far from where ${crs.name} is used. ` +
        'If that is wrong, name the right system with --crs.',
    )
  }
  if (crs.isRough) {
    report.warnings.push(
      `${name} may lie a few hundred metres off, since ${crs.name} has an old datum. ` +
        (crs.name.startsWith('EPSG')
          ? 'Export it as WGS 84 to be exact.'
          : 'Give its EPSG code with --crs.'),
    )
  }
  if (!isNorthFirst) return crs
  return {
    ...crs,
    around: undefined,
    toLonLat: ([north, east]) => crs.toLonLat([east, north]),
    fromLonLat: (position) => crs.fromLonLat(position).toReversed() as PlanePoint,
  }
}

/** Degrees and metres are told apart by their size. */
function systemFor({ name, extent, crs }: LocationClues, { warnings }: Report): Crs {
  const [x, y] = reachOf(extent)
  const isProjected = crs?.unitM !== undefined
  if (isProjected && (x > 180 || y > 90)) return crs
  if (isProjected) {
    warnings.push(`Guessed that ${name} is in WGS 84: its numbers are too small for ${crs.name}.`)
    return LON_LAT
  }
  if (Math.max(x, y) <= 180 && Math.min(x, y) <= 90) return crs ?? LON_LAT
  const declared = crs ? `says that it is in ${crs.name}` : 'declares no coordinate system'
  throw new UserError(
    `${name} has projected coordinates (${exampleOf(extent)}) but ${declared}. Name the system with ` +
      '--crs, such as --crs EPSG:3006 for SWEREF 99 TM, or export the data as WGS 84.',
    { needs: 'crs' },
  )
}

function chooseOrder(
  crs: Crs,
  { name, extent, axes = {} }: LocationClues,
  { warnings }: Report,
): AxisReading {
  const usuallyNorthFirst = axes.order === 'official' && crs.isNorthFirst === true
  const usual = readingOf(crs, extent, usuallyNorthFirst)
  const other = readingOf(crs, extent, !usuallyNorthFirst)
  const [north, east] =
    crs.unitM === undefined ? ['latitude', 'longitude'] : ['northing', 'easting']
  const otherOrder = other.isNorthFirst
    ? `the ${north} before the ${east}`
    : `the ${east} before the ${north}`
  const isEitherWay = axes.order !== undefined && crs.isNorthFirst === true

  const tests: [reason: string, holds: (one: AxisReading, rival: AxisReading) => boolean][] = [
    ['its numbers allow nothing else', ({ isPossible }) => isPossible],
    ['that puts it by the rest of the map', (one, rival) => isNearer(one, rival, axes.near)],
    [
      `that puts it where ${crs.name} is used`,
      ({ position }) => !crs.area || areaHolds(crs.area, position, AREA_MARGIN_DEGREES),
    ],
    [
      'it would lie in the open sea otherwise',
      ({ position }) => isEitherWay && !axes.swap && !isOpenSea(position),
    ],
  ]
  for (const [reason, holds] of tests) {
    if (holds(usual, other) === holds(other, usual)) continue
    if (holds(usual, other)) {
      if (axes.swap) warnings.push(`Did not swap the axes of ${name}, since ${reason}.`)
      return usual
    }
    if (!axes.swap) warnings.push(`Guessed that ${name} has ${otherOrder}, since ${reason}.`)
    return other
  }
  if (axes.swap) return other

  const isAtSea = isOpenSea(usual.position) && !isOpenSea(other.position)
  const isNearBoth = metresBetween(usual.position, other.position) < SAME_PLACE_M
  if (usual.isPossible && (isAtSea || isEitherWay) && !isNearBoth) {
    warnings.push(
      `${name} was placed at ${describePosition(usual.position)}${isAtSea ? ', in the open sea' : ''}, but ` +
        `it may have ${otherOrder}, and lie at ${describePosition(other.position)}. If so, give --swap-axes.`,
    )
  }
  return usual
}

function readingOf(crs: Crs, extent: BoundingBox, isNorthFirst: boolean): AxisReading {
  const inOrder = ([first, second]: PlanePoint): PlanePoint =>
    isNorthFirst ? [second, first] : [first, second]
  const middle = inOrder(middleOf(extent))
  const position = crs.toLonLat(middle)
  const { unitM, middleEasting = middle[0] } = crs
  const fits =
    unitM === undefined
      ? inOrder(reachOf(extent))[1] <= 90
      : Math.abs(middle[0] - middleEasting) * unitM <= ZONE_REACH_M ||
        (crs.area !== undefined && areaHolds(crs.area, position))
  return {
    isNorthFirst,
    position,
    isPossible: fits && Math.abs(position[1]) <= 90 && Number.isFinite(position[0]),
  }
}

function isNearer(one: AxisReading, rival: AxisReading, near: BoundingBox | undefined): boolean {
  if (!near) return false
  const gap = ({ position: [x, z] }: AxisReading): number =>
    metresBetween([x, z], [clamp(x, near.minX, near.maxX), clamp(z, near.minZ, near.maxZ)])
  return gap(one) < NEARBY_M && gap(rival) > 3 * gap(one) + SAME_PLACE_M
}

function metresBetween(a: PlanePoint, b: PlanePoint): number {
  return Math.hypot(...sizeInMetres(boxAround([a, b])))
}

function reachOf({ minX, minZ, maxX, maxZ }: BoundingBox): PlanePoint {
  return [Math.max(-minX, maxX), Math.max(-minZ, maxZ)]
}

function exampleOf(extent: BoundingBox): string {
  const [x, y] = reachOf(extent)
  return [x === extent.maxX ? x : -x, y === extent.maxZ ? y : -y]
    .map((each) => Number(each.toPrecision(7)))
    .join(', ')
}
