import { Layer } from '@/lib/protocol/layer'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { GRID_SIZE, type DensityGrid } from '@/lib/show/kinds/density-grid'
import { palettePng, type Rgba } from './png'

const LEVELS = 96
/** Below 1, so that a lone answer still glows beside a crowd. */
const CONTRAST = 0.65

/** Like embers. Only the very peak is bright, since bright areas wash out a dome. */
const RAMP: readonly Rgba[] = [
  [70, 30, 160, 0],
  [110, 40, 190, 150],
  [200, 45, 150, 205],
  [250, 90, 70, 228],
  [255, 170, 50, 240],
  [255, 240, 170, 248],
]

const PALETTE = Array.from({ length: LEVELS }, (_, level): Rgba => {
  const position = (level / (LEVELS - 1)) * (RAMP.length - 1)
  const channel = (at: number): number => {
    const from = RAMP[Math.floor(position)]?.[at] ?? 0
    const to = RAMP[Math.ceil(position)]?.[at] ?? 0
    return Math.round(from + (to - from) * (position % 1))
  }
  return [channel(0), channel(1), channel(2), channel(3)]
})

/** The density as a layer over the whole map, or none while there are no answers. */
export function heatLayers(grid: DensityGrid): Layer[] {
  const peak = grid.peak()
  if (!peak) return []
  const pixels = Uint8Array.from(grid.cells, (density) =>
    Math.round((LEVELS - 1) * (density / peak.density) ** CONTRAST),
  )
  const base64 = palettePng(GRID_SIZE, pixels, PALETTE).toString('base64')
  return [Layer.parse({ type: 'base64', id: `${DIRECTOR_ID_PREFIX}heat`, base64, emission: 1 })]
}
