import { resolve } from 'node:path'
import { boxAround, cornersOf, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'
import { extentOf } from './model/drawn-features'
import { boxOfFrame, frameAround } from './model/map-frame'
import { findCredit } from './read/credit'
import { parseCrs } from './read/crs'
import { districtOf, type DistrictOptions } from './read/district'
import { gather, isOsm, type Input } from './read/gather'
import type { ModelContents } from './read/models/city-objects'
import { readCityJson, readCityJsonSeq } from './read/models/cityjson'
import { readGltf, type GltfOptions } from './read/models/gltf'
import { ModelPlacement } from './read/models/placement'
import { download } from './read/osm/overpass'
import { openPbf } from './read/osm/pbf-file'
import { readOsm, type OsmData } from './read/osm/read-osm'
import { openOsmXml } from './read/osm/xml-file'
import { Scratch } from './read/scratch'
import type { HeightOptions } from './read/vector/heights'
import { readVectorCity, type VectorOptions } from './read/vector/read-vector-city'
import type { CityFeature, CitySource, OnProgress, Report } from './source'

export interface SourceOptions
  extends DistrictOptions, HeightOptions, Pick<GltfOptions, 'up' | 'scale'> {
  title: string
  credit?: string
  crs?: string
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
    return readInputs(inputs, options, report, (step) => onProgress(scratch.rename(step)))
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
  return { path, format: 'osm' }
}

async function readInputs(
  inputs: Input[],
  options: SourceOptions,
  report: Report,
  onProgress: OnProgress,
): Promise<CitySource> {
  const crs = options.crs === undefined ? undefined : parseCrs(options.crs, '--crs')
  const district = districtOf(options)
  const placement = new ModelPlacement(crs, district && middleOf(district), report)
  const shared = {
    ...options,
    crs,
    placement,
    report,
    box: district && boxOfFrame(frameAround(district)),
    isAlone: inputs.length === 1,
  }

  const files: ModelContents[] = []
  for (const input of inputs.filter((each) => !isOsm(each))) {
    onProgress(`Reading ${input.path}`)
    files.push(await readFile(input, shared))
  }
  const features = withoutDuplicates(files.flatMap((file) => file.features))
  const models = files.flatMap((file) => file.models)
  // A centre with no width only says where a model stands.
  const chosen = placement.local && !options.bbox && !options.width ? undefined : district

  let box = chosen
  const extracts: OsmData[] = []
  for (const { path, format } of inputs.filter(isOsm)) {
    onProgress(`Reading ${path}`)
    // An extract beside other data fills in the streets around it.
    box ??= extentOf({ features, models })
    const file = await (format === 'pbf' ? openPbf : openOsmXml)(path)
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
    box: box ?? boxAroundAll(extracts),
    isUnplaced: placement.isMadeUp,
  }
}

function readFile(input: Input, options: VectorOptions & GltfOptions): Promise<ModelContents> {
  switch (input.format) {
    case 'cityjson':
      return readCityJson(input.path, options)
    case 'cityjsonseq':
      return readCityJsonSeq(input.path, options)
    case 'gltf':
      return readGltf(input.path, options)
    default:
      return readVectorCity(input, options)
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
