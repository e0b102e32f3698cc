// Buildings and ways as lines, which stay sharp however near a phone zooms and however large the city.
import { addTo } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Site } from '@/lib/plan/site'
import { OUTLINE_UNITS_A_METRE, outlineColumns, type MapOutlines } from '@/lib/protocol/map-detail'
import type { TilePlace } from './pictures'

/** Up to this size of a pixel, the basemap's own streets are sharp enough, and richer. */
const SHARP_PIXEL_M = 1.1

export function outlinesOf(site: Site, [column, row]: TilePlace, pixelM: number): MapOutlines {
  const columns = outlineColumns(site.widthM)
  const [minX, minZ] = site.toMetres({ u: column / columns, v: row / columns })
  const [maxX, maxZ] = site.toMetres({ u: (column + 1) / columns, v: (row + 1) / columns })
  const box = { minX, minZ, maxX, maxZ }

  /** Each point after the first is a step from the one before, which packs to half the size. */
  function pathOf(points: readonly PlanePoint[]): string {
    let [atX, atZ] = [0, 0]
    const steps = points.map(([east, south]) => {
      const x = Math.round((east + site.widthM / 2) * OUTLINE_UNITS_A_METRE)
      const z = Math.round((south + site.heightM / 2) * OUTLINE_UNITS_A_METRE)
      const step = `${x - atX} ${z - atZ}`
      ;[atX, atZ] = [x, z]
      return step
    })
    return steps.length < 2 ? '' : `M${steps[0]}l${steps.slice(1).join(' ')}`
  }

  const byWidth = new Map<number, string[]>()
  for (const { ends, widthM } of pixelM > SHARP_PIXEL_M ? site.waysIn(box) : []) {
    addTo(byWidth, Math.max(1, Math.round(widthM)), pathOf(ends))
  }
  const rings = site.buildingsIn(box).flatMap((building) => building.rings.map(pathOf))
  return {
    buildings: rings.map((ring) => ring && `${ring}z`).join(''),
    ways: [...byWidth]
      .sort(([a], [b]) => a - b)
      .map(([widthM, paths]) => ({ widthM, path: paths.join('') })),
  }
}
