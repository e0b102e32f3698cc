// Writes a map as a GeoTIFF of 32-bit floats, which any GIS opens in the right place.
import { promisify } from 'node:util'
import { deflate } from 'node:zlib'
import { boxOfFrame, metresPerDegree } from '@/lib/city/model/map-frame'
import type { Grid } from '@/lib/city/raster/grid'

type TiffType = 'ascii' | 'short' | 'long' | 'double'
type TiffField = [tag: number, type: TiffType, values: readonly number[]]

const TYPES = {
  ascii: { code: 2, Values: Uint8Array },
  short: { code: 3, Values: Uint16Array },
  long: { code: 4, Values: Uint32Array },
  double: { code: 12, Values: Float64Array },
}
const HEADER_BYTES = 8
const ENTRY_BYTES = 12
const [WGS_84, USER_DEFINED, METRE, TRANSVERSE_MERCATOR] = [4326, 32767, 9001, 1]
const DOUBLE_PARAMS = 34736

export async function encodeGeoTiff(grid: Grid): Promise<Buffer> {
  const strip = await promisify(deflate)(grid.values)
  const fields: TiffField[] = [
    [256, 'long', [grid.width]],
    [257, 'long', [grid.height]],
    [258, 'short', [32]], // Bits a sample
    [259, 'short', [8]], // Deflate
    [262, 'short', [1]], // Black is zero
    [273, 'long', [HEADER_BYTES]], // Where the one strip is
    [277, 'short', [1]], // Samples a pixel
    [278, 'long', [grid.height]], // Rows a strip
    [279, 'long', [strip.length]],
    [339, 'short', [3]], // Floating point
    ...(isTrueInMetres(grid) ? inMetres(grid) : inDegrees(grid)),
    [42113, 'ascii', [...Buffer.from('nan\0')]], // GDAL's value for no data
  ]

  const body = Buffer.concat([strip], strip.length + (strip.length % 2))
  const directory = Buffer.alloc(2 + fields.length * ENTRY_BYTES + 4)
  directory.writeUInt16LE(fields.length)
  const longValues: Buffer[] = []
  let end = HEADER_BYTES + body.length + directory.length
  fields.forEach(([tag, type, values], index) => {
    const at = 2 + index * ENTRY_BYTES
    const bytes = Buffer.from(new TYPES[type].Values(values).buffer)
    directory.writeUInt16LE(tag, at)
    directory.writeUInt16LE(TYPES[type].code, at + 2)
    directory.writeUInt32LE(values.length, at + 4)
    if (bytes.length <= 4) return void bytes.copy(directory, at + 8)
    directory.writeUInt32LE(end, at + 8)
    longValues.push(bytes)
    end += bytes.length
  })
  const header = Buffer.from('II*\0\0\0\0\0', 'latin1')
  header.writeUInt32LE(HEADER_BYTES + body.length, 4)
  return Buffer.concat([header, body, directory, ...longValues])
}

/**
 * The map is square in degrees, and a GIS would rather have metres. A transverse Mercator round its
 * middle gives those, as long as the meridians close in by less than half a cell.
 */
function isTrueInMetres({ frame, cellM }: Grid): boolean {
  const [atMiddle] = metresPerDegree(frame.latitude)
  const [atEdge] = metresPerDegree(boxOfFrame(frame).maxZ)
  return Math.abs(atEdge / atMiddle - 1) * frame.widthM < cellM
}

function inMetres({ frame, cellM }: Grid): TiffField[] {
  const { longitude, latitude, widthM, heightM } = frame
  const keys: GeoKey[] = [
    [1024, 1], // Projected
    [1025, 1], // A pixel is an area
    [2048, WGS_84],
    [3072, USER_DEFINED],
    [3074, USER_DEFINED],
    [3075, TRANSVERSE_MERCATOR],
    [3076, METRE],
  ]
  // The origin's longitude and latitude, the false easting and northing, and the scale.
  const parameters = [3080, 3081, 3082, 3083, 3092].map((key, at): GeoKey => [
    key,
    at,
    DOUBLE_PARAMS,
  ])
  return [
    ...placed([cellM, cellM], [-widthM / 2, heightM / 2], [...keys, ...parameters]),
    [DOUBLE_PARAMS, 'double', [longitude, latitude, 0, 0, 1]],
  ]
}

function inDegrees({ frame, width, height }: Grid): TiffField[] {
  const { minX, minZ, maxX, maxZ } = boxOfFrame(frame)
  const keys: GeoKey[] = [
    [1024, 2], // Geographic
    [1025, 1],
    [2048, WGS_84],
  ]
  return placed([(maxX - minX) / width, (maxZ - minZ) / height], [minX, maxZ], keys)
}

/** With a tag, the value is a place among that tag's values. */
type GeoKey = [key: number, value: number, tag?: number]

function placed(cell: number[], northWest: number[], keys: readonly GeoKey[]): TiffField[] {
  const directory = keys.flatMap(([key, value, tag = 0]) => [key, tag, 1, value])
  return [
    [33550, 'double', [...cell, 0]],
    [33922, 'double', [0, 0, 0, ...northWest, 0]],
    [34735, 'short', [1, 1, 0, keys.length, ...directory]],
  ]
}
