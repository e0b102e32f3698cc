// Where the camera must be to show a part of the plan.
import { boxAround, middleOf, type BoundingBox } from '@/lib/geometry/box'
import { clamp } from '@/lib/geometry/numbers'
import { bearingTo, type PlanePoint } from '@/lib/geometry/point'
import { middleOf as middleOfChange } from '@/lib/plan/drawing'
import { lineOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import type { Camera, DomeFraming } from '@/lib/protocol/camera'
import type { Look } from '@/lib/protocol/look'
import type { Change } from '@/lib/protocol/plan'
import type { Round } from '@/lib/protocol/show-progress'
import { TwinRequest } from '@/lib/protocol/twin'
import { radians, toDegrees } from '@/lib/protocol/units'
import type { CameraAim } from '@/lib/twin/flight'
import { nearestTurn } from '@/lib/twin/tween'
import { byId } from './differences'
import type { BuildingGround } from './ground'
import { sightOf, type Sight } from './sights'

/** Steep enough to see a park between houses, and flat enough to see a tower's height. */
const PITCH = 40
/** Even the smallest piece is seen with the blocks around it. */
const SURROUNDINGS_M = 180
const DISTANCE_A_RADIUS = 2
const NEIGHBOURHOOD_M = 200
/** From as far off as a screen needs, the target would be a speck on a dome. */
const DOME_FRAMING: DomeFraming = { scale: 0.4, altitude: 55 }
/** How far from a thing's side a camera stands, and how far up towards its top it looks. */
const FOOT = { gapM: 12, aMetreUp: 0.25, gazeShare: 0.27 }

export interface LookTargets extends BuildingGround {
  rounds: readonly Round[]
}

/** `undefined` if there is no such target. */
export function cameraFor(look: Look, targets: LookTargets): TwinRequest | undefined {
  const { site } = targets
  const sight = look.sight && sightOf(look.sight, site)
  if (sight) return journeyThrough(sight, look, site)

  const all = changesFor(look, targets)
  // One cannot stand at the foot of many things, so it is the first that has any height.
  const changes = look.eye ? [...all.filter(heightOf), ...all].slice(0, 1) : all
  const worst = look.at === 'worst' ? targets.worst?.[look.impact] : undefined
  if (!worst && changes.length === 0) return undefined

  const aim = worst
    ? framed(boxAround([site.toMetres(worst)], NEIGHBOURHOOD_M), 0, site)
    : aimAt(changes, site)
  const { heading, pitch = PITCH, orbit, seconds, margin = 1, dome = DOME_FRAMING, eye } = look
  const manner = { heading, orbit, seconds, dome, ...(eye && atFootOf(changes[0], look, site)) }
  return cameraRequest({ ...aim, distance: Math.round(margin * aim.distance), pitch }, manner)
}

export function cameraRequest(
  aim: CameraAim,
  manner: Partial<Record<keyof Camera, unknown>>,
): TwinRequest {
  const given = Object.entries({ ...aim, ...manner }).filter(([, value]) => value !== undefined)
  return TwinRequest.parse({ type: 'CameraRequest', ...Object.fromEntries(given) })
}

const heightOf = (change: Change): number => ('heightM' in change ? change.heightM : 0)

function atFootOf(change: Change | undefined, look: Look, site: Site): object {
  const heightM = change ? heightOf(change) : 0
  const box = boxAround(change && !('line' in change) ? cornersOf(change, site) : [[0, 0]])
  const wantedM = FOOT.gapM + (box.maxX - box.minX) / 2 + heightM * FOOT.aMetreUp
  const standOff = clamp(Math.round((look.margin ?? 1) * wantedM), 5, 500)
  const topAltitude = toDegrees(radians(Math.atan2(heightM, standOff)))
  const { eye, lookUp = Math.round(topAltitude * FOOT.gazeShare) } = look
  const middle = change && site.toMap(middleOfChange(change, site))
  return { ...middle, eye, lookUp, standOff }
}

/** A host that cannot stand in a street shows the journey's end from the air. */
function journeyThrough({ ends, along, eyeM }: Sight, look: Look, site: Site): TwinRequest {
  const { eye = eyeM, lookUp, orbit = 0, seconds, heading: wanted } = look
  const ahead = bearingTo(...ends)
  const isReversed = wanted !== undefined && Math.abs(nearestTurn(ahead, wanted, 360) - ahead) > 90
  const [from, to] = isReversed ? [ends[1], ends[0]] : ends
  const heading = Math.round(bearingTo(from, to))
  return cameraRequest(
    { ...site.toMap(to), distance: 2 * SURROUNDINGS_M, pitch: PITCH },
    { heading, orbit, seconds, eye, lookUp, along, from: site.toMap(from) },
  )
}

export function aimAt(changes: readonly Change[], site: Site): CameraAim {
  const heights = changes.map(heightOf)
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
