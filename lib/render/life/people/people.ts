import { Sphere, type Vector3 } from 'three'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { cross, distance, dot, minus, opposite, type PlanePoint } from '@/lib/geometry/point'
import type { PlannedCity } from '@/lib/plan/planned-city'
import type { CityFrame } from '@/lib/render/city/city-part'
import { beside, type RoutePiece, type RouteSpot } from '@/lib/render/life/routes/route'
import { lifeRangeM, RouteFinder } from '@/lib/render/life/routes/route-finder'
import type { Surroundings } from '@/lib/render/life/routes/surroundings'
import { headingOf } from '@/lib/render/traffic/vehicles'
import { WalkLayout, type Walk } from './walks'

/** Each keeps to a `side` of its walk, from -1 to 1, so that few walk through each other. */
const STREAMS = [
  { metresASecond: 1.05, spacingM: 34, side: 0.9 },
  { metresASecond: 1.45, spacingM: 25, side: 0.35 },
  { metresASecond: -1.3, spacingM: 25, side: -0.35 },
  { metresASecond: -0.9, spacingM: 44, side: -0.9 },
]
const PAIR_SHARE = 0.3
/** Of those who walk in pairs. */
const CHILD_SHARE = 0.3
const PAIR_GAP_M = 0.55
/** The share of the day's people who are out at night, and in a cloudburst. */
const [AT_NIGHT, IN_RAIN] = [0.4, 0.45]
/** People step aside to pass the camera at this distance. */
const PASSING_M = 1.6
/** Of two steps, over a person's height. */
const STRIDE = 0.82

export interface Pedestrian {
  at: PlanePoint
  y: number
  /** Radians, by the compass. */
  heading: number
  heightM: number
  /** From 0 to 1, through two steps. */
  gait: number
  /** In metres a second. */
  pace: number
  /** From 0 to 1. It picks the clothes. */
  look: number
  /** From 0 to 1: it dissolves as this falls. */
  presence: number
  /** From 0 to 1: far away, it shrinks to nothing. */
  size: number
  rangeM: number
}

/** One person or two, who are not drawn from farther than `limitM`. */
interface WalkingParty {
  walk: Walk
  stream: (typeof STREAMS)[number]
  alongM: number
  dice: (cast: number) => number
  presence: number
  limitM: number
}

const bounds = new Sphere(undefined, 3)

/** The people near the eye. They depend only on the place, the seed and the time. */
export class People {
  /** Whether any may be in view, now or while the camera stays where it is. */
  areNear = false
  private readonly layout: WalkLayout
  private readonly finder: RouteFinder<Walk>
  private parks?: { plan: PlannedCity; pieces: RoutePiece<Walk>[] }

  constructor(
    private readonly around: Surroundings,
    seed: number,
  ) {
    this.layout = new WalkLayout(around, seed)
    this.finder = new RouteFinder(around.streets, around.land, this.layout)
  }

  /** `rain` is from 0 to 1. */
  inView(frame: CityFrame, rain: number): Pedestrian[] {
    const { plan } = this.around
    if (plan && plan !== this.parks?.plan)
      this.parks = { plan, pieces: this.layout.inParks(plan).flatMap((walk) => walk.pieces) }
    const night = smoothstep(0.05, -0.2, frame.daylight.direction.y)
    const outdoors = mix(1, AT_NIGHT, night) * mix(1, IN_RAIN, rain)
    const farthestM = lifeRangeM(frame)
    const pieces = this.finder.inView(frame, this.parks?.pieces)
    this.areNear = pieces.length > 0

    const found: Pedestrian[] = []
    for (const [piece, nearestM] of pieces) {
      const { route: walk } = piece
      if (walk.traits.shareAt && !plan) continue
      for (const stream of STREAMS) {
        walk.visit(piece, stream, frame.nowMs / 1000, (alongM, dice) => {
          const presence = smoothstep(0, 0.02, walk.traits.crowd * outdoors - dice(1))
          // Most are dropped long before the last, since the houses hide them anyway.
          const limitM = farthestM * mix(0.4, 1, dice(2) * dice(2))
          if (presence > 0 && nearestM < limitM)
            found.push(...this.membersOf({ walk, stream, alongM, dice, presence, limitM }, frame))
        })
      }
    }
    return found.filter(({ presence }) => presence > 0)
  }

  private membersOf(party: WalkingParty, frame: CityFrame): Pedestrian[] {
    const { walk, stream, alongM, dice, limitM } = party
    const { around } = this
    const { eye } = frame
    const spot = walk.spotAt(alongM, 1.2)
    const y = around.heightAt(spot)
    const rangeM = bounds.center.set(spot.at[0], y + 1, spot.at[1]).distanceTo(eye)
    if (rangeM > limitM || !frame.sees(bounds)) return []
    const share = party.presence * (walk.traits.shareAt?.(spot.at) ?? 1)
    if (share === 0) return []

    const presence = share * walk.opennessAt(alongM)
    const size = smoothstep(limitM, limitM * 0.8, rangeM)
    const pace = Math.abs(stream.metresASecond)
    const ahead = stream.metresASecond > 0 ? spot.ahead : opposite(spot.ahead)
    const heading = headingOf(...ahead)
    const middle = { at: beside(spot, stream.side * walk.traits.spreadM), ahead }
    const asideM = sidestepM(middle, y, eye)
    return (dice(3) < PAIR_SHARE ? [-0.5, 0.5] : [0]).map((side, member) => {
      const at = beside(middle, asideM + side * PAIR_GAP_M)
      const isChild = member > 0 && dice(4) < CHILD_SHARE
      const heightM = (isChild ? 1.1 : 1.56) + 0.33 * dice(5 + member)
      // Faster walkers take both longer and quicker steps.
      const strides = ((frame.nowMs / 1000) * Math.sqrt(pace * 1.3)) / (heightM * STRIDE)
      const fromLensM = Math.hypot(distance(at, [eye.x, eye.z]), overHeadM(y, eye))
      const isWalledIn = around.isTaken(at) || (asideM !== 0 && around.isIndoors(at, y))
      return {
        at,
        y: around.heightAt({ at, ahead, deckY: spot.deckY }),
        heading,
        heightM,
        gait: (strides + dice(7 + member)) % 1,
        pace,
        look: (dice(9) + member * 0.382) % 1,
        presence: isWalledIn ? 0 : presence * smoothstep(0.85, 1.15, fromLensM),
        size,
        rangeM,
      }
    })
  }
}

const overHeadM = (feetY: number, eye: Vector3): number =>
  Math.max(0, Math.abs(eye.y - feetY - 1) - 1)

/** How far to the right someone steps, to pass the camera. */
function sidestepM({ at, ahead }: RouteSpot, y: number, eye: Vector3): number {
  const fromEye = minus(at, [eye.x, eye.z])
  const rightM = cross(ahead, fromEye)
  const closeness =
    smoothstep(7, 1.5, Math.abs(dot(ahead, fromEye))) * smoothstep(2, 0.5, overHeadM(y, eye))
  // Whoever is dead ahead has no side to choose, and dissolves instead.
  return (
    closeness * Math.tanh(rightM * 6) * PASSING_M * smoothstep(PASSING_M * 2, 0, Math.abs(rightM))
  )
}
