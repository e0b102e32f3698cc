// Where the camera must be to show a part of the plan.
import { boxAround, middleOf, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { lineOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import type { Look } from '@/lib/protocol/look'
import type { Change } from '@/lib/protocol/plan'
import type { Round } from '@/lib/protocol/show-progress'
import { TwinRequest } from '@/lib/protocol/twin'
import type { CameraAim } from '@/lib/twin/flight'
import { byId } from './differences'
import type { BuildingGround } from './ground'

/** Steep enough to see a park between houses, and flat enough to see a tower's height. */
const PITCH = 40
/** Even the smallest piece is seen with the blocks around it. */
const SURROUNDINGS_M = 180
const DISTANCE_A_RADIUS = 2
const NEIGHBOURHOOD_M = 200

export interface LookTargets extends BuildingGround {
  rounds: readonly Round[]
}

/** `undefined` if there is no such target. */
export function cameraFor(look: Look, targets: LookTargets): TwinRequest | undefined {
  const { site } = targets
  const changes = changesFor(look, targets)
  const worst = look.at === 'worst' ? targets.worst?.[look.impact] : undefined
  if (!worst && changes.length === 0) return undefined

  const aim = worst
    ? framed(boxAround([site.toMetres(worst)], NEIGHBOURHOOD_M), 0, site)
    : aimAt(changes, site)
  const { heading, pitch = PITCH, orbit, seconds, margin = 1 } = look
  const distance = Math.round(margin * aim.distance)
  return cameraRequest({ ...aim, distance, pitch }, { heading, orbit, seconds })
}

export function cameraRequest(
  aim: CameraAim,
  manner: Pick<Look, 'heading' | 'orbit' | 'seconds'>,
): TwinRequest {
  return TwinRequest.parse({ type: 'CameraRequest', ...aim, ...manner })
}

export function aimAt(changes: readonly Change[], site: Site): CameraAim {
  const heights = changes.map((change) => ('heightM' in change ? change.heightM : 0))
  const box = boxAround(changes.flatMap((change) => cornersOf(change, site)))
  return framed(box, Math.max(...heights), site)
}

function framed(box: BoundingBox, heightM: number, site: Site): CameraAim {
  const radiusM = Math.max(Math.hypot(box.maxX - box.minX, box.maxZ - box.minZ) / 2, heightM)
  const wholeCityM = Math.max(site.widthM, site.heightM)
  const distance = Math.round(Math.min(wholeCityM, SURROUNDINGS_M + DISTANCE_A_RADIUS * radiusM))
  return { ...site.toMap(middleOf(box)), distance, pitch: PITCH }
}

export function changesFor(look: Look, { plan, rounds }: LookTargets): readonly Change[] {
  switch (look.at) {
    case 'plan':
      return plan
    case 'change':
      return plan.filter(({ id }) => id === look.change)
    case 'built': {
      const round = rounds.findLast(({ question, built }) => built && question.id === look.question)
      const standing = byId(plan)
      return round?.built?.flatMap(({ id }) => standing.get(id) ?? []) ?? []
    }
    case 'worst':
      return []
  }
}

/** Near enough for framing, and without the search for a street that a true footprint takes. */
function cornersOf(change: Change, site: Site): PlanePoint[] {
  if ('line' in change) return lineOf(change, site)
  const [x, z] = site.toMetres(change)
  const widthM = 'widthM' in change ? Math.max(change.widthM, change.depthM) : 0
  const reachM = 'radiusM' in change ? change.radiusM : widthM / 2
  return [
    [x - reachM, z - reachM],
    [x + reachM, z + reachM],
  ]
}
