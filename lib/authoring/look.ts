import { NO_FLOOD, type Change } from '@/lib/protocol/plan'
import { DIRECTOR_ID_PREFIX, type ShowPicture } from '@/lib/protocol/show-state'
import { TwinRequest } from '@/lib/protocol/twin'
import type { TwinState } from '@/lib/twin/state'
import { tidy } from './tidy'
import { isSameJson, valueAt } from './values'

export const LOOK_PARTS = ['layers', 'sun', 'camera', 'markers', 'plan', 'water'] as const
export type LookPart = (typeof LOOK_PARTS)[number]

const CUE_TYPES: Record<LookPart, TwinRequest['type'][]> = {
  layers: ['LayerRequest', 'LiveTrafficRequest'],
  sun: ['LightRequest'],
  camera: ['CameraRequest'],
  markers: ['SetMapMarkerRequest', 'RemoveMapMarkerRequest'],
  plan: ['PlanRequest', 'CompareRequest'],
  water: ['FloodRequest'],
}

type CapturedPicture = TwinState & Pick<ShowPicture, 'blanked'>

export const isOwn = ({ id }: { id: string | number }): boolean =>
  !String(id).startsWith(DIRECTOR_ID_PREFIX)

/** What the show has made of the plan by the time of the cues. */
export interface PlanSoFar {
  /** The ids of the changes that its cues may have left standing. */
  standing: readonly string[]
  /** Those that are sure to stand just so, and need no cue. */
  settled: readonly Change[]
  /** Each audience builds such a change for itself, so no cue may hold this one's. */
  isAudiences: (id: string) => boolean
}

export const NO_PLAN: PlanSoFar = { standing: [], settled: [], isAudiences: () => false }

/** Replaces the cues for these parts with what the dome shows. All other cues stay as they are. */
export function withLook(
  cues: readonly unknown[],
  picture: CapturedPicture,
  parts: readonly LookPart[] = LOOK_PARTS,
  soFar = NO_PLAN,
): unknown[] {
  // A reset leaves the plan alone, so it can be had without that part.
  const resets = LOOK_PARTS.every((part) => part === 'plan' || parts.includes(part))
  const isDry = isSameJson(picture.flood, NO_FLOOD)
  const captured = parts
    .filter((part) => !(part === 'water' && resets && isDry))
    .flatMap((part) => cuesFor(part, picture, soFar))
  const tidied = captured.map((cue) => tidy(cue, TwinRequest))
  const replaced = parts.flatMap((part) => CUE_TYPES[part])
  const without = (types: unknown[]): unknown[] =>
    cues.filter((cue) => !types.includes(valueAt(cue, ['type'])))

  if (!resets) return [...without(replaced), ...tidied]
  // Only a reset clears markers that other scenes leave, including scenes not yet written.
  return [{ type: 'ResetRequest' }, ...tidied, ...without([...replaced, 'ResetRequest'])]
}

function cuesFor(part: LookPart, picture: CapturedPicture, soFar: PlanSoFar): object[] {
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
    case 'plan':
      return planCues(picture, soFar)
    case 'water':
      return [{ type: 'FloodRequest', ...picture.flood }]
  }
}

/** Without `flush`, which would also take what a presenter has built by hand during the show. */
function planCues({ plan, before }: CapturedPicture, soFar: PlanSoFar): object[] {
  const { standing, settled, isAudiences } = soFar
  const changes = plan.filter(
    (change) => !isAudiences(change.id) && !settled.some((same) => isSameJson(same, change)),
  )
  const remove = standing.filter((id) => !plan.some((change) => change.id === id))
  return [
    ...(changes.length + remove.length > 0 ? [{ type: 'PlanRequest', changes, remove }] : []),
    ...(before ? [{ type: 'CompareRequest', before }] : []),
  ]
}

/** The cues that a dome would take. */
export function requestsIn(cues: readonly unknown[]): TwinRequest[] {
  return cues.flatMap((cue) => TwinRequest.safeParse(cue).data ?? [])
}
