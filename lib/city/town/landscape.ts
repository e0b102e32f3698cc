import type { Elevation } from '@/lib/city/source'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { distanceToLine } from '@/lib/geometry/line'
import { smoothstep, sum } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { RIVER } from './layout/water'
import { fromPosition } from './map-box'
import type { TownSite } from './site'

// prettier-ignore
const HILLS: [x: number, y: number, radius: number, height: number][] = [
  [-950, 850, 420, 60], [1150, 750, 450, 55], [-1000, -750, 500, 40], [60, 90, 200, 10],
]

export function shapeLandscape(site: TownSite): Elevation {
  const river: PlanePoint[] = [...RIVER.map(([x, y]): PlanePoint => [x, y]), [1200, -650]]
  const grid = HeightGrid.from({ columns: 241, rows: 181, spacingM: 10 }, (x, y) => {
    if (site.isWater([x, y])) return 0
    const hills = HILLS.map(
      ([a, b, radius, height]) => height * Math.exp(-((distance([x, y], [a, b]) / radius) ** 2)),
    )
    const inland =
      smoothstep(60, 600, distanceToLine(river, [x, y])) *
      smoothstep(300, 900, distance([x, y], [950, -650]))
    return 1.5 + inland * (12 + sum(hills))
  })
  return { cellM: 10, heightAt: (position) => grid.heightAt(...fromPosition(position)) }
}
