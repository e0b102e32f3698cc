// Where the camera must be to show a part of the plan.
import { boxAround } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { lineOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import type { MapPoint } from '@/lib/protocol/answer'
import type { ImpactName } from '@/lib/protocol/impacts'
import type { Look } from '@/lib/protocol/look'
import type { Change } from '@/lib/protocol/plan'
import type { Round } from '@/lib/protocol/show-progress'
import { TwinRequest } from '@/lib/protocol/twin'
import type { BuildingGround } from './ground'

/** Steep enough to see a park between houses, and flat enough to see a tower's height. */
const PITCH = 40
/** Even the smallest piece is seen with the blocks around it. */
const SURROUNDINGS_M = 180
const DISTANCE_A_RADIUS = 2
const NEIGHBOURHOOD_M = 200

export interface LookTargets extends BuildingGround {
  rounds: readonly Round[]
  worst: Partial<Record<ImpactName, MapPoint>> | undefined
}

/** `undefined` if there is no such target. */
export function cameraFor(look: Look, targets: LookTargets): TwinRequest | undefined {
  const { site } = targets
  const changes = changesFor(look, targets)
  const worst = look.at === 'worst' ? targets.worst?.[look.impact] : undefined
  if (!worst && changes.length === 0) return undefined

  const { minX, minZ, maxX, maxZ } = worst
    ? boxAround([site.toMetres(worst)], NEIGHBOURHOOD_M)
    : boxAround(changes.flatMap((change) => cornersOf(change, site)))
  const heights = changes.map((change) => ('heightM' in change ? change.heightM : 0))
  const radiusM = Math.max(Math.hypot(maxX - minX, maxZ - minZ) / 2, ...heights)
  const wholeCityM = Math.max(site.widthM, site.heightM)
  const { heading, pitch = PITCH, orbit, seconds, margin = 1 } = look
  return TwinRequest.parse({
    type: 'CameraRequest',
    ...site.toMap([(minX + maxX) / 2, (minZ + maxZ) / 2]),
    distance: Math.round(
      margin * Math.min(wholeCityM, SURROUNDINGS_M + DISTANCE_A_RADIUS * radiusM),
    ),
    heading,
    pitch,
    orbit,
    seconds,
  })
}

function changesFor(look: Look, { plan, rounds }: LookTargets): readonly Change[] {
  switch (look.at) {
    case 'plan':
      return plan
    case 'change':
      return plan.filter(({ id }) => id === look.change)
    case 'built': {
      const round = rounds.findLast(({ question, built }) => built && question.id === look.question)
      const ids = new Set(round?.built?.map(({ id }) => id))
      return plan.filter(({ id }) => ids.has(id))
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
