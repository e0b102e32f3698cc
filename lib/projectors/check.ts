// What `kupol projectors check` says of a calibration. Its JSON is this, so fields may only be added.
import type { Eye, Pair } from '@/lib/protocol/projectors'
import type { CalibratedWindow, Calibration, WindowRole } from './calibration'
import { coverageOf, figuresOf, type CoverageFigures } from './coverage/coverage'
import { inScene, lensOf } from './rays'
import { anglesOf } from './room'
import type { CalibrationNote } from './source-file'
import type { LoadedViewport, ViewportSources } from './viewport-loader'

/** A pixel is about a third of a degree. */
const MEASURING_SIDE = 512

export interface ViewportCheck extends ViewportSources {
  isUsable: boolean
  eye?: Eye
  /** The middle of a plane before its warp, in degrees and as the audience sees it. */
  looksAt?: { azimuth: number; altitude: number }
  /** Its share of the dome, if it counts as a projector. */
  lit?: number
}

export interface WindowCheck {
  name: string
  role: WindowRole
  size: Pair
  resolution: Pair
  stereo: string
  isStereoIgnored: boolean
  viewports: ViewportCheck[]
}

export interface CalibrationCheck {
  path: string
  nodes: { address: string; windows: WindowCheck[] }[]
  /** In degrees. */
  tilt: number
  /** Absent if no projector can be used. */
  coverage?: CoverageFigures
  errors: CalibrationNote[]
  ignored: CalibrationNote[]
}

export function checkCalibration(calibration: Calibration): CalibrationCheck {
  const { path, nodes, errors, ignored } = calibration
  const coverage = coverageOf(calibration, MEASURING_SIDE)
  const figures = coverage.projectors.length > 0 ? figuresOf(coverage) : undefined

  function checkViewport(
    { window }: CalibratedWindow,
    { sources, viewport }: LoadedViewport,
  ): ViewportCheck {
    if (!viewport) return { ...sources, isUsable: false }
    const { projection, eye } = viewport
    const lens = projection.kind === 'plane' ? lensOf(window, viewport, projection) : undefined
    const index = coverage.projectors.findIndex((each) => each.viewport === viewport)
    const looksAt = lens && anglesOf(inScene(window, lens.direction(0.5, 0.5)))
    return { ...sources, isUsable: true, eye, looksAt, lit: figures?.litByEach[index] }
  }

  function checkWindow(calibrated: CalibratedWindow): WindowCheck {
    const { window, role, stereoMode, viewports } = calibrated
    return {
      name: window.name,
      role,
      size: window.size,
      resolution: window.resolution,
      stereo: stereoMode,
      isStereoIgnored: stereoMode !== 'none' && !window.stereo,
      viewports: viewports.map((viewport) => checkViewport(calibrated, viewport)),
    }
  }

  return {
    path,
    nodes: nodes.map(({ address, windows }) => ({ address, windows: windows.map(checkWindow) })),
    tilt: nodes.flatMap(({ windows }) => windows)[0]?.window.tilt ?? 0,
    coverage: figures,
    errors: [...errors, ...coverage.notes],
    ignored,
  }
}
