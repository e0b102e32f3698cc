import { UserError } from '@/lib/protocol/problem'
import { extentOf } from './model/drawn-features'
import { boxOfFrame, fitsOnMap, frameAround } from './model/map-frame'
import { parseCrs } from './read/crs'
import { districtOf } from './read/district'
import type { Input } from './read/file-format'
import { inputsOf } from './read/formats'
import { gather } from './read/gather'
import { listFiles } from './read/left-over'
import { OSM_XML } from './read/osm/formats'
import { download } from './read/osm/overpass'
import { RASTER_FORMATS } from './read/rasters/formats'
import { readRasters, type RasterOptions } from './read/rasters/read-rasters'
import { readInputs, type InputOptions } from './read/read-inputs'
import { Scratch } from './read/scratch'
import type { CitySource, OnProgress, Report } from './source'
import { DEFAULT_OVERPASS } from './source-options'

export interface SourceOptions extends InputOptions, RasterOptions {
  title: string
  crs?: string
  /** Also reads the subfolders beside a city's own files, and the extracts beside GeoJSON. */
  readsAll?: boolean
  /** Where a district is downloaded from, when there are no paths. */
  overpass?: string
  /** An empty folder for what is unpacked or downloaded. */
  scratch: string
}

/** Reads files, folders and zip files into one source. */
export async function readSource(
  paths: string[],
  options: SourceOptions,
  onProgress: OnProgress = () => {},
): Promise<CitySource> {
  const scratch = new Scratch(options.scratch)
  const report: Report = { read: [], warnings: [] }
  const source = await scratch.renaming(report, async () => {
    const crs = options.crs === undefined ? undefined : parseCrs(options.crs, '--crs')
    const onStep: OnProgress = (step) => onProgress(scratch.rename(step))
    const taken = [options.photo ?? [], options.population ?? []].flat()
    const inputs =
      paths.length > 0 ? await gather(paths, { ...options, taken }, scratch, report) : []
    const rasterInputs = inputsOf(RASTER_FORMATS, inputs)
    const isDownload = inputs.length === rasterInputs.length
    if (isDownload) inputs.push(await downloadDistrict(rasterInputs, options, scratch, onProgress))

    const { relief, systems, ...contents } = await readInputs(
      inputs,
      { ...options, crs },
      report,
      onStep,
    )
    const city = { ...contents, title: options.title }
    const box = city.box ?? extentOf(city)
    if (!box && relief.length > 0) throw new UserError(onlyGround(inputs))
    if (!box && report.warnings.some(isSkip)) throw nothingToDraw(report)
    // Laying out the map will say what is wrong.
    if (!box || !fitsOnMap(box)) return city

    const { credits = [], ...rasters } = await readRasters({
      inputs: rasterInputs,
      relief,
      frame: frameAround(box),
      isUnplaced: city.isUnplaced ?? false,
      options,
      crs,
      systems,
      isDefaultDownload: isDownload && options.overpass === DEFAULT_OVERPASS,
      scratch,
      report,
      onProgress: onStep,
    })
    const credit = [...new Set([city.credit, ...credits])].filter(Boolean).join(' · ')
    return { ...city, ...rasters, credit }
  })
  return { ...source, ...report }
}

async function downloadDistrict(
  rasters: Input[],
  options: SourceOptions,
  scratch: Scratch,
  onProgress: OnProgress,
): Promise<Input> {
  const district = districtOf(options)
  if (!district || !options.overpass) {
    throw new UserError(
      rasters.length > 0
        ? `${onlyGround(rasters)} Or download them for a district with --bbox or --centre.`
        : 'Give the files to import, or a district to download with --bbox or --centre.',
      { needs: 'bbox' },
    )
  }
  const path = scratch.pathFor('The download')
  await download(options.overpass, boxOfFrame(frameAround(district)), path, onProgress)
  return { path, format: OSM_XML, isNamed: true }
}

function onlyGround(inputs: Input[]): string {
  return `There are no buildings in ${listFiles(inputs.map(({ path }) => path))}, only the ground. Add a file that has some.`
}

const isSkip = (warning: string): boolean => warning.startsWith('Skipped')

/** What was skipped is the likely cause, and an import that fails has no summary to tell it in. */
function nothingToDraw({ read, warnings }: Report): UserError {
  const skipped = warnings.filter(isSkip)
  const found = read.length > 0 ? ` Read ${listFiles(read)}.` : ''
  return new UserError([`There are no buildings in the data.${found}`, ...skipped].join(' '))
}
