import type { CityFeature } from '@/lib/city/source'

/** Features with the coordinates and the properties that their file has. */
export interface RawFeatures {
  features: CityFeature[]
  /** The coordinate system, as the file names it. */
  crs?: string
  credit?: string
}
