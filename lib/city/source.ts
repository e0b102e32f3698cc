import type { Feature, Geometry } from 'geojson'

/** A GeoJSON feature in WGS 84 whose properties are OpenStreetMap tags. */
export type CityFeature = Feature<Geometry | null, Record<string, unknown> | null>

/** What every file format is read into. */
export interface CitySource {
  title: string
  credit: string
  features: readonly CityFeature[]
  warnings?: string[]
}
