// A calibration's check in words.
import type { CalibrationCheck, ViewportCheck, WindowCheck } from '@/lib/projectors/check'
import { percent } from '@/lib/projectors/coverage/coverage'
import type { CalibrationNote } from '@/lib/projectors/source-file'
import { describePlace } from '@/lib/protocol/file-error'

const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`)
const named = (what: string, name: string): string => (name ? `${what} "${name}"` : what)
const listed = (...parts: (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(', ')
const inDegrees = (angle: number): string => `${Math.round(angle * 10) / 10}°`

export function describeCheck(check: CalibrationCheck): string {
  const windows = check.nodes.flatMap(({ address, windows }, node) => [
    `Node ${node}${address && ` (${address})`}${windows.length > 0 ? '' : ' has no window'}`,
    ...indented(windows.flatMap(windowLines)),
  ])
  const lines = [
    ...windows,
    ...noteLines('Ignored', check.ignored),
    ...noteLines('Errors', check.errors),
    ...domeLines(check),
  ]
  return [check.path, ...indented(lines)].join('\n')
}

function windowLines(window: WindowCheck, index: number): string[] {
  const [size, resolution] = [window.size, window.resolution].map((pair) => pair.join(' × '))
  const facts = listed(
    size,
    resolution !== size && `drawn at ${resolution}`,
    window.stereo === 'none' ? 'no stereo' : `stereo ${window.stereo}`,
  )
  const remark = window.isStereoIgnored ? ' (ignored)' : ''
  const role = window.role === 'control' ? '. Taken for an operator’s screen.' : ''
  return [
    `${named(`Window ${index}`, window.name)}: ${facts}${remark}${role}`,
    ...indented(window.viewports.flatMap(viewportLines)),
  ]
}

function viewportLines(viewport: ViewportCheck, index: number): string[] {
  const { name, projection, eye, looksAt, lit, meshes, blendMask, blackLevelMask } = viewport
  const facts = listed(
    viewport.hasFrustumOfMesh ? 'the mesh’s frustum' : projection,
    eye !== undefined && eye !== 'center' && `${eye} eye`,
    looksAt && `azimuth ${inDegrees(looksAt.azimuth)}, altitude ${inDegrees(looksAt.altitude)}`,
    lit !== undefined && `lights ${percent(lit)}`,
    !viewport.isUsable && 'cannot be used',
  )
  const files = listed(
    ...meshes.map((mesh) => `mesh ${mesh}`),
    blendMask && `blend mask ${blendMask}`,
    blackLevelMask && `black-level mask ${blackLevelMask}`,
  )
  return [`${named(`Viewport ${index}`, name)}: ${facts}`, ...indented(files ? [files] : [])]
}

function noteLines(heading: string, notes: CalibrationNote[]): string[] {
  const lines = notes.map((note) => `${describePlace(note)}: ${note.message}.`)
  return lines.length > 0 ? [heading, ...indented(lines)] : []
}

function domeLines({ coverage, tilt, errors }: CalibrationCheck): string[] {
  if (!coverage) return []
  const { lit, litTwice, litAbove } = coverage
  const sentences = [
    `${errors.length > 0 ? 'Without the viewports that have errors, ' : ''}${percent(lit)} of the dome is lit`,
    `, and ${percent(litTwice)} by two projectors or more.`,
    litAbove ? ` All above ${litAbove}° is lit.` : '',
    tilt ? ` The dome leans ${inDegrees(tilt)} forward.` : '',
  ]
  return [sentences.join('')]
}
