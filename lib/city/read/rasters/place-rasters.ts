import { boxOfFrame, type MapFrame } from '@/lib/city/model/map-frame'
import { LON_LAT, type Crs } from '@/lib/city/read/crs'
import type { Report } from '@/lib/city/source'
import { counted, describeBox } from '@/lib/city/wording'
import { boxAround, boxesMeet, boxHolds, middleOf } from '@/lib/geometry/box'
import { at } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { readCrsBeside } from './georeference'
import type { GeoRaster, RasterFile } from './raster-file'
import { outlineOf, pixelFinder, pixelsUnder } from './warp'

const ROUND_THE_GLOBE = { minX: -181, minZ: -181, maxX: 181, maxZ: 181 }
const ANY_LONGITUDE = { minX: -181, minZ: -91, maxX: 361, maxZ: 91 }
const ZONE_PREFIX = 1_000_000

export type PlacedRaster = RasterFile & { crs: Crs }

export interface SystemClues {
  /** What the rasters are wanted for. */
  frame: MapFrame
  /** The system that the user named. */
  crs: Crs | undefined
  /** Those that the city's other files are in. */
  systems?: Crs[]
  report: Report
}

/**
 * Settles the coordinate system of each of a city's rasters: its own, or else the one that puts it on
 * the map. `--crs` is often meant for another file, so it does not overrule one that fits. Those that
 * stay without a system are `unplaced`.
 */
export async function placeRasters(
  files: RasterFile[],
  { frame, crs, systems = [], report }: SystemClues,
): Promise<{ placed: PlacedRaster[]; unplaced: RasterFile[] }> {
  const onMap = (system: Crs | undefined): Crs | undefined =>
    system?.around?.([frame.longitude, frame.latitude]) ?? system
  const given = onMap(crs)
  const declared: (Crs | undefined)[] = []
  for (const file of files)
    declared.push(onMap(file.crs ?? (await readCrsBeside(file.path).catch(unknown))))
  const rasters = files.map((file, index) => wrappedTowards(frame, file, declared[index]))
  const others = new Map(
    [...systems, ...declared, LON_LAT].flatMap((crs) => (crs ? [[crs.name, crs]] : [])),
  )
  const named = given ? [given] : []
  const guesses = [...named, ...others.values()]
  const turned = guesses.flatMap(otherSpellings)

  const fitting = rasters.map((raster, index) => {
    const own = declared[index]
    const candidates = !own
      ? [...guesses, ...turned]
      : own.isRough
        ? [...named, own]
        : [own, ...named]
    return candidates.find((crs) => isOnMap(raster, crs, frame))
  })
  // Tiles beside the map are in the system of those on it.
  const usual = fitting.find((crs, index) => crs && !declared[index]) ?? given
  const settled = rasters.map((raster, index) => {
    const inDegrees = isInDegrees(raster) ? LON_LAT : undefined
    return { ...raster, crs: fitting[index] ?? declared[index] ?? inDegrees ?? usual }
  })
  const placed = settled.filter((raster): raster is PlacedRaster => raster.crs !== undefined)

  for (const crs of new Set(fitting)) {
    const guessed = rasters.filter((_, index) => fitting[index] === crs && !declared[index])
    if (crs && crs !== given && guessed.length > 0) {
      report.warnings.push(
        `Guessed ${crs.name} for ${nameAll(guessed)}, since no coordinate system is named and that one fits the map. Name another with --crs.`,
      )
    }
  }
  const rough = placed.filter(({ crs }, index) => crs.isRough && fitting[index])
  if (rough.length > 0) {
    report.warnings.push(
      `${nameAll(rough)} may lie a few hundred metres off, since ${at(rough, 0).crs.name} has an old datum. Export it as WGS 84 to be exact.`,
    )
  }
  return { placed, unplaced: settled.filter(({ crs }) => !crs) }
}

/** A .prj that cannot be understood is as good as none. */
function unknown(error: unknown): undefined {
  if (error instanceof UserError) return undefined
  throw error
}

/** Surveyors put the northing first, and German ones put the zone's number before the easting. */
function otherSpellings(crs: Crs): Crs[] {
  const swap = ([x, y]: PlanePoint): PlanePoint => [y, x]
  const swapped = {
    ...crs,
    name: `${crs.name} with the ${crs.unitM ? 'northing' : 'latitude'} first`,
    toLonLat: (point: PlanePoint) => crs.toLonLat(swap(point)),
    fromLonLat: (position: PlanePoint) => swap(crs.fromLonLat(position)),
  }
  if (crs.middleEasting !== ZONE_PREFIX / 2) return [swapped]
  const zone = Math.round((crs.toLonLat([crs.middleEasting, ZONE_PREFIX])[0] + 183) / 6)
  const shift = ([x, y]: PlanePoint, zones: number): PlanePoint => [x + zones * ZONE_PREFIX, y]
  return [
    swapped,
    {
      ...crs,
      name: `${crs.name} with the zone before the easting`,
      toLonLat: (point) => crs.toLonLat(shift(point, -zone)),
      fromLonLat: (position) => shift(crs.fromLonLat(position), zone),
    },
  ]
}

/** Some grids count their longitudes from 0 to 360, and a tile may lie across the date line from the map. */
export function wrappedTowards<Raster extends GeoRaster>(
  { longitude }: MapFrame,
  raster: Raster,
  crs: Crs | undefined,
): Raster {
  if (!hasLongitudes(raster, crs)) return raster
  const turns = Math.round((longitude - middleOf(boxAround(outlineOf(raster)))[0]) / 360)
  const [x, y] = raster.grid.origin
  const wrapped = { ...raster, grid: { ...raster.grid, origin: [x + turns * 360, y] } }
  // One that is far from the map either way keeps its usual longitudes, for the message that says so.
  return boxesMeet(boxAround(outlineOf(wrapped)), ROUND_THE_GLOBE) ? wrapped : raster
}

export function hasLongitudes(raster: GeoRaster, crs: Crs | undefined): boolean {
  return !crs?.unitM && outlineOf(raster).every((corner) => boxHolds(ANY_LONGITUDE, corner))
}

function isInDegrees(raster: RasterFile): boolean {
  const isFine = Math.hypot(...raster.grid.across) < 0.1
  return isFine && outlineOf(raster).every((corner) => boxHolds(ROUND_THE_GLOBE, corner))
}

export function isOnMap(raster: RasterFile, crs: Crs, frame: MapFrame): boolean {
  if (crs.unitM === undefined && Math.hypot(...raster.grid.across) > 0.5) return false
  try {
    const own = { minX: 0, minZ: 0, maxX: raster.width, maxZ: raster.height }
    return boxesMeet(pixelsUnder(pixelFinder(raster, crs, frame)), own)
  } catch {
    // The map is where this projection has no coordinates.
    return false
  }
}

/** A share that is neither nothing nor all. */
export function percent(share: number): string {
  return `${clamp(Math.round(share * 100), 1, 99)}%`
}

/** "a.tif", "a.tif and b.tif", "a.tif and 3 other files". */
export function nameAll(files: readonly { path: string }[]): string {
  const [first = '', second, ...more] = files.map(({ path }) => path)
  if (!second) return first
  return `${first} and ${more.length > 0 ? counted(more.length + 1, 'other file') : second}`
}

export function needsSystem(unplaced: RasterFile[]): UserError {
  const corner = at(unplaced, 0).grid.origin.map((each) => Number(each.toPrecision(8)))
  return new UserError(
    `${nameAll(unplaced)} starts at ${corner.join(', ')}, but names no coordinate system that Kupol ` +
      'knows, and is not on the map in that of any other file. Name it with --crs, such as --crs EPSG:3006.',
    { needs: 'crs' },
  )
}

/** Says where rasters lie that miss the map. */
export function missesMap(rasters: PlacedRaster[], frame: MapFrame): string {
  const extent = boxAround(rasters.flatMap((raster) => outlineOf(raster).map(raster.crs.toLonLat)))
  const where = Number.isFinite(extent.minX + extent.minZ)
    ? describeBox(extent)
    : 'nowhere on Earth'
  const [are, theyLie] = rasters.length > 1 ? ['are', 'they lie'] : ['is', 'it lies']
  return `${nameAll(rasters)} ${are} not on the map. In ${at(rasters, 0).crs.name} ${theyLie} ${where}, and the map ${describeBox(boxOfFrame(frame))}.`
}
