import { createReadStream } from 'node:fs'
import { Readable } from 'node:stream'
import type { Feature as StoredFeature, Geometry as StoredShape, HeaderMeta } from 'flatgeobuf'
import { calcTreeSize } from 'flatgeobuf/lib/mjs/packedrtree.js'
import { cutShort, damaged, readPart, sizeOf } from '@/lib/city/read/files'
import type { CityFeature } from '@/lib/city/source'
import type { BoundingBox } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { FeatureBudget, InvalidFeatures, type LayerRequest, type RawLayer } from './layer'
import {
  CornerCount,
  DEEPEST_NESTING,
  positionOf,
  SHAPE_TYPE,
  toGeometry,
  type SimpleShape,
} from './simple-features'

const MAGIC_BYTES = 8
/** These keep their rings or lines in one list of points, with the place where each ends. */
const RINGED = [SHAPE_TYPE.polygon, SHAPE_TYPE.triangle, SHAPE_TYPE.multiLine, SHAPE_TYPE.tin]

/** The file is streamed, so a district can be cut from any size. */
export async function readFlatGeobuf(path: string, request: LayerRequest): Promise<RawLayer[]> {
  const { deserialize, parseProperties } = await import('flatgeobuf/generic')
  const [size, start] = [await sizeOf(path), await readPart(path, 0, MAGIC_BYTES + 4)]
  if (size === 0) throw new UserError(`${path} is empty.`)
  if (start.toString('latin1', 0, 3) !== 'fgb') throw new UserError(`${path} is not FlatGeobuf.`)
  if (start.length < MAGIC_BYTES + 4) throw cutShort(path)

  let used = 0
  /** The library fills what a file lacks with zeros. */
  function use(bytes: number): void {
    if ((used += bytes) > size) throw cutShort(path)
  }
  use(start.length + start.readUInt32LE(MAGIC_BYTES))

  const layer: RawLayer = { features: [] }
  const [budget, invalid] = [new FeatureBudget(path, true), new InvalidFeatures(path)]
  let box: BoundingBox | undefined
  let missing = 0

  function headerMetaFn({ crs, featuresCount: count, indexNodeSize }: HeaderMeta): void {
    if (indexNodeSize > 0 && count > 0) use(calcTreeSize(count, indexNodeSize))
    layer.crs =
      crs?.code && /^(epsg|esri)$/i.test(crs.org ?? 'epsg')
        ? `EPSG:${crs.code}`
        : (crs?.wkt ?? undefined)
    // A file that was written as a stream does not state its count.
    box = request.boxFor({ crs: layer.crs, count: count || Infinity })
    missing = count
  }

  function fromFeature(_: number, stored: StoredFeature, header: HeaderMeta): object {
    missing--
    use(stored.bb?.capacity() ?? 0)
    const feature = invalid.attempt((): CityFeature => {
      const shape = stored.geometry()
      const geometry = shape && toGeometry(shapeOf(shape, header.geometryType, new CornerCount()))
      return { type: 'Feature', geometry, properties: parseProperties(stored, header.columns) }
    })
    if (feature && budget.admits(feature, box)) layer.features.push(feature)
    return {}
  }

  const file = createReadStream(path)
  async function read(): Promise<void> {
    const features = deserialize(Readable.toWeb(file) as ReadableStream, {
      fromFeature,
      headerMetaFn,
    })
    while (!(await features.next()).done);
  }
  await read()
    .catch((error: unknown) => {
      if (file.readableEnded && !(error instanceof UserError)) throw cutShort(path)
      damaged(path, 'FlatGeobuf')(error)
    })
    .finally(() => file.destroy())
  if (missing > 0) throw cutShort(path)
  invalid.tell(request.report)
  return [layer]
}

/** The library's own conversion has no curves or surfaces. */
function shapeOf(stored: StoredShape, given: number, corners: CornerCount, depth = 0): SimpleShape {
  if (depth > DEEPEST_NESTING) throw new Error('its shape is nested too deeply')
  const type = given || stored.type()
  corners.add(stored.xyLength() / 2 + stored.partsLength() + stored.endsLength(), type)
  const parts = times(stored.partsLength(), (index) => stored.parts(index)).flatMap((part) =>
    part
      ? shapeOf(part, type === SHAPE_TYPE.multiPolygon ? SHAPE_TYPE.polygon : 0, corners, depth + 1)
      : [],
  )
  const [xy, z] = [stored.xyArray() ?? [], stored.zArray()]
  const points = times(xy.length >> 1, (index) =>
    positionOf(xy[2 * index], xy[2 * index + 1], z?.[index]),
  )
  if (!RINGED.includes(type) || points.length === 0) return { type, points, parts }

  const ends = stored.endsLength() > 0 ? [...(stored.endsArray() ?? [])] : [points.length]
  const lines = ends.map((end, index): SimpleShape => {
    const start = ends[index - 1] ?? 0
    if (end < start) throw new Error('its rings are out of order')
    return { type: SHAPE_TYPE.line, points: points.slice(start, end), parts: [] }
  })
  const triangleOf = (ring: SimpleShape): SimpleShape => ({
    type: SHAPE_TYPE.triangle,
    points: [],
    parts: [ring],
  })
  return { type, points: [], parts: type === SHAPE_TYPE.tin ? lines.map(triangleOf) : lines }
}
