import type { FileFormat } from '@/lib/city/read/file-format'
import type { OsmFile } from './elements'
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

export const OSM_FORMATS: OsmFormat[] = [
  OSM_XML,
  { title: 'OpenStreetMap', extensions: ['.pbf'], firstBytes: /^.{0,7}OSMHeader/s, open: openPbf },
]
