import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Crs } from '@/lib/city/read/crs'
import type { Input } from '@/lib/city/read/file-format'
import type { Scratch } from '@/lib/city/read/scratch'
import type { CityData, OnProgress, Report, Triangles } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'
import { readElevation } from './elevation/read-elevation'
import { DEFAULT_TERRAIN_URL } from './elevation/terrain-tiles'
import type { RasterFormat } from './formats'
import { readPhoto } from './photo'
import { nameAll } from './place-rasters'
import { readPopulation } from './population/read-population'

const NOWHERE = 'the city does not know where on Earth it is. Say where with --crs or --centre.'

export interface RasterOptions {
  /** Leaves the terrain out. */
  flat?: boolean
  exaggerate?: number
  /** Where terrain tiles are downloaded from, with {z}, {x} and {y} in it. */
  terrainUrl?: string
  /** The unit of the elevation files' heights. */
  terrainUnit?: 'm' | 'ft'
  /** Files, folders or zip files with an orthophoto. */
  photo?: string[]
  /** A file, a folder or a zip file with a population grid. */
  population?: string
  /** The field of a vector grid that has the residents. */
  populationField?: string
}

export interface RasterOrder {
  inputs: Input<RasterFormat>[]
  /** The ground that came with the 3D models. */
  relief: Triangles[]
  frame: MapFrame
  /** The frame's position on Earth is made up. */
  isUnplaced: boolean
  options: RasterOptions
  /** The system that the user named. */
  crs: Crs | undefined
  /** The systems that the city's other files are in. */
  systems?: Crs[]
  /** The streets were downloaded from the default server. */
  isDefaultDownload: boolean
  scratch: Scratch
  report: Report
  onProgress: OnProgress
}

export interface RasterContents extends Pick<
  CityData,
  'elevation' | 'exaggeration' | 'photo' | 'population'
> {
  /** What to add to the city's credit. */
  credits?: string[]
}

/** Reads what lies on or under a map: its elevation, its photo and its residents. */
export async function readRasters(order: RasterOrder): Promise<RasterContents> {
  const { inputs, options, report } = order
  const ground = await readGround(order)
  if (options.flat && inputs.length > 0)
    report.warnings.push(`Skipped ${nameAll(inputs)}, because of --flat.`)
  if (options.exaggerate && !ground.elevation)
    report.warnings.push('There is no terrain for --exaggerate to stretch.')
  if (order.isUnplaced && (options.photo ?? options.population)) {
    throw new UserError(
      `Cannot place ${options.photo ? 'the photo' : 'the residents'}, since ${NOWHERE}`,
      { needs: 'crs' },
    )
  }
  const photo = options.photo?.length ? await readPhoto(options.photo, order) : undefined
  const population = options.population
    ? await readPopulation(options.population, { ...order, field: options.populationField })
    : undefined
  return { ...ground, exaggeration: options.exaggerate, photo, population }
}

async function readGround(order: RasterOrder): Promise<RasterContents> {
  const { inputs, isUnplaced, isDefaultDownload, options, report } = order
  if (options.flat) return {}
  const terrainUrl = options.terrainUrl ?? (isDefaultDownload ? DEFAULT_TERRAIN_URL : undefined)
  if (!isUnplaced) return readElevation({ ...order, terrainUrl, terrainUnit: options.terrainUnit })
  if (inputs.length > 0 || terrainUrl) {
    report.warnings.push(`Skipped ${nameAll(inputs) || 'the terrain tiles'}, since ${NOWHERE}`)
  }
  return readElevation({ ...order, inputs: [] })
}
