// Where a camera that is asked to stand somewhere really stands.
import { nearestOnSegment, type Segment } from '@/lib/geometry/line'
import { sortedBy, steps } from '@/lib/geometry/lists'
import { clamp, highest, sum } from '@/lib/geometry/numbers'
import { distance, moved, towardsBearing, type PlanePoint } from '@/lib/geometry/point'
import type { Camera } from '@/lib/protocol/camera'
import { CLEARANCE_M, type Obstacles } from './obstacles'
import { nearestStreet } from './street-route'

export interface StandingPlace {
  at: PlanePoint
  y: number
  heading: number
}

/** The open ground that a camera needs around it, and what one looks for that has to move anyway. */
const ROOM_M = { least: 2, sought: 4 }
/** A river is joined no further off than this. */
export const FARTHEST_WATER_M = 600

export function standingPlace(camera: Camera, eyeM: number, obstacles: Obstacles): StandingPlace {
  const { heading, along, standOff } = camera
  const wanted = obstacles.toMetres(camera)
  const viewing = standOff && viewingPlace(wanted, { heading, standOff, eyeM }, obstacles)
  if (viewing) return viewing

  const floats = along === 'river'
  const take = (at: PlanePoint | undefined, roomM: number): StandingPlace | undefined => {
    const y = at && eyeAt(at, { eyeM, roomM, floats }, obstacles)
    return at && y !== undefined ? { at, y, heading } : undefined
  }
  const afloat = (at: PlanePoint): StandingPlace | undefined =>
    obstacles.isWater(at) ? take(at, ROOM_M.sought) : undefined
  const { widthM, heightM } = obstacles.city.manifest
  return (
    (floats ? nearest(wanted, FARTHEST_WATER_M, afloat) : undefined) ??
    take(wanted, ROOM_M.least) ??
    (along === 'streets' ? take(nearestStreet(wanted, obstacles)?.at, ROOM_M.least) : undefined) ??
    nearest(wanted, Math.hypot(widthM, heightM), (at) =>
      obstacles.isOnMap(at) ? take(at, ROOM_M.sought) : undefined,
    ) ?? {
      // A map that is all water or all roof.
      at: wanted,
      y: Math.max(obstacles.groundAt(wanted), obstacles.topNear(wanted, ROOM_M.least)) + eyeM,
      heading,
    }
  )
}

/** The y of an eye at a place, on the ground or on a bridge, if it can stand there. */
function eyeAt(
  at: PlanePoint,
  { eyeM, roomM, floats }: { eyeM: number; roomM: number; floats: boolean },
  obstacles: Obstacles,
): number | undefined {
  const deckY = floats ? -Infinity : obstacles.deckNear(at, 0)
  if (deckY === -Infinity && !floats && obstacles.isWater(at)) return undefined
  const y = Math.max(obstacles.groundAt(at), deckY) + eyeM
  if (obstacles.buildingNear(at, roomM) + CLEARANCE_M > y) return undefined
  const onDeck = deckY > -Infinity ? obstacles.topNear(at, 0) + CLEARANCE_M : -Infinity
  // An arched deck rises a little within the room, which is no reason to leave it.
  const deckNearY = obstacles.deckNear(at, roomM) - (deckY > -Infinity ? 1 : 0)
  return deckNearY + CLEARANCE_M <= y ? Math.max(y, onDeck) : undefined
}

const MOST_ON_A_RING = 96

/** Tries places on ever wider rings. */
export function nearest<Found>(
  middle: PlanePoint,
  farthestM: number,
  tryAt: (at: PlanePoint) => Found | undefined,
): Found | undefined {
  for (let radiusM = 0; radiusM < farthestM; radiusM += Math.max(1.5, radiusM * 0.06)) {
    const count = clamp(Math.round(4 * radiusM), 1, MOST_ON_A_RING)
    for (let step = 0; step < count; step++) {
      const found = tryAt(moved(middle, towardsBearing((360 * step) / count), radiusM))
      if (found !== undefined) return found
    }
  }
  return undefined
}

const SIGHT_LINES = 30
const SIGHT_STEPS = 40
/** In a dense block the nearest street may be this much further off than was asked. */
const FARTHEST_BACK_M = 80
/** What counts against a place. Each is as bad as being twice too near or too far. */
const FAULT = { hiddenM: 9, turn: 240 }
/** What a wall close by counts, in the same measure. */
const CRAMPED = 0.5

/** The open place from which most is seen of what stands at `target`, down to its foot. */
function viewingPlace(
  target: PlanePoint,
  { heading, standOff, eyeM }: Record<'heading' | 'standOff' | 'eyeM', number>,
  obstacles: Obstacles,
): StandingPlace | undefined {
  const footY = obstacles.groundAt(target)
  const farthestM = Math.max(2 * standOff, standOff + FARTHEST_BACK_M)
  const stepM = farthestM / SIGHT_STEPS
  const isPlanned = obstacles.plannedNear(target, 0) > -Infinity
  const isTarget = (at: PlanePoint): boolean =>
    (isPlanned ? obstacles.plannedNear(at, 0) : obstacles.buildingNear(at, 0)) > -Infinity
  const crowns = crownsNear(target, farthestM, obstacles)

  let best: { place: StandingPlace; faults: number } | undefined
  for (const turn of sortedBy(steps(-180, 179, 360 / SIGHT_LINES), Math.abs)) {
    const facing = heading + turn
    const turned = Math.abs(turn) / FAULT.turn
    if (best && turned > best.faults) break
    const back = towardsBearing(facing + 180)
    const ray: Segment = [target, moved(target, back, farthestM)]
    const inLine = crowns.filter(
      ({ at, radiusM }) => distance(nearestOnSegment(at, ray), at) < radiusM,
    )
    const passed: { rangeM: number; y: number; crownY: number }[] = []
    for (const rangeM of steps(stepM, farthestM, stepM)) {
      const at = moved(target, back, rangeM)
      if (passed.length === 0 && isTarget(at)) continue
      const astray = turned + Math.abs(Math.log2(rangeM / standOff))
      const isHopeless = best !== undefined && astray > best.faults
      if (isHopeless && rangeM > standOff) break
      const crownY = highest(
        inLine.map((crown) => (distance(crown.at, at) < crown.radiusM ? crown.y : -Infinity)),
      )
      passed.push({ rangeM, y: obstacles.shownAt(at), crownY })
      if (isHopeless) continue
      const y = eyeAt(at, { eyeM, roomM: ROOM_M.sought, floats: false }, obstacles)
      if (y === undefined || !obstacles.isOnMap(at)) continue

      const hiddenY = highest(
        passed.slice(0, -1).map((on) => y + ((on.y - y) * rangeM) / (rangeM - on.rangeM)),
      )
      // A near crown hides more than a far one.
      const leaves = passed.map((on) => (on.crownY > y ? stepM / (rangeM - on.rangeM + stepM) : 0))
      let faults = astray + Math.max(0, hiddenY - footY) / FAULT.hiddenM + sum(leaves)
      if (best && faults >= best.faults) continue
      if (obstacles.buildingNear(at, 2 * ROOM_M.sought) > y) faults += CRAMPED
      if (!best || faults < best.faults) best = { place: { at, y, heading: facing }, faults }
    }
  }
  return best?.place
}

function crownsNear(
  [x, z]: PlanePoint,
  reachM: number,
  obstacles: Obstacles,
): { at: PlanePoint; radiusM: number; y: number }[] {
  const isNear = (east: number, south: number): boolean =>
    Math.abs(east - x) < reachM && Math.abs(south - z) < reachM
  const own = obstacles.city.trees
    .filter((tree) => isNear(tree[0], tree[1]))
    .map(([east, south, heightM, radiusM]) => ({
      at: [east, south] as PlanePoint,
      heightM,
      radiusM,
    }))
  const planted = obstacles.plan?.city.trees.filter(({ at }) => isNear(...at)) ?? []
  return [...own, ...planted].map(({ at, heightM, radiusM }) => ({
    at,
    radiusM: radiusM + 1,
    y: obstacles.groundAt(at) + heightM,
  }))
}
