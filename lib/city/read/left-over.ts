// What becomes of the files that are not read.
import { basename, dirname, extname, resolve } from 'node:path'
import { counted } from '@/lib/city/wording'
import { addTo } from '@/lib/geometry/lists'
import { COMPANION } from './unpack'

const MOST_NAMED = 12
/** Notes, styles, pictures, and the parts of files that are named themselves. */
const NOT_DATA = new RegExp(
  '\\.(txt|md|pdf|html?|docx?|rtf|url|ini|log|md5|sha\\d*|xsd|xslt?|gfs|qml|qmd|qlr|qgs|qgz|sld|lyrx?|' +
    'mxd|aprx|png|jpe?g|gif|webp|ktx2|svg|bin|mtl|lock|gpkg-\\w+)$|thumbs\\.db$|meta(data)?[^/\\\\]*\\.(xml|json)$|' +
    '[/\\\\](readme|licen[cs]e|source|copying)$|[/\\\\]codelists[/\\\\]',
  'i',
)

/** A GeoPackage holds any number of layers, where a GeoJSON file holds one. */
const WITH_OGR = 'Save it as a GeoPackage with QGIS, or with: ogr2ogr -f GPKG out.gpkg FILE'
const REMEDIES: [RegExp, string][] = [
  [/\.(bz2|xz|zst|7z|rar|tar|tgz|gz|zip)$/i, 'Unpack it first.'],
  [/\.(dxf|gdb|tab|mif|sqlite|gpx|gml|dgn)$/i, WITH_OGR],
  [/\.dwg$/i, 'Save it as DXF in a CAD program, and that as a GeoPackage with QGIS.'],
  [/\.(geo)?parquet$/i, 'Save it as a GeoPackage with QGIS. Overture also offers GeoJSON.'],
  [/\.(obj|fbx|dae|skp|3ds|ifc|stl|blend)$/i, 'Export it as glTF.'],
  [
    /\.(las|laz)$/i,
    'It is a point cloud. Use the elevation model that its publisher made from it.',
  ],
  [
    /\.(img|jp2|ecw|sid|dem|dt[012]|nc|vrt|bil|adf)$/i,
    'Save it as a GeoTIFF with QGIS, or with: gdal_translate FILE out.tif',
  ],
  [/\.(csv|tsv|xlsx)$/i, 'A table is shown on a city with: kupol dataset add FILE'],
  [/\.(dbf|shx|cpg)$/i, 'Give the .shp file beside it.'],
  [/\.(prj|tfw)$/i, 'Give the file that it describes.'],
]

export function remedyFor(path: string): string {
  return REMEDIES.find(([pattern]) => pattern.test(path))?.[1] ?? ''
}

/** The files that may hold data, and are no companions of another file. */
export function dataAmong(files: string[], all: string[]): string[] {
  const stemOf = (file: string): string =>
    `${resolve(dirname(file))}/${basename(file).split('.')[0]}`.toLowerCase()
  const stems = new Set(all.filter((file) => !COMPANION.test(file)).map(stemOf))
  const data = files.filter(
    (file) => !NOT_DATA.test(file) && !(COMPANION.test(file) && stems.has(stemOf(file))),
  )
  // A file geodatabase is a folder.
  return [...new Set(data.map((file) => file.replace(/(?<=\.gdb)[/\\][^/\\]+$/i, '')))]
}

/** "a, b and 3 more files". */
export function listFiles(files: string[]): string {
  const rest = files.length - MOST_NAMED
  return (
    files.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${counted(rest, 'more file')}` : '')
  )
}

/** A sentence or two for each kind of file that Kupol has no reader for. */
export function describeUnread(files: string[]): string[] {
  const byKind = new Map<string, string[]>()
  for (const file of files) addTo(byKind, remedyFor(file) || extname(file).toLowerCase(), file)
  return Array.from(byKind.values(), (kind) =>
    `Skipped ${listFiles(kind)}, which Kupol cannot read as a part of a city. ${remedyFor(kind[0] ?? '')}`.trim(),
  )
}
