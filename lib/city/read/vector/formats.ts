import { JSON_EXTENSIONS, type FileFormat } from '@/lib/city/read/file-format'
import type { Report } from '@/lib/city/source'
import { readGeoJson } from './geojson'
import { readShapefile } from './shapefile'
import type { RawFeatures } from './to-lon-lat'

export interface VectorFormat extends FileFormat {
  read: (path: string, report: Report) => Promise<RawFeatures>
}

export const GEOJSON: VectorFormat = {
  title: 'GeoJSON',
  extensions: ['.geojson', '.geojsonl', '.geojsons'],
  sharedExtensions: JSON_EXTENSIONS,
  sign: /"Feature(Collection)?"/,
  read: readGeoJson,
}

export const VECTOR_FORMATS: VectorFormat[] = [
  GEOJSON,
  { title: 'shapefile', extensions: ['.shp'], read: readShapefile },
]
