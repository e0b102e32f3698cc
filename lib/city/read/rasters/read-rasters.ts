import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Crs } from '@/lib/city/read/crs'
import type { Input } from '@/lib/city/read/file-format'
import type { Scratch } from '@/lib/city/read/scratch'
import type { CityData, OnProgress, Report, Triangles } from '@/lib/city/source'
import type { RasterFormat } from './formats'

export interface RasterOptions {
  /** Leaves the terrain out. */
  flat?: boolean
  exaggerate?: number
  /** Where terrain tiles are downloaded from, with {z}, {x} and {y} in it. */
  terrainUrl?: string
  /** Files, folders or zip files with an orthophoto. */
  photo?: string[]
  /** A file, a folder or a zip file with a population grid. */
  population?: string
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
export function readRasters({ options }: RasterOrder): Promise<RasterContents> {
  return Promise.resolve({ exaggeration: options.exaggerate })
}
