import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { times } from '@/lib/geometry/lists'
import { parseCrs } from '../read/crs'
import { gather } from '../read/gather'
import { readRasters } from '../read/rasters/read-rasters'
import { Scratch } from '../read/scratch'
import { scratchFolder } from './features'
import { fixture, folderOf, SWEREF_SPOT } from './files'

const SWEREF = parseCrs('3006', '')
const [longitude, latitude] = SWEREF_SPOT
export const FRAME = { longitude, latitude, widthM: 800, heightM: 600 }

/** So many metres east and north on SWEREF's grid, which is turned 2.6° from the map here. */
export const position = (east, north) => SWEREF.toLonLat([674_000 + east, 6_580_000 + north])

export const tiff = (name) => Buffer.from(unzipSync(fixture('tiffs.zip'))[name])

/** An ASCII grid in SWEREF 99 TM, whose values are a function of the metres east and north. */
export function asciiGrid(
  valueAt,
  { cell = 20, west = -600, east = 600, south = -500, north = 500, noData } = {},
) {
  const [columns, rows] = [(east - west) / cell, (north - south) / cell]
  return [
    `ncols ${columns}`,
    `nrows ${rows}`,
    `xllcorner ${674_000 + west}`,
    `yllcorner ${6_580_000 + south}`,
    `cellsize ${cell}`,
    ...(noData === undefined ? [] : [`NODATA_value ${noData}`]),
    ...times(rows, (row) =>
      times(
        columns,
        (column) => +valueAt(west + (column + 0.5) * cell, north - (row + 0.5) * cell).toFixed(3),
      ).join(' '),
    ),
  ].join('\n')
}

/** Reads the rasters of a map whose other files are in SWEREF 99 TM. `options` may need the files' folder. */
export async function rastersOf(files, options = {}, order = {}) {
  const folder = folderOf(files)
  const [scratch, report] = [new Scratch(scratchFolder()), { read: [], warnings: [] }]
  const isGround = typeof options !== 'function'
  const paths = isGround
    ? Object.keys(files)
        .filter((name) => !name.endsWith('.prj'))
        .map((name) => join(folder, name))
    : []
  const contents = await readRasters({
    inputs: paths.length > 0 ? await gather(paths, { taken: [] }, scratch, report) : [],
    relief: [],
    frame: FRAME,
    options: isGround ? options : options(folder),
    systems: [SWEREF],
    scratch,
    report,
    onProgress() {},
    ...order,
  })
  return {
    ...contents,
    heightAt: (east, north) => contents.elevation.heightAt(position(east, north)),
    said: scratch
      .rename([...report.read, ...report.warnings].join('\n'))
      .replaceAll(`${folder}/`, ''),
  }
}
