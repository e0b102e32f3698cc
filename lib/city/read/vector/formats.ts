import { JSON_EXTENSIONS, type FileFormat } from '@/lib/city/read/file-format'
import { OSM_JSON } from '@/lib/city/read/osm/formats'
import { readEsriJson } from './esri-json'
import { readFlatGeobuf } from './flatgeobuf'
import { readGeoJson } from './geojson'
import { readGeoPackage } from './geopackage'
import { readKml, readKmz } from './kml'
import type { LayerRequest, RawLayer } from './layer'
import { readOverpassJson } from './overpass-json'
import { readShapefile } from './shapefile'
import { readTopoJson } from './topojson'

export interface VectorFormat extends FileFormat {
  read: (path: string, request: LayerRequest) => Promise<RawLayer[]>
}

/** People save any JSON with shapes in it as .geojson. */
const ANY_JSON = [...JSON_EXTENSIONS, '.geojson']

export const GEOJSON: VectorFormat = {
  title: 'GeoJSON',
  extensions: ['.geojson', '.geojsonl', '.geojsons'],
  sharedExtensions: ANY_JSON,
  sign: /"type"\s*:\s*"Feature(Collection)?"/,
  read: async (path, { report }) => [await readGeoJson(path, report)],
}

export const VECTOR_FORMATS: VectorFormat[] = [
  GEOJSON,
  {
    title: 'shapefile',
    extensions: ['.shp'],
    read: async (path, { report }) => [await readShapefile(path, report)],
  },
  {
    title: 'GeoPackage',
    extensions: ['.gpkg'],
    firstBytes: /^SQLite format 3.{53}GP/s,
    read: readGeoPackage,
  },
  { title: 'FlatGeobuf', extensions: ['.fgb'], firstBytes: /^fgb.fgb/s, read: readFlatGeobuf },
  {
    title: 'KML',
    extensions: ['.kml'],
    sharedExtensions: ['.xml'],
    sign: /<(\w+:)?kml[\s>]/,
    read: readKml,
  },
  { title: 'KML', extensions: ['.kmz'], firstBytes: /^PK.{28}doc\.kml/s, read: readKmz },
  {
    title: 'TopoJSON',
    extensions: ['.topojson'],
    sharedExtensions: ANY_JSON,
    sign: /"type"\s*:\s*"Topology"/,
    read: readTopoJson,
  },
  {
    title: 'Esri JSON',
    extensions: ['.esrijson'],
    sharedExtensions: ANY_JSON,
    sign: /"esriGeometry\w+"|"geometry"\s*:\s*\{\s*"(rings|paths|spatialReference)"/,
    read: readEsriJson,
  },
]

/** A city reads this as an extract, so it is not in the table. */
export const OVERPASS_FEATURES: VectorFormat = { ...OSM_JSON, read: readOverpassJson }
