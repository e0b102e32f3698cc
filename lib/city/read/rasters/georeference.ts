import { extname } from 'node:path'
import { parseCrs, type Crs } from '@/lib/city/read/crs'
import { companionOf, companionText, readText } from '@/lib/city/read/files'
import { cross, minus, type PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'

/** Where a raster's top left corner is, and the step for each column and each row. */
export interface PixelGrid {
  origin: PlanePoint
  across: PlanePoint
  down: PlanePoint
}

export function toWorld(
  { origin, across, down }: PixelGrid,
  [column, row]: PlanePoint,
): PlanePoint {
  return [
    origin[0] + across[0] * column + down[0] * row,
    origin[1] + across[1] * column + down[1] * row,
  ]
}

export function toPixel({ origin, across, down }: PixelGrid, [x, y]: PlanePoint): PlanePoint {
  const offset = minus([x, y], origin)
  return [cross(offset, down) / cross(across, down), cross(across, offset) / cross(across, down)]
}

/** For a grid whose origin is given as the middle of its first pixel. */
export function fromPixelMiddle(grid: PixelGrid): PixelGrid {
  return { ...grid, origin: toWorld(grid, [-0.5, -0.5]) }
}

/** Reads `map.pgw`, `map.pngw` or `map.wld` beside `map.png`, or else GDAL's notes. */
export async function readWorldFile(image: string): Promise<PixelGrid | undefined> {
  const extension = extname(image)
  const short = `${extension.slice(0, 2)}${extension.slice(-1)}w`
  const path = await companionOf(image, short, `${extension}w`, '.wld')
  if (!path) return gridInNotes(await readGdalNotes(image))

  const words = (await readText(path)).trim().split(/\s+/)
  const [a = NaN, d = NaN, b = NaN, e = NaN, c = NaN, f = NaN] = words.map((word) =>
    Number(word.replace(',', '.')),
  )
  const grid: PixelGrid = { origin: [c, f], across: [a, d], down: [b, e] }
  if (Number.isFinite(c + f) && cross(grid.across, grid.down)) return fromPixelMiddle(grid)
  throw new UserError(`${path} is not a world file, which has six numbers, one on each line.`)
}

function gridInNotes({ transform }: GdalNotes): PixelGrid | undefined {
  const [x, a = 0, b = 0, y = 0, d = 0, e = 0] = transform ?? []
  return x === undefined ? undefined : { origin: [x, y], across: [a, d], down: [b, e] }
}

/** Tiles come by the hundred with the same .prj, and it can take long to look one up. */
let lastRead: { text: string; crs: Crs } | undefined

/** From a .prj file, or from the notes that GDAL and QGIS leave. */
export async function readCrsBeside(image: string): Promise<Crs | undefined> {
  const text = (await companionText(image, '.prj')) ?? (await readGdalNotes(image)).crs
  if (text === undefined) return undefined
  if (lastRead?.text !== text) lastRead = { text, crs: parseCrs(fromArcInfo(text), image) }
  return lastRead.crs
}

/** The .prj of an ASCII grid is often in ArcInfo's older form: "Projection UTM", "Zone 33" and so on. */
function fromArcInfo(text: string): string {
  const stated = (name: string): string =>
    new RegExp(`^${name}\\s+(\\S+)`, 'im').exec(text)?.[1]?.toUpperCase() ?? ''
  if (!/^(WGS_?84|NAD83|ETRS?_?(19)?89|GRS80)$/.test(stated('Datum') || stated('Spheroid')))
    return text
  if (stated('Projection') === 'GEOGRAPHIC') return 'WGS 84'
  const zone = Number(stated('Zone'))
  if (stated('Projection') !== 'UTM' || !zone || stated('Units') !== 'METERS') return text
  return `EPSG:${(zone < 0 || Number(stated('Yshift')) > 0 ? 32_700 : 32_600) + Math.abs(zone)}`
}

export const FOOT_M = 0.3048
const UNITS: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/i, 1],
  [/f(oo|ee)?t/i, FOOT_M],
  [/^(dm|decimet(er|re)s?)$/i, 0.1],
  [/^(cm|centimet(er|re)s?)$/i, 0.01],
]

/** In metres, by any of its usual names. */
export function lengthOfUnit(name = ''): number | undefined {
  return UNITS.find(([pattern]) => pattern.test(name.trim()))?.[1]
}

/** The length of the unit that a .prj file or GDAL's notes give for heights. */
export async function readUnitBeside(raster: string): Promise<number | undefined> {
  const prj = (await companionText(raster, '.prj')) ?? ''
  const [, inWkt, inArcInfo] = /VERT_?CR?S\[[^]*?UNIT\["([^"]+)"|^Zunits\s+(\w+)/im.exec(prj) ?? []
  return lengthOfUnit(inWkt ?? inArcInfo ?? (await readGdalNotes(raster)).unit)
}

interface GdalNotes {
  /** As WKT. */
  crs?: string
  /** The origin's x, x by column, x by row, and then the same for y. */
  transform?: number[]
  noData?: number
  unit?: string
}

/** What GDAL and QGIS write beside a raster, as `map.png.aux.xml`, when its format cannot hold it. */
export async function readGdalNotes(raster: string): Promise<GdalNotes> {
  const xml = (await companionText(raster, `${extname(raster)}.aux.xml`)) ?? ''
  const within = (tag: string): string | undefined =>
    new RegExp(`<(?:${tag})\\b[^>]*>([^<]+)<`).exec(xml)?.[1]
  const noData = within('NoDataValue')
  return {
    crs: within('SRS|WKT')?.replaceAll('&quot;', '"'),
    transform: within('GeoTransform')?.split(',').map(Number),
    noData: noData === undefined ? undefined : Number(noData),
    unit: within('UnitType'),
  }
}
