// A configuration together with its meshes and masks: all that is needed to draw its windows.
import { FileError } from '@/lib/protocol/file-error'
import type { ProjectorMesh } from '@/lib/protocol/projector-mesh'
import type { ProjectorWindow } from '@/lib/protocol/projectors'
import {
  LARGEST_CONFIGURATION,
  parseConfiguration,
  type SgctConfiguration,
  type WindowSettings,
} from './config/configuration'
import type { CalibrationFolder } from './folder'
import type { ProjectorMask } from './mask'
import { refusalOf } from './meshes/formats'
import { inScene, ownTilt } from './rays'
import { DEGREE } from './room'
import type { CalibrationNote } from './source-file'
import { noteOf, ViewportLoader, type LoadedViewport, type LoadingRecord } from './viewport-loader'

/** A `control` window is an operator's screen or menus, and lights none of the dome. */
export type WindowRole = 'projector' | 'control'

export interface CalibratedWindow {
  /** It has only the viewports that can be drawn. */
  window: ProjectorWindow
  /** By the keys that `window` names them with. */
  meshes: Map<string, ProjectorMesh>
  masks: Map<string, ProjectorMask>
  /** Every viewport, with the files that it came from. */
  viewports: LoadedViewport[]
  /** As it is written. */
  stereoMode: string
  role: WindowRole
}

export interface Calibration {
  /** The configuration's path in its folder. */
  path: string
  /** None if the configuration itself is at fault. An address is only ever shown. */
  nodes: { address: string; windows: CalibratedWindow[] }[]
  errors: CalibrationNote[]
  ignored: CalibrationNote[]
}

/** A mistake in a file is never thrown, but listed in `errors`. */
export async function loadCalibration(
  folder: CalibrationFolder,
  path: string,
): Promise<Calibration> {
  let configuration: SgctConfiguration
  try {
    configuration = parseConfiguration(await folder.read(path, LARGEST_CONFIGURATION))
  } catch (error) {
    if (!(error instanceof FileError)) throw error
    return { path, nodes: [], errors: [noteOf(error)], ignored: [] }
  }

  const { scene, ignored } = configuration
  const record: LoadingRecord = { errors: [], ignored, heldBytes: 0, regions: 0 }
  const tilt = tiltOf(configuration)

  async function loadWindow(settings: WindowSettings): Promise<CalibratedWindow> {
    const { name, stereo, stereoMode, swapsEyes, mirrorX, mirrorY, scalable } = settings
    const loader = new ViewportLoader(folder, path, settings, record)
    let viewports: LoadedViewport[] = []
    for (const viewport of settings.viewports) viewports.push(...(await loader.load(viewport)))
    if (scalable) {
      record.errors.push({ ...scalable, message: refusalOf('Scalable') })
      viewports = viewports.map(({ sources }) => ({ sources }))
    }
    const { size, meshes, masks } = loader
    const window: ProjectorWindow = {
      name,
      size,
      resolution: settings.resolution ?? size,
      stereo,
      swapsEyes,
      mirrorX,
      mirrorY,
      viewports: viewports.flatMap(({ viewport }) => viewport ?? []),
      scene,
      tilt,
    }
    return { window, meshes, masks, viewports, stereoMode, role: roleOf(settings, configuration) }
  }

  const nodes: Calibration['nodes'] = []
  for (const node of configuration.nodes) {
    const windows = []
    for (const window of node.windows) windows.push(await loadWindow(window))
    nodes.push({ address: node.address, windows })
  }
  return {
    path,
    nodes,
    errors: once(record.errors, (note) => JSON.stringify(note)),
    ignored: once(record.ignored, ({ file, message }) => `${file} ${message}`),
  }
}

/** Six projectors with the same setting make one note, at the first of them. */
function once(
  notes: CalibrationNote[],
  keyOf: (note: CalibrationNote) => string,
): CalibrationNote[] {
  const seen = new Set<string>()
  return notes.filter((note) => !seen.has(keyOf(note)) && seen.add(keyOf(note)))
}

function isCalibrated({ viewports }: WindowSettings): boolean {
  return viewports.some(
    ({ mesh, blendMask, projection }) => mesh ?? blendMask ?? projection.shape?.kind === 'mirror',
  )
}

/**
 * SGCT does not mark the operator's screen. By custom it is on the first node, and has no warp or
 * full screen where the projectors have.
 */
function roleOf(window: WindowSettings, { nodes }: SgctConfiguration): WindowRole {
  if (!window.showsScene) return 'control'
  if (isCalibrated(window) || !nodes[0]?.windows.includes(window)) return 'projector'
  const standsOut = (other: WindowSettings): boolean =>
    other.showsScene && (isCalibrated(other) || (other.isFullScreen && !window.isFullScreen))
  return nodes.some(({ windows }) => windows.some(standsOut)) ? 'control' : 'projector'
}

/** How far the dome's zenith leans to the audience's front. */
function tiltOf(configuration: SgctConfiguration): number {
  const [, up, back] = inScene(configuration, [0, 1, 0])
  const tilts = configuration.nodes
    .flatMap(({ windows }) => windows)
    .filter((window) => roleOf(window, configuration) === 'projector')
    .flatMap(({ viewports }) => viewports)
    .map(({ projection: { shape } }) => (shape ? ownTilt(shape) : 0))
  const tilt = Math.atan2(-back, up) / DEGREE + (tilts.find((each) => each !== 0) ?? 0)
  // Adding 0 takes the sign from a zero.
  return Math.round(tilt * 1e6) / 1e6 + 0
}
