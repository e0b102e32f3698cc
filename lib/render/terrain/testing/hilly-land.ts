import { HeightGrid } from '@/lib/geometry/height-grid'
import { Land } from '@/lib/render/terrain/land'

/** An 800 by 600 m map in rolling country, from 0 to 124 m high. */
export function hillyLand(
  heightAt = (x: number, z: number): number =>
    62 + 60 * Math.sin(x / 110) * Math.cos(z / 140) + 2 * Math.sin(x / 17 + z / 23),
): Land {
  return new Land({
    isFlat: false,
    ground: HeightGrid.from({ columns: 161, rows: 121, spacingM: 5 }, heightAt),
    surroundings: HeightGrid.from({ columns: 65, rows: 65, spacingM: 50 }, heightAt),
  })
}
