// The libraries for shapefiles leave out multipatches, which is how ArcGIS stores 3D buildings.
import type { Geometry, Position } from 'geojson'
import { companionOf, companionText, cutShort, damaged, readWhole } from '@/lib/city/read/files'
import type { CityFeature, Report } from '@/lib/city/source'
import { times } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { nestRings, ringArea } from '@/lib/geometry/polygon'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import type { RawLayer } from './layer'

const FILE_CODE = 9994
const HEADER_BYTES = 100
/** The last digit of a shape's type. The types from 11 to 18 have heights, as multipatches do. */
const SHAPE = { point: 1, line: 3, polygon: 5, multipoint: 8 }
const MULTIPATCH = 31
const PATCH = { strip: 0, fan: 1, hole: 3 }

export async function readShapefile(path: string, { warnings }: Report): Promise<RawLayer> {
  const geometries = await readWhole(path)
    .then((bytes) => parseShapes(bytes, path))
    .catch(damaged(path, 'as a shapefile'))
  const table = await companionOf(path, '.dbf')
  if (!table) warnings.push(`${path} has no .dbf file beside it, so its shapes have no attributes.`)
  const rows = table
    ? parseDbf(await readWhole(table), table, await companionText(path, '.cpg'))
    : []

  const features = geometries.flatMap((geometry, at): CityFeature[] =>
    rows[at] === null ? [] : [{ type: 'Feature', geometry, properties: rows[at] ?? {} }],
  )
  return { features, crs: await companionText(path, '.prj') }
}

function parseShapes(bytes: Buffer, path: string): (Geometry | null)[] {
  if (bytes.length < HEADER_BYTES) throw cutShort(path)
  if (bytes.readInt32BE(0) !== FILE_CODE) throw new UserError(`${path} is not a shapefile.`)
  // Lengths are counted in pairs of bytes.
  const end = bytes.readUInt32BE(24) * 2
  if (end > bytes.length) throw cutShort(path)

  const shapes = []
  for (let at = HEADER_BYTES; at < end;) {
    const next = at + 8 + bytes.readUInt32BE(at + 4) * 2
    shapes.push(parseShape(bytes.subarray(at + 8, next)))
    at = next
  }
  return shapes
}

function parseShape(record: Buffer): Geometry | null {
  const type = record.readInt32LE(0)
  if (type === 0) return null
  const pair = (at: number): PlanePoint => [record.readDoubleLE(at), record.readDoubleLE(at + 8)]
  const count = (at: number): number => Math.min(record.readUInt32LE(at), record.length)
  const kind = type === MULTIPATCH ? type : type % 10
  if (kind === SHAPE.point) return { type: 'Point', coordinates: pair(4) }
  if (kind === SHAPE.multipoint) {
    return { type: 'MultiPoint', coordinates: times(count(36), (index) => pair(40 + index * 16)) }
  }

  const [partCount, pointCount] = [count(36), count(40)]
  const integers = (at: number): number[] =>
    times(partCount, (index) => record.readInt32LE(at + index * 4))
  const pointsAt = 44 + partCount * (type === MULTIPATCH ? 8 : 4)
  const heightsAt = pointsAt + pointCount * 16 + 16
  const hasHeights = type === MULTIPATCH || (type > 10 && type < 20)
  const points = times(pointCount, (index): Position => {
    const place = pair(pointsAt + index * 16)
    return hasHeights ? [...place, record.readDoubleLE(heightsAt + index * 8)] : place
  })
  const parts = integers(44).map((start, index, starts) => points.slice(start, starts[index + 1]))

  if (kind === SHAPE.line) return { type: 'MultiLineString', coordinates: parts }
  if (kind === SHAPE.polygon) return { type: 'MultiPolygon', coordinates: polygonsOf(parts) }
  if (kind !== MULTIPATCH) throw new Error(`it has a shape of the unknown type ${type}`)
  return { type: 'MultiPolygon', coordinates: facesOf(parts, integers(44 + partCount * 4)) }
}

/** Outlines run clockwise and holes the other way, in any order. */
export function polygonsOf(parts: Position[][]): Position[][][] {
  const rings = parts as PlanePoint[][]
  const isHole = (ring: PlanePoint[]): boolean => ringArea(ring) > 0
  const { polygons, strays } = nestRings(
    rings.filter((ring) => !isHole(ring)),
    rings.filter(isHole),
  )
  return [...polygons, ...strays.map((ring) => [ring])]
}

function facesOf(parts: Position[][], kinds: number[]): Position[][][] {
  const faces: Position[][][] = []
  const add = (...corners: (Position | undefined)[]): void =>
    void faces.push([corners.map((corner) => [...(corner ?? [])])])

  parts.forEach((part, index) => {
    const kind = kinds[index]
    if (kind === PATCH.hole) faces.at(-1)?.push(part)
    else if (kind !== PATCH.strip && kind !== PATCH.fan) faces.push([part])
    else {
      for (let last = 2; last < part.length; last++) {
        if (kind === PATCH.fan) add(part[0], part[last - 1], part[last])
        else if (last % 2 === 0) add(part[last - 2], part[last - 1], part[last])
        else add(part[last - 1], part[last - 2], part[last])
      }
    }
  })
  return faces
}

type DbfRecord = Record<string, string | number | null>

const BLOCK = 32
const END_OF_FIELDS = 0x0d
const DELETED = 0x2a

/** A shapefile's table, with `null` for each deleted row. `codePage` is the text of its .cpg. */
function parseDbf(bytes: Buffer, path: string, codePage?: string): (DbfRecord | null)[] {
  if (bytes.length < BLOCK) throw cutShort(path)
  const count = bytes.readUInt32LE(4)
  const [firstAt, rowBytes] = [bytes.readUInt16LE(8), Math.max(1, bytes.readUInt16LE(10))]
  if (firstAt + count * rowBytes > bytes.length) throw cutShort(path)

  const decode = decoderFor(codePage)
  const text = (at: number, length: number): string => {
    const field = bytes.subarray(at, at + length)
    return decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).trim()
  }

  const fields: { name: string; isNumber: boolean; offset: number; length: number }[] = []
  for (
    let at = BLOCK, offset = 1;
    at + BLOCK < firstAt && bytes[at] !== END_OF_FIELDS;
    at += BLOCK
  ) {
    const length = bytes.readUInt8(at + 16)
    fields.push({ name: text(at, 11), isNumber: /[NF]/.test(text(at + 11, 1)), offset, length })
    offset += length
  }

  return times(count, (index) => {
    const at = firstAt + index * rowBytes
    if (bytes[at] === DELETED) return null
    return Object.fromEntries(
      fields.map(({ name, isNumber, offset, length }) => {
        const value = text(at + offset, length)
        const number = Number.parseFloat(value.replace(',', '.'))
        return [name, isNumber ? (Number.isFinite(number) ? number : null) : value || null]
      }),
    )
  })
}

/** A .cpg may say "UTF-8", "1252", "ANSI 1252" or "88591". */
function decoderFor(codePage = ''): (bytes: Uint8Array) => string {
  const label = codePage.replace(/^\D*(125\d)$/, 'windows-$1').replace(/^8859-?/, 'iso-8859-')
  try {
    const decoder = new TextDecoder(label)
    return (bytes) => decoder.decode(bytes)
  } catch {
    return decodeText
  }
}
