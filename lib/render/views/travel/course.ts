// Which way a journey goes, and which way the camera faces on it.
import type { Polyline } from '@/lib/geometry/line'
import { at, pairs } from '@/lib/geometry/lists'
import { smoothstep } from '@/lib/geometry/numbers'
import { bearingTo, distance, type PlanePoint } from '@/lib/geometry/point'
import type { Camera } from '@/lib/protocol/camera'
import {
  focusOf,
  metresBetween,
  mixStances,
  placeOf,
  STREET_REACH_M,
  type Stance,
} from '@/lib/render/views/stance'
import type { CityView } from '@/lib/render/views/view'
import { nearestTurn } from '@/lib/twin/tween'
import { airLeg, groundLeg, type LegEnd, type Waypoint } from './legs'
import { paceOf } from './limits'
import type { Obstacles } from './obstacles'
import { riverRoute } from './river-route'
import { streetRoute } from './street-route'
import { mapInSlices, type Work } from './work'

export interface CourseOrder {
  start: Stance
  end: Stance
  camera: Camera
  view: Pick<CityView, 'standingPitch'>
  obstacles: Obstacles
}

const ROUTES = { streets: streetRoute, river: riverRoute }
/** The height of travel, for a camera that ends in the air. */
const TRAVEL_EYE_M = { streets: 3, river: 8 }
/** The height of a place in `via` that names none. */
const VIA_EYE_M = 80
/** A place further off than this is flown to, since it would take ten minutes. */
const LONGEST_TRAVEL_M = 5000
const SHORTEST_TRAVEL_M = 5

/** Stances from `start` to `end`, between which a camera can go straight. */
export function* courseOf(order: CourseOrder): Work<Stance[]> {
  const { start, end, camera, obstacles } = order
  const endOf = ({ x, y, z, heading, standing }: Stance): LegEnd => ({
    x,
    y,
    z,
    heading: standing > 0.5 ? heading : undefined,
  })
  const route = yield* routeOf(order)
  const { along, via = [] } = camera
  if (!along || route.length < 2) {
    const gates = via.map((gate) => {
      const [x, z] = obstacles.toMetres(gate)
      return { x, y: obstacles.groundAt([x, z]) + (gate.eye ?? VIA_EYE_M), z }
    })
    return yield* faced(yield* airLeg(endOf(start), endOf(end), gates, obstacles), order)
  }

  const travel = yield* groundLeg(route, travelEyeOf(camera), obstacles)
  const [first, last] = [at(travel, 0), at(travel, -1)]
  const heading = bearingTo(placeOf(first), placeOf(travel[10] ?? last))
  const down = yield* airLeg(endOf(start), { ...first, heading }, [], obstacles)
  const up = yield* airLeg(last, endOf(end), [], obstacles)
  return yield* faced([...down, ...travel, ...up], order)
}

const travelEyeOf = ({ eye, along = 'streets' }: Camera): number => eye ?? TRAVEL_EYE_M[along]

function* routeOf({ start, end, camera, obstacles }: CourseOrder): Work<Polyline> {
  const { along, from, via = [] } = camera
  if (!along) return []
  const stops: PlanePoint[] = [
    from ? obstacles.toMetres(from) : start.standing > 0.5 ? placeOf(start) : focusOf(start),
    ...via.map((stop) => obstacles.toMetres(stop)),
    end.standing > 0.5 ? placeOf(end) : obstacles.toMetres(camera),
  ]
  let route: Polyline = []
  for (const [here, next] of pairs(stops)) {
    if (distance(here, next) > LONGEST_TRAVEL_M) return []
    if (distance(here, next) < SHORTEST_TRAVEL_M) continue
    route = route.concat(
      yield* ROUTES[along](route.at(-1) ?? here, next, obstacles, travelEyeOf(camera)),
    )
  }
  return route
}

/** The camera faces along the line between where it was and will be, this long before and after. */
const LOOK_AHEAD_SECONDS = 1.6
/** It has this long to turn from the start's heading to the way, and from the way to the end's. */
const TURNING_SECONDS = 2.5

function* faced(points: Waypoint[], { start, end, view, obstacles }: CourseOrder): Work<Stance[]> {
  const path: Waypoint[] = [start, ...points, end]
  let clock = 0
  const seconds = yield* mapInSlices(path, (point, index) => {
    return (clock += metresBetween(path[index - 1] ?? point, point) / paceOf(point, obstacles))
  })

  const fixed = [{ index: 0, stance: start }]
  let [behind, ahead] = [0, 0]
  yield* mapInSlices(path, ({ x, y, z, eyeM }, index) => {
    const now = at(seconds, index)
    if (eyeM === undefined || Math.min(now, clock - now) < TURNING_SECONDS) return
    while (at(seconds, behind) < now - LOOK_AHEAD_SECONDS) behind++
    while (at(seconds, ahead) < now + LOOK_AHEAD_SECONDS) ahead++
    const [was, willBe] = [placeOf(at(path, Math.min(behind, index - 1))), placeOf(at(path, ahead))]
    if (distance(was, willBe) < 1) return
    const heading = nearestTurn(at(fixed, -1).stance.heading, bearingTo(was, willBe), 360)
    const pitch = view.standingPitch(eyeM, 0)
    fixed.push({ index, stance: { x, y, z, heading, pitch, standing: 1, reachM: STREET_REACH_M } })
  })
  const heading = nearestTurn(at(fixed, -1).stance.heading, end.heading, 360)
  fixed.push({ index: path.length - 1, stance: { ...end, heading } })

  let next = 1
  return yield* mapInSlices(path, ({ x, y, z }, index) => {
    if (index > at(fixed, next).index) next++
    const [a, b] = [at(fixed, next - 1), at(fixed, next)]
    if (index === a.index || index === b.index) return (index === a.index ? a : b).stance
    const share = smoothstep(at(seconds, a.index), at(seconds, b.index), at(seconds, index)) || 0
    return { ...mixStances(a.stance, b.stance, share), x, y, z }
  })
}
