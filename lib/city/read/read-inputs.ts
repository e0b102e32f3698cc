import { resolve } from 'node:path'
import { extentOf } from '@/lib/city/model/drawn-features'
import { boxOfFrame, fitsOnMap, frameAround } from '@/lib/city/model/map-frame'
import type { CitySource, OnProgress, Report, Triangles } from '@/lib/city/source'
import { boxAround, cornersOf, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import { findCredit } from './credit'
import type { Crs } from './crs'
import { districtOf, type DistrictOptions } from './district'
import type { Input } from './file-format'
import { sizeOf } from './files'
import { inputsOf } from './formats'
import type { AxisClues } from './locate'
import { MODEL_FORMATS } from './models/formats'
import type { GltfOptions } from './models/gltf'
import type { ModelContents } from './models/model-contents'
import { ModelPlacement } from './models/placement'
import type { OsmFile } from './osm/elements'
import { OSM_FORMATS } from './osm/formats'
import { readOsm, type OsmData } from './osm/read-osm'
import { RASTER_FORMATS } from './rasters/formats'
import { withoutRepeats } from './repeats'
import { GEOJSON, VECTOR_FORMATS } from './vector/formats'
import type { HeightOptions } from './vector/heights'
import { NoShapes } from './vector/layer'
import { readVectorCity } from './vector/read-vector-city'
import { isSameName, noSuchLayer, readVectors } from './vector/read-vectors'

/** A larger extract is not worth a pass of its own to learn where it lies. */
const LARGEST_SAMPLED_EXTRACT = 16 * 2 ** 20

export interface InputOptions
  extends DistrictOptions, HeightOptions, Pick<GltfOptions, 'up' | 'scale'> {
  credit?: string
  /** The files have their two coordinates the other way round. */
  swapAxes?: boolean
  /** The layers to read, of files that have several. */
  layer?: string[]
}

interface InputContents extends Omit<CitySource, 'title'> {
  relief: Triangles[]
  /** What the files' coordinates were in. */
  systems: Crs[]
}

/** Reads the features and the models. Files whose place is surest come first, to settle the others' axes. */
export async function readInputs(
  inputs: Input[],
  options: InputOptions & { crs: Crs | undefined },
  report: Report,
  onProgress: OnProgress,
): Promise<InputContents> {
  const district = districtOf(options)
  const isAlone = inputs.length - inputsOf(RASTER_FORMATS, inputs).length === 1
  const osmFiles: OsmFile[] = []
  for (const { path, format } of inputsOf(OSM_FORMATS, inputs)) {
    onProgress(`Reading ${path}`)
    osmFiles.push(await format.open(path))
  }

  const axes: AxisClues = { swap: options.swapAxes, near: district }
  if (osmFiles[0] && osmFiles.length < inputs.length) axes.near ??= await whereIs(osmFiles[0])
  const placement = new ModelPlacement(options.crs, district && middleOf(district), report, axes)
  const shared = {
    ...options,
    placement,
    report,
    axes,
    isAlone,
    box: district && boxOfFrame(frameAround(district)),
  }

  const files: ModelContents[] = []
  const systems: Crs[] = []
  const layerNames = new Set<string>()
  const vectors = sortedBy(inputsOf(VECTOR_FORMATS, inputs), ({ format }) =>
    Number(format === GEOJSON),
  )
  for (const input of vectors) {
    onProgress(`Reading ${input.path}`)
    const layers = await readVectors(input, shared, report).catch((error: unknown) => {
      if (!(error instanceof NoShapes) || input.isNamed || isAlone) throw error
      report.warnings.push(`Skipped a file: ${error.message}`)
      return []
    })
    for (const name of layers[0]?.siblings ?? []) layerNames.add(name)
    systems.push(...layers.map(({ crs }) => crs))
    files.push(...readVectorCity(layers, shared, report))
    if (!isAlone) axes.near ??= extentOf(merged(files))
  }
  const unknown = options.layer?.filter(
    (wanted) => ![...layerNames].some((name) => isSameName(name, wanted)),
  )
  if (unknown?.length) throw noSuchLayer('the files', unknown, [...layerNames])
  for (const { path, format } of inputsOf(MODEL_FORMATS, inputs)) {
    onProgress(`Reading ${path}`)
    files.push(await format.read(path, shared))
    if (!isAlone && !placement.local) axes.near ??= extentOf(merged(files))
  }

  const { models, features } = withoutRepeats(files, report)
  const isApart = (): boolean => {
    const extent = systems.length + placement.systems.length > 0 && extentOf({ features, models })
    return osmFiles.length > 0 || (!!extent && !fitsOnMap(extent))
  }
  if (placement.firstUnplaced && isApart()) {
    throw new UserError(
      `${placement.firstUnplaced} declares no coordinate system, so it cannot be placed beside the other files. ` +
        'Name the system with --crs, or give the longitude and latitude of its middle with --centre.',
      { needs: 'crs' },
    )
  }
  // A centre with no width only says where a model stands.
  let box = placement.local && !options.bbox && !options.width ? undefined : district
  const extracts: OsmData[] = []
  for (const file of osmFiles) {
    // An extract beside other data fills in the streets around it.
    box ??= extentOf({ features, models })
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
    credit: credit ?? '',
    features,
    models,
    background,
    relief: files.flatMap((file) => file.relief ?? []),
    systems: [...systems, ...placement.systems],
    box: box ?? boxAroundAll(extracts),
    isUnplaced: placement.isMadeUp,
  }
}

function merged(files: ModelContents[]): Pick<ModelContents, 'features' | 'models'> {
  return {
    features: files.flatMap((file) => file.features),
    models: files.flatMap((file) => file.models),
  }
}

async function whereIs(file: OsmFile): Promise<BoundingBox | undefined> {
  if (file.bounds || (await sizeOf(file.path)) > LARGEST_SAMPLED_EXTRACT) return file.bounds
  const places: PlanePoint[] = []
  await file.each('node', ({ longitude, latitude }) => void places.push([longitude, latitude]))
  return places.length > 0 ? boxAround(places) : undefined
}

function boxAroundAll(extracts: OsmData[]): BoundingBox | undefined {
  const corners = extracts.flatMap(({ box }) => (box ? cornersOf(box) : []))
  return corners.length > 0 ? boxAround(corners) : undefined
}
