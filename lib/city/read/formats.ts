import { extname } from 'node:path'
import { lookUp } from '@/lib/city/model/tags'
import { UserError } from '@/lib/protocol/problem'
import { readEnds, readPart } from './files'

export type Format =
  'geojson' | 'shapefile' | 'cityjson' | 'cityjsonseq' | 'gltf' | 'osm' | 'pbf' | 'zip'

const BY_EXTENSION: Record<string, Format> = {
  '.geojson': 'geojson',
  '.geojsonl': 'geojson',
  '.geojsons': 'geojson',
  '.shp': 'shapefile',
  '.cityjson': 'cityjson',
  '.gltf': 'gltf',
  '.glb': 'gltf',
  '.osm': 'osm',
  '.pbf': 'pbf',
  '.zip': 'zip',
}
/** These may hold anything, so their contents decide. */
const OPEN_EXTENSIONS = ['.json', '.jsonl', '.ndjson']
const SIGNS: [RegExp, Format][] = [
  [/"CityJSONFeature"/, 'cityjsonseq'],
  [/"CityJSON"|"CityObjects"/, 'cityjson'],
  [/"Feature(Collection)?"/, 'geojson'],
  [/<osm[\s>]/, 'osm'],
]
const ENDS_BYTES = 2 ** 20

const WITH_OGR = 'Convert it with QGIS, or with: ogr2ogr -t_srs EPSG:4326 out.geojson FILE'
const REMEDIES: [RegExp, string][] = [
  [/\.(gz|bz2|xz|7z|rar|tar)$/i, 'Unpack it first.'],
  [/\.(gpkg|kml|kmz|dxf|dwg|fgb|gdb|tab|mif|parquet|sqlite)$/i, WITH_OGR],
  [/\.(gml|xml)$/i, 'If it is CityGML, convert it to CityJSON with citygml-tools.'],
  [/\.(obj|fbx|dae|skp|3ds|ifc|stl|blend)$/i, 'Export it as glTF.'],
  [/\.(dbf|shx|prj|cpg)$/i, 'Give the .shp file beside it.'],
]

/** The format of a file that was found in a folder, if it is city data at all. */
export async function formatFound(path: string): Promise<Format | undefined> {
  const extension = extname(path).toLowerCase()
  return OPEN_EXTENSIONS.includes(extension) ? sniff(path) : lookUp(BY_EXTENSION, extension)
}

/** The format of a file that the user named, whose extension may be missing or unusual. */
export async function formatNamed(path: string): Promise<Format> {
  const format = (await formatFound(path)) ?? (await sniff(path))
  if (format) return format
  if ((await readPart(path, 0, 1)).length === 0) throw new UserError(`${path} is empty.`)
  throw new UserError(
    `${path} is not GeoJSON, a shapefile, OpenStreetMap XML or PBF, CityJSON or glTF. ${remedyFor(path)}`.trim(),
  )
}

export function remedyFor(path: string): string {
  return REMEDIES.find(([pattern]) => pattern.test(path))?.[1] ?? ''
}

async function sniff(path: string): Promise<Format | undefined> {
  const start = (await readPart(path, 0, 16)).toString('latin1')
  if (start.includes('OSMHeader')) return 'pbf'
  if (start.startsWith('glTF')) return 'gltf'
  const text = (await readEnds(path, ENDS_BYTES)).join()
  return /^\W*[{[/<]/.test(text) ? SIGNS.find(([sign]) => sign.test(text))?.[1] : undefined
}
