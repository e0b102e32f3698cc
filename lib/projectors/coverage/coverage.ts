// Which projectors light each direction of the dome, and the figures that sum that up.
import type { Calibration } from '@/lib/projectors/calibration'
import type { CalibrationNote } from '@/lib/projectors/source-file'
import { UserError } from '@/lib/protocol/problem'
import type { ProjectorViewport } from '@/lib/protocol/projectors'
import { domeLight } from './dome-light'

export interface ProjectorLight {
  viewport: ProjectorViewport
  /** The viewport's or the window's own, or else empty. */
  name: string
  /** Its numbers, from 0. */
  address: { node: number; window: number; viewport: number }
  /** A dome master, from its top row and with the front at the bottom. Any level above 0 is lit. */
  light: Uint8Array
}

export interface DomeCoverage {
  side: number
  projectors: ProjectorLight[]
  /** Of viewports that could not be measured. */
  notes: CalibrationNote[]
}

/** Shares are of the dome's surface, from 0 to 1. */
export interface CoverageFigures {
  lit: number
  litTwice: number
  /** The altitude in whole degrees above which all is lit. Absent if the zenith is dark. */
  litAbove?: number
  /** In the order of the coverage's projectors. */
  litByEach: number[]
}

/** Each viewport of a projector's window is a projector, since one window often drives several. */
export function coverageOf({ path, nodes }: Calibration, side: number): DomeCoverage {
  const all = nodes.flatMap(({ windows }, node) =>
    windows.flatMap((calibrated, window) =>
      calibrated.viewports.flatMap(({ viewport, sources }, index) => {
        if (!viewport || calibrated.role !== 'projector') return []
        const name = sources.name || calibrated.window.name
        return { calibrated, viewport, name, address: { node, window, viewport: index } }
      }),
    ),
  )
  // With a projector for each eye, the second is no overlap.
  const hasLeftEye = all.some(({ viewport }) => viewport.eye === 'left')
  const coverage: DomeCoverage = { side, projectors: [], notes: [] }
  for (const { calibrated, ...projector } of all) {
    if (hasLeftEye && projector.viewport.eye === 'right') continue
    try {
      const light = domeLight(calibrated, projector.viewport, side)
      coverage.projectors.push({ ...projector, light })
    } catch (error) {
      if (!(error instanceof UserError)) throw error
      const { node, window, viewport } = projector.address
      const message = `node ${node}, window ${window}, viewport ${viewport}: ${error.message}`
      coverage.notes.push({ file: path, message })
    }
  }
  return coverage
}

/** Counts the dome above the altitude `lowest`. */
export function figuresOf({ side, projectors }: DomeCoverage, lowest = 0): CoverageFigures {
  const areas = new Float64Array(projectors.length)
  let [whole, lit, litTwice, highestDark] = [0, 0, 0, lowest]
  const fromMiddle = (step: number): number => (2 * step + 1) / side - 1
  for (let pixel = 0; pixel < side * side; pixel++) {
    const [x, y] = [fromMiddle(pixel % side), fromMiddle(Math.floor(pixel / side))]
    const radius = Math.sqrt(x * x + y * y)
    const altitude = 90 * (1 - radius)
    if (altitude < lowest) continue
    // A master stretches the rim, so a pixel there stands for less of the dome.
    const angle = (radius * Math.PI) / 2
    const area = angle > 0 ? Math.sin(angle) / angle : 1
    let count = 0
    projectors.forEach(({ light }, index) => {
      if (!light[pixel]) return
      areas[index] = (areas[index] ?? 0) + area
      count++
    })
    whole += area
    if (count > 0) lit += area
    else highestDark = Math.max(highestDark, altitude)
    if (count > 1) litTwice += area
  }
  return {
    lit: lit / whole,
    litTwice: litTwice / whole,
    litAbove: highestDark > 89 ? undefined : Math.ceil(highestDark),
    litByEach: Array.from(areas, (area) => area / whole),
  }
}

/** "28.5%". Only all of it is 100%, and only none is 0%. */
export function percent(share: number): string {
  if (share === 0 || share === 1) return `${share * 100}%`
  return `${Math.min(99.9, Math.max(0.1, share * 100)).toFixed(1)}%`
}
