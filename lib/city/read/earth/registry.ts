// The tables are written by scripts/earth-tables.py.
import { plainName } from '@/lib/city/wording'
import type { PlanePoint } from '@/lib/geometry/point'
import LAND from './land.json'
import { datums, systems } from './systems.json'

/** In degrees. One that crosses the date line has its west beyond its east. */
export type AreaOfUse = [west: number, south: number, east: number, north: number]

/** How a datum lies against WGS 84 in some area: the seven parameters of PROJ's `towgs84`. */
export interface DatumShift {
  area: AreaOfUse
  parameters: number[]
}

export interface ListedSystem {
  /** A PROJ string, without the datum's shift. */
  definition: string
  /** The most exact comes first. */
  shifts: DatumShift[]
  area?: AreaOfUse
  isNorthFirst: boolean
}

export function systemByCode(code: number): ListedSystem | undefined {
  return systemIn(systems.find((row) => row.startsWith(`${code}|`)))
}

/** A shapefile's .prj has Esri's name for its system, and no code. */
export function systemByName(name: string): ListedSystem | undefined {
  const field = `|${name}|`
  return systemIn(systems.find((row) => row.startsWith(field, row.indexOf('|'))))
}

/** Takes a datum's name as EPSG, Esri or GDAL writes it. */
export function shiftsOfDatum(name: string): DatumShift[] {
  const bare = (text: string): string =>
    plainName(text.replace(/^D_/, '').toLowerCase()).replaceAll(' ', '')
  const wanted = bare(name)
  return shiftsIn(datums.find((row) => row.split('|')[1]?.split(';').map(bare).includes(wanted)))
}

function systemIn(row: string | undefined): ListedSystem | undefined {
  const [, , datum, order, area, definition] = row?.split('|') ?? []
  if (!definition) return undefined
  return {
    definition,
    shifts: shiftsIn(datums.find((each) => each.startsWith(`${datum}|`))),
    area: area ? (area.split(' ').map(Number) as AreaOfUse) : undefined,
    isNorthFirst: order === 'N',
  }
}

function shiftsIn(row: string | undefined): DatumShift[] {
  const shifts = row?.split('|')[2]?.split(';').filter(Boolean) ?? []
  return shifts.map((text) => {
    const numbers = text.split(' ').map(Number)
    return { area: numbers.slice(0, 4) as AreaOfUse, parameters: numbers.slice(4) }
  })
}

export function areaHolds(
  [west, south, east, north]: AreaOfUse,
  [longitude, latitude]: PlanePoint,
  margin = 0,
): boolean {
  const eastOfEdge = (longitude - west + margin + 720) % 360
  const width = east - west + (east < west ? 360 : 0)
  return (
    eastOfEdge <= width + 2 * margin && latitude >= south - margin && latitude <= north + margin
  )
}

/** How far a position lies outside an area, along the axis where that is most. */
export function degreesOutside(area: AreaOfUse, [longitude, latitude]: PlanePoint): number {
  const [west, south, east, north] = area
  const gapTo = (edge: number): number => Math.abs(((longitude - edge + 540) % 360) - 180)
  const across = areaHolds(area, [longitude, south]) ? 0 : Math.min(gapTo(west), gapTo(east))
  return Math.max(across, south - latitude, latitude - north)
}

/** Whether there is no land within a degree or so. */
export function isOpenSea([longitude, latitude]: PlanePoint): boolean {
  const [column, row] = [Math.floor(longitude + 180), Math.floor(90 - latitude)]
  const hasLand = (x: number, y: number): boolean =>
    (Number.parseInt(LAND[y]?.[x >> 2] ?? '0', 16) & (8 >> (x % 4))) !== 0
  return ![-1, 0, 1].some((down) =>
    [-1, 0, 1].some((across) => hasLand((column + across + 360) % 360, row + down)),
  )
}
