// Reads how many people live where: from a raster, a vector grid or a table of points.
import { basename } from 'node:path'
import { boxOfFrame } from '@/lib/city/model/map-frame'
import { RASTER_FORMATS } from '@/lib/city/read/rasters/formats'
import { toWorld } from '@/lib/city/read/rasters/georeference'
import {
  isOnMap,
  missesMap,
  needsSystem,
  placeRasters,
  type PlacedRaster,
} from '@/lib/city/read/rasters/place-rasters'
import { clearStandIns, type RasterFile } from '@/lib/city/read/rasters/raster-file'
import { picksIn, windowUnder } from '@/lib/city/read/rasters/warp'
import { formatAmong } from '@/lib/city/read/recognise'
import { readTable } from '@/lib/city/read/tables/read-table'
import { filesAt } from '@/lib/city/read/unpack'
import { readVectors, vectorFormatOf } from '@/lib/city/read/vector/read-vectors'
import type { PopulationCell } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxAround, cornersOf, shareWithin, type BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { countFields, gridOfFeatures } from './feature-grid'
import {
  isDensity,
  onMap,
  squareKm,
  type PopulationGrid,
  type PopulationOrder,
} from './population-grid'

/** A finer raster is added up into about this many cells. */
const MOST_CELLS = 100_000
const MOST_PIXELS = 100_000_000
const TABLE_FILE = /\.(csv|tsv|xlsx)$/i

/** The cells that reach the map, each with all its residents. */
export async function readPopulation(
  path: string,
  order: PopulationOrder,
): Promise<PopulationCell[]> {
  const { report } = order
  const grids = await readGrids(path, order)
  const extentOf = ({ cells }: PopulationGrid): BoundingBox =>
    boxAround(cells.flatMap(({ outline }) => outline))
  const used: PopulationGrid[] = []
  for (const grid of sortedBy(grids, ({ cells }) => -cells.length)) {
    const twin = used.find(
      (other) =>
        shareWithin(extentOf(other), extentOf(grid)) > 0.5 ||
        shareWithin(extentOf(grid), extentOf(other)) > 0.5,
    )
    if (grid.cells.length === 0)
      report.warnings.push(`Skipped ${grid.name}, which has no residents on the map.`)
    else if (twin)
      report.warnings.push(
        `Skipped ${grid.name}, since ${twin.name} counts the same place. Give only the one that you want.`,
      )
    else used.push(grid)
  }
  if (used.length === 0) {
    const [first] = grids
    throw new UserError(
      `--population: ${first ? (first.miss ?? `${first.name} has no residents on the map.`) : `found no raster, vector file or table in ${path}.`}`,
    )
  }
  for (const { name, cells } of used) {
    const total = Math.round(sum(cells.map(({ residents }) => residents)))
    report.read.push(
      `${name}: ${counted(total, 'resident')}, in the ${counted(cells.length, 'cell')} that reach the map`,
    )
  }
  return used.flatMap(({ cells }) => cells)
}

async function readGrids(given: string, order: PopulationOrder): Promise<PopulationGrid[]> {
  const { frame, scratch, report } = order
  const box = boxOfFrame(frame)
  const grids: PopulationGrid[] = []
  const rasters: RasterFile[] = []
  for (const path of await filesAt(given, scratch)) {
    const raster = await formatAmong(RASTER_FORMATS, path, { isNamed: path === given })
    const format = raster ? undefined : await vectorFormatOf(path)
    // --crs is often meant for another file, so it counts only for one that needs it.
    const withSystem = <Result>(
      read: (crs?: PopulationOrder['crs']) => Promise<Result>,
    ): Promise<Result> =>
      read().catch((error: unknown) => {
        if (error instanceof UserError && error.needs === 'crs' && order.crs) return read(order.crs)
        throw error
      })
    if (raster) {
      const opened = await raster.open(path, scratch)
      if (!opened)
        throw new UserError(
          `--population: ${path} does not say where it is. Put its world file beside it.`,
        )
      if (opened.colors)
        throw new UserError(
          `--population: ${path} is a picture. Give the raster that has the counts.`,
        )
      rasters.push(opened)
    } else if (format) {
      const layers = await withSystem((crs) =>
        readVectors({ path, format }, { crs, box, axes: { near: box } }, report),
      )
      const counting = layers.filter(
        ({ features }) => countFields(features, order.field).length > 0,
      )
      for (const { label, features } of counting.length > 0 ? counting : layers)
        grids.push(gridOfFeatures(label, features, order))
    } else if (TABLE_FILE.test(path)) {
      const { features } = await withSystem((crs) =>
        readTable({ path, crs, axes: { near: box }, report }),
      )
      grids.push(gridOfFeatures(path, features, order))
    }
  }
  const { placed, unplaced } = await placeRasters(rasters, order)
  if (unplaced.length > 0) throw needsSystem(unplaced)
  for (const raster of placed) grids.push(await gridOfRaster(raster, order))
  return grids
}

async function gridOfRaster(
  raster: PlacedRaster,
  { frame, report }: PopulationOrder,
): Promise<PopulationGrid> {
  const { path: name, crs, grid } = raster
  const window = isOnMap(raster, crs, frame) && windowUnder(raster, crs, frame)
  if (!window) return { name, cells: [], miss: missesMap([raster], frame) }
  const { left, top, width, height } = window
  if (width * height > MOST_PIXELS) {
    throw new UserError(
      `--population: ${name} has over ${counted(MOST_PIXELS, 'cell')} on the map. Give a coarser grid.`,
    )
  }
  const { data } = await raster.readBand(picksIn({ ...window, step: 1 }))
  const standIns = clearStandIns(data, raster.isBytes)
  if (standIns.length > 0)
    report.warnings.push(
      `Guessed that ${standIns.join(' or ')} in ${name} means that there is no count.`,
    )
  if (raster.bands > 1)
    report.warnings.push(
      `Guessed that the first of the ${raster.bands} bands of ${name} counts all residents.`,
    )

  const side = Math.ceil(Math.sqrt(data.length / MOST_CELLS))
  const cells: PopulationCell[] = []
  for (let minZ = 0; minZ < height; minZ += side) {
    for (let minX = 0; minX < width; minX += side) {
      const [maxX, maxZ] = [Math.min(width, minX + side), Math.min(height, minZ + side)]
      let [total, pixels] = [0, 0]
      for (let row = minZ; row < maxZ; row++) {
        for (const value of data.subarray(row * width + minX, row * width + maxX)) {
          if (value > 0) total += value
          pixels++
        }
      }
      if (total === 0) continue
      const outline = cornersOf({ minX, minZ, maxX, maxZ }).map(([x, y]) =>
        crs.toLonLat(toWorld(grid, [left + x, top + y])),
      )
      cells.push({
        outline,
        residents: isDensity(basename(name)) ? (total / pixels) * squareKm(outline, frame) : total,
      })
    }
  }
  if (isDensity(basename(name)))
    report.warnings.push(
      `Guessed from its name that ${name} has residents per km². If it has counts, rename it.`,
    )
  return { name, cells: onMap(cells, frame) }
}
