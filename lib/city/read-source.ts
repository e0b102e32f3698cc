import { resolve } from 'node:path'
import { boxAround, cornersOf, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'
import { extentOf } from './model/drawn-features'
import { boxOfFrame, fitsOnMap, frameAround } from './model/map-frame'
import { findCredit } from './read/credit'
import { parseCrs, type Crs } from './read/crs'
import { districtOf, type DistrictOptions } from './read/district'
import type { Input } from './read/file-format'
import { inputsOf } from './read/formats'
import { gather } from './read/gather'
import { MODEL_FORMATS } from './read/models/formats'
import type { GltfOptions } from './read/models/gltf'
import type { ModelContents } from './read/models/model-contents'
import { ModelPlacement } from './read/models/placement'
import { OSM_FORMATS, OSM_XML } from './read/osm/formats'
import { DEFAULT_OVERPASS, download } from './read/osm/overpass'
import { readOsm, type OsmData } from './read/osm/read-osm'
import { RASTER_FORMATS } from './read/rasters/formats'
import { readRasters, type RasterOptions } from './read/rasters/read-rasters'
import { Scratch } from './read/scratch'
import { VECTOR_FORMATS } from './read/vector/formats'
import type { HeightOptions } from './read/vector/heights'
import { readVectorCity } from './read/vector/read-vector-city'
import type { CityFeature, CitySource, OnProgress, Report, Triangles } from './source'

export interface SourceOptions
  extends DistrictOptions, HeightOptions, RasterOptions, Pick<GltfOptions, 'up' | 'scale'> {
  title: string
  credit?: string
  crs?: string
  /** The files have the latitude or the northing first. */
  swapAxes?: boolean
  /** The layers to read, of files that have several. */
  layer?: string[]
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
    const inputs =
      paths.length > 0
        ? await gather(paths, scratch, report)
        : [await downloadDistrict(options, scratch, onProgress)]
    const onStep: OnProgress = (step) => onProgress(scratch.rename(step))
    const { relief, ...city } = await readInputs(inputs, options, report, onStep)
    const box = city.box ?? extentOf(city)
    // Laying out the map will say what is wrong.
    if (!box || !fitsOnMap(box)) return city

    const { credits = [], ...rasters } = await readRasters({
      inputs: inputsOf(RASTER_FORMATS, inputs),
      relief,
      frame: frameAround(box),
      isUnplaced: city.isUnplaced ?? false,
      options,
      crs: givenCrs(options),
      isDefaultDownload: paths.length === 0 && options.overpass === DEFAULT_OVERPASS,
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
  options: SourceOptions,
  scratch: Scratch,
  onProgress: OnProgress,
): Promise<Input> {
  const district = districtOf(options)
  if (!district || !options.overpass) {
    throw new UserError(
      'Give the files to import, or a district to download with --bbox or --centre.',
    )
  }
  const path = scratch.pathFor('The download')
  await download(options.overpass, boxOfFrame(frameAround(district)), path, onProgress)
  return { path, format: OSM_XML, isNamed: true }
}

function givenCrs({ crs }: SourceOptions): Crs | undefined {
  return crs === undefined ? undefined : parseCrs(crs, '--crs')
}

async function readInputs(
  inputs: Input[],
  options: SourceOptions,
  report: Report,
  onProgress: OnProgress,
): Promise<CitySource & { relief: Triangles[] }> {
  const crs = givenCrs(options)
  const district = districtOf(options)
  const placement = new ModelPlacement(crs, district && middleOf(district), report)
  const shared = {
    ...options,
    crs,
    placement,
    report,
    box: district && boxOfFrame(frameAround(district)),
    isAlone: inputs.length - inputsOf(RASTER_FORMATS, inputs).length === 1,
  }

  const files: ModelContents[] = []
  for (const { path, format } of inputsOf(MODEL_FORMATS, inputs)) {
    onProgress(`Reading ${path}`)
    files.push(await format.read(path, shared))
  }
  for (const input of inputsOf(VECTOR_FORMATS, inputs)) {
    onProgress(`Reading ${input.path}`)
    files.push(await readVectorCity(input, shared))
  }
  const features = withoutDuplicates(files.flatMap((file) => file.features))
  const models = files.flatMap((file) => file.models)
  // A centre with no width only says where a model stands.
  const chosen = placement.local && !options.bbox && !options.width ? undefined : district

  let box = chosen
  const extracts: OsmData[] = []
  for (const { path, format } of inputsOf(OSM_FORMATS, inputs)) {
    onProgress(`Reading ${path}`)
    // An extract beside other data fills in the streets around it.
    box ??= extentOf({ features, models })
    const file = await format.open(path)
    extracts.push(await readOsm(file, box, report, onProgress))
  }
  const background = [
    ...new Map(extracts.flatMap((each) => each.features).map((each) => [each.id, each])).values(),
  ]

  const credit =
    options.credit ??
    (await findCredit({
      declared: files.flatMap((file) => file.credit ?? []),
      paths: inputs.map(({ path }) => resolve(path)),
      features,
      hasOsm: extracts.length > 0,
    }))
  if (credit === undefined) {
    report.warnings.push(
      'The data does not say whose it is. Give the credit to show with --credit.',
    )
  }
  return {
    title: options.title,
    credit: credit ?? '',
    features,
    models,
    background,
    relief: files.flatMap((file) => file.relief ?? []),
    box: box ?? boxAroundAll(extracts),
    isUnplaced: placement.isMadeUp,
  }
}

function boxAroundAll(extracts: OsmData[]): BoundingBox | undefined {
  const corners = extracts.flatMap(({ box }) => (box ? cornersOf(box) : []))
  return corners.length > 0 ? boxAround(corners) : undefined
}

/** Extracts by theme overlap: a pier that is also a footway is in two files. */
function withoutDuplicates(features: CityFeature[]): CityFeature[] {
  const seen = new Set<string>()
  return features.filter(({ geometry, properties }) => {
    const key = JSON.stringify([geometry, properties])
    return !seen.has(key) && seen.add(key)
  })
}
