import type { Feature, Geometry } from 'geojson'
import type { BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import type { RgbaImage } from './raster/picture'

/** A GeoJSON feature in WGS 84 whose properties are OpenStreetMap tags. */
export type CityFeature = Feature<Geometry | null, Record<string, unknown> | null>

/** Nine numbers a triangle: the longitude, latitude and height in metres of each corner. */
export type Triangles = Float64Array

/** Something from a 3D model. Its OpenStreetMap tags say whether it is a building or ground. */
export interface ModelObject {
  /** The publisher's own. */
  id?: string
  tags: Record<string, string>
  /** The lowest point of them all is the object's ground level. */
  parts: Triangles[]
}

/** The height of the ground, from one elevation model or several. */
export interface Elevation {
  /** The cell size of the model that covers most of the map. */
  cellM: number
  /**
   * Metres above sea level at a longitude and latitude. It has no gaps on the map. Beyond the map it
   * is NaN where no model reaches.
   */
  heightAt(position: PlanePoint): number
}

/** A cell of a population grid, in longitudes and latitudes. */
export interface PopulationCell {
  outline: PlanePoint[]
  residents: number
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
  /** Without it, the city is flat. */
  elevation?: Elevation
  /** How many times taller the hills are drawn. */
  exaggeration?: number
  /** An orthophoto that covers exactly the map, and is clear where it has no data. */
  photo?: RgbaImage
  population?: readonly PopulationCell[]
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
