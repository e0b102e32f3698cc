import { JSON_EXTENSIONS, type FileFormat } from '@/lib/city/read/file-format'
import type { OsmFile } from './elements'
import { openOsmJson } from './json-file'
import { openPbf } from './pbf-file'
import { openOsmXml } from './xml-file'

export interface OsmFormat extends FileFormat {
  open: (path: string) => Promise<OsmFile>
}

export const OSM_XML: OsmFormat = {
  title: 'OpenStreetMap',
  extensions: ['.osm'],
  sharedExtensions: ['.xml'],
  sign: /<osm[\s>]/,
  open: openOsmXml,
}

export const OSM_JSON: OsmFormat = {
  title: 'Overpass JSON',
  extensions: [],
  sharedExtensions: [...JSON_EXTENSIONS, '.geojson'],
  sign: /"osm3s"|"elements"\s*:\s*\[\s*\{[^]{0,2000}?"type"\s*:\s*"(node|way|relation)"/,
  open: openOsmJson,
}

export const OSM_FORMATS: OsmFormat[] = [
  OSM_XML,
  OSM_JSON,
  { title: 'OpenStreetMap', extensions: ['.pbf'], firstBytes: /^.{0,7}OSMHeader/s, open: openPbf },
]
