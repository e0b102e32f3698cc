import { metresPerDegree } from '@/lib/city/model/map-frame'
import { applied, isOnEarth, toGeodetic, type Transform } from '@/lib/city/read/models/transforms'
import type { BoundingBox } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { mix, sum } from '@/lib/geometry/numbers'
import { radians, toDegrees } from '@/lib/protocol/units'
import type { TileVolume } from './tileset-json'

/** Tilers often bound only the middles of their buildings. */
const OVERHANG_M = 200

/** Longitudes and latitudes that a tile lies within, where its volume tells. */
export function reachOf(volume: TileVolume, transform: Transform): BoundingBox | undefined {
  if (volume.region) {
    const [minX = 0, minZ = 0, maxX = 0, maxZ = 0] = volume.region.map((angle) =>
      toDegrees(radians(angle)),
    )
    return minX <= maxX ? withMargin({ minX, minZ, maxX, maxZ }, OVERHANG_M) : undefined
  }
  const [x = 0, y = 0, z = 0, ...sizes] = volume.box ?? volume.sphere ?? []
  const middle = applied(transform, [x, y, z])
  if (sizes.length === 0 || !isOnEarth(middle)) return undefined
  const stretch = Math.max(
    ...times(3, (axis) => Math.hypot(...transform.slice(axis * 4, axis * 4 + 3))),
  )
  const [longitude, latitude] = toGeodetic(middle)
  const point = { minX: longitude, minZ: latitude, maxX: longitude, maxZ: latitude }
  return withMargin(point, Math.hypot(...sizes) * stretch + OVERHANG_M)
}

function withMargin({ minX, minZ, maxX, maxZ }: BoundingBox, metres: number): BoundingBox {
  const [east, north] = metresPerDegree((minZ + maxZ) / 2)
  const [x, z] = [metres / east, metres / north]
  return { minX: minX - x, minZ: minZ - z, maxX: maxX + x, maxZ: maxZ + z }
}

/** A quarter or an eighth of a volume. `halves` has 0 or 1 for each axis that is split. */
export function partOf({ region, box }: TileVolume, halves: number[]): TileVolume {
  if (region) {
    const [west = 0, south = 0, east = 0, north = 0, ...heights] = region
    const [x = 0, y = 0] = halves
    const corner = (step: number): number[] => [
      mix(west, east, (x + step) / 2),
      mix(south, north, (y + step) / 2),
    ]
    return { region: [...corner(0), ...corner(1), ...heights] }
  }
  if (!box) return {}
  const axes = times(3, (axis) =>
    box.slice(3 + axis * 3, 6 + axis * 3).map((size) => (axis < halves.length ? size / 2 : size)),
  )
  const middle = times(
    3,
    (at) =>
      (box[at] ?? 0) + sum(halves.map((half, axis) => (half * 2 - 1) * (axes[axis]?.[at] ?? 0))),
  )
  return { box: [...middle, ...axes.flat()] }
}
