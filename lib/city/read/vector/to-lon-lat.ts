import { positionsIn } from '@/lib/city/model/shapes'
import { LON_LAT, parseCrs, type Crs } from '@/lib/city/read/crs'
import { locate, type AxisClues } from '@/lib/city/read/locate'
import type { CityFeature, Report } from '@/lib/city/source'
import { boxAround } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import type { RawLayer } from './layer'

interface Vectors {
  /** In WGS 84. Any third coordinate is in metres. */
  features: CityFeature[]
  /** What they were in. */
  crs: Crs
}

/** Moves a file's features to longitude and latitude. `given` overrules the file's own system. */
export function toLonLat(
  { features, crs: declared, order }: RawLayer,
  name: string,
  given: Crs | undefined,
  report: Report,
  axes?: AxisClues,
): Vectors {
  const extent = boxAround(positionsOf(features))
  if (extent.minX > extent.maxX) return { features, crs: LON_LAT }

  const stated = given ?? (declared === undefined ? undefined : parseCrs(declared, name))
  const crs = locate({ name, extent, crs: stated, axes: { ...axes, order } }, report)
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
