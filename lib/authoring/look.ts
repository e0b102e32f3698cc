import { DIRECTOR_ID_PREFIX, type ShowPicture } from '@/lib/protocol/show-state'
import { TwinRequest } from '@/lib/protocol/twin'
import { tidy } from './tidy'
import { valueAt } from './values'

export const LOOK_PARTS = ['layers', 'sun', 'camera', 'markers'] as const
export type LookPart = (typeof LOOK_PARTS)[number]

const CUE_TYPES: Record<LookPart, TwinRequest['type'][]> = {
  layers: ['LayerRequest', 'LiveTrafficRequest'],
  sun: ['LightRequest'],
  camera: ['CameraRequest'],
  markers: ['SetMapMarkerRequest', 'RemoveMapMarkerRequest'],
}

export const isOwn = ({ id }: { id: string | number }): boolean =>
  !String(id).startsWith(DIRECTOR_ID_PREFIX)

/** Replaces the cues for these parts with what the dome shows. All other cues stay as they are. */
export function withLook(
  cues: readonly unknown[],
  picture: ShowPicture,
  parts: readonly LookPart[] = LOOK_PARTS,
): unknown[] {
  const captured = parts.flatMap((part) => cuesFor(part, picture))
  const tidied = captured.map((cue) => tidy(cue, TwinRequest))
  const replaced = parts.flatMap((part) => CUE_TYPES[part])
  const without = (types: unknown[]): unknown[] =>
    cues.filter((cue) => !types.includes(valueAt(cue, ['type'])))

  if (parts.length < LOOK_PARTS.length) return [...without(replaced), ...tidied]
  // Only a reset clears markers that other scenes leave, including scenes not yet written.
  return [{ type: 'ResetRequest' }, ...tidied, ...without([...replaced, 'ResetRequest'])]
}

function cuesFor(part: LookPart, picture: ShowPicture): object[] {
  switch (part) {
    case 'layers': {
      const whole = picture.layers.filter(({ id }) => !picture.blanked.includes(id))
      const traffic = picture.traffic ? [{ type: 'LiveTrafficRequest', active: true }] : []
      return [{ type: 'LayerRequest', layers: whole.filter(isOwn) }, ...traffic]
    }
    case 'sun':
      return [{ type: 'LightRequest', ...picture.light }]
    case 'camera':
      // How fast the camera was nudged into place is no part of the look.
      return [{ type: 'CameraRequest', ...picture.camera, seconds: undefined }]
    case 'markers':
      return picture.markers.filter(isOwn).map((mark) => ({ type: 'SetMapMarkerRequest', ...mark }))
  }
}

/** The cues that a dome would take. */
export function requestsIn(cues: readonly unknown[]): TwinRequest[] {
  return cues.flatMap((cue) => TwinRequest.safeParse(cue).data ?? [])
}
