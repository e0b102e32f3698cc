import { positionsIn } from '@/lib/city/model/shapes'
import { LON_LAT, parseCrs, type Crs } from '@/lib/city/read/crs'
import { locate } from '@/lib/city/read/locate'
import type { CityFeature, Report } from '@/lib/city/source'
import { boxAround } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'

/** Features with the coordinates and the properties that their file has. */
export interface RawFeatures {
  features: CityFeature[]
  /** The coordinate system, as the file names it. */
  crs?: string
  credit?: string
}

interface Vectors {
  /** In WGS 84. Any third coordinate is in metres. */
  features: CityFeature[]
  /** What they were in. */
  crs: Crs
}

/** Moves a file's features to longitude and latitude. `given` overrules the file's own system. */
export function toLonLat(
  { features, crs: declared }: RawFeatures,
  name: string,
  given: Crs | undefined,
  report: Report,
): Vectors {
  const extent = boxAround(positionsOf(features))
  if (extent.minX > extent.maxX) return { features, crs: LON_LAT }

  const stated = given ?? (declared === undefined ? undefined : parseCrs(declared, name))
  const crs = locate({ name, extent, crs: stated }, report)
  if (crs === LON_LAT) return { features, crs }

  // In place, because a second copy of a large file would not fit.
  for (const position of positionsOf(features) as Iterable<number[]>) {
    const [x = 0, y = 0, ...height] = position
    position.splice(
      0,
      Infinity,
      ...crs.toLonLat([x, y]),
      ...height.map((z) => z * (crs.unitM ?? 1)),
    )
  }
  return { features, crs }
}

export function* positionsOf(features: readonly CityFeature[]): Generator<PlanePoint> {
  for (const { geometry } of features) yield* positionsIn(geometry)
}
