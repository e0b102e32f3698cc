import { boxAround, type Box } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import type { CityData, Triangles } from '@/lib/city/source'
import { isDrawn } from './kinds'
import { positionsIn } from './shapes'
import { readTags } from './tags'

/** The longitudes and latitudes of all that Kupol would draw, if there is anything. */
export function extentOf({ features, models = [], background = [] }: CityData): Box | undefined {
  function* positions(): Generator<Point> {
    for (const { properties, geometry } of [...features, ...background]) {
      if (isDrawn(readTags(properties))) yield* positionsIn(geometry)
    }
    for (const { parts } of models) yield* cornersIn(parts)
  }
  const box = boxAround(positions())
  return box.minX <= box.maxX ? box : undefined
}

export function* cornersIn(parts: readonly Triangles[]): Generator<Point> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += 3) yield [part[at] ?? 0, part[at + 1] ?? 0]
  }
}
