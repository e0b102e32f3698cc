import type { Feature, Geometry } from 'geojson'
import type { BoundingBox } from './geometry/box'

/** A GeoJSON feature in WGS 84 whose properties are OpenStreetMap tags. */
export type CityFeature = Feature<Geometry | null, Record<string, unknown> | null>

/** Nine numbers a triangle: the longitude, latitude and height in metres of each corner. */
export type Triangles = Float64Array

/** Something from a 3D model. Its OpenStreetMap tags say whether it is a building or ground. */
export interface ModelObject {
  tags: Record<string, string>
  /** The lowest point of them all is the object's ground level. */
  parts: Triangles[]
}

/** What a city is made from. */
export interface CityData {
  features: readonly CityFeature[]
  /** Their buildings replace those among the features that they overlap. */
  models?: readonly ModelObject[]
  /** Features whose buildings give way to all others. */
  background?: readonly CityFeature[]
  /** Longitudes (x) and latitudes (z) to cut the map to. Without it, the map holds all the data. */
  box?: BoundingBox
}

/** What every file format is read into. */
export interface CitySource extends CityData, Partial<Report> {
  title: string
  credit: string
  /** The data does not say where on Earth it is, so its position is made up. */
  isUnplaced?: boolean
}

/** What an import tells its user, in whole sentences. */
export interface Report {
  read: string[]
  /** What was guessed or skipped, and what is missing. */
  warnings: string[]
}

export type OnProgress = (step: string) => void
