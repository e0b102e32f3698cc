// The stretches that a journey is made of, through the air or near the ground. Each is clear of all
// obstacles, but has corners.
import { CatmullRomCurve3, Vector3 } from 'three'
import { lineLength, subdivide, withoutRepeats, type Polyline } from '@/lib/geometry/line'
import { at, lowest, times } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { bearingTo, distance, moved, towardsBearing, type PlanePoint } from '@/lib/geometry/point'
import { metresBetween, placeOf } from '@/lib/render/views/stance'
import { paceAt } from './limits'
import { CLEARANCE_M, type Obstacles } from './obstacles'
import { mapInSlices, type Work } from './work'

export interface Waypoint {
  x: number
  y: number
  z: number
  /** Where the camera faces the way that it goes: the height that it was asked to keep. */
  eyeM?: number
}

/** An end of a leg through the air. One near the ground has the `heading` that it is best passed in. */
export type LegEnd = Waypoint & { heading?: number | undefined }

const STEP_M = { least: 1.5, most: 6 }
const STEPS_A_LEG = 2000
/** A moving camera keeps higher than a standing one has to, so that bumps can be evened out. */
const LOWEST_TRAVEL_M = 2
/** A long leg rises by this share of its length, since it may go faster higher up. */
const ARC = { share: 0.3, fromM: 60, mostM: 1500 }
/** The way into that arc and out of it starts at this slope, and steepens until it is 1. */
const GLIDE = { least: 0.15, aMetreUp: 0.025 }
/** Over 1, a descent flattens out towards the ground. */
const FLARE = 1.8

/** Follows a line at a height over the ground, and rises over what is in the way. */
export function* groundLeg(line: Polyline, eyeM: number, obstacles: Obstacles): Work<Waypoint[]> {
  const places = subdivide(withoutRepeats(line), STEP_M.least)
  const overM = Math.max(eyeM, LOWEST_TRAVEL_M)
  const wanted = places.map(([x, z]) => ({ x, y: obstacles.groundAt([x, z]) + overM, z, eyeM }))
  return yield* cleared(wanted, { stepM: STEP_M.least, isFlown: false }, obstacles)
}

/** Flies from one point to another, out of a street and into one lengthwise, and through `via`. */
export function* airLeg(
  from: LegEnd,
  to: LegEnd,
  via: readonly Waypoint[],
  obstacles: Obstacles,
): Work<Waypoint[]> {
  const out = runway(from, via[0] ?? to, 0, obstacles)
  yield
  const into = runway(to, via.at(-1) ?? from, 180, obstacles)
  const middle = curveThrough([out, ...via.map(placeOf), into])
  const line = withoutRepeats([placeOf(from), ...middle, placeOf(to)])
  const stepM = clamp(lineLength(line) / STEPS_A_LEG, STEP_M.least, STEP_M.most)
  const places = subdivide(line, stepM)
  const ranges = rangesAlong(places)

  // The line passes exactly through each place of `via`, in their order.
  let passed = 0
  const gates = via.map((gate) => {
    const found = places.findIndex(
      (place, index) => index >= passed && distance(place, placeOf(gate)) < 0.1,
    )
    passed = Math.max(passed, found)
    return { ...gate, rangeM: at(ranges, passed) }
  })
  const knots = [{ ...from, rangeM: 0 }, ...gates, { ...to, rangeM: at(ranges, -1) }]

  const wanted = yield* mapInSlices(places, ([x, z], index): Waypoint => {
    const rangeM = at(ranges, index)
    const next = Math.max(
      1,
      knots.findIndex((knot) => knot.rangeM >= rangeM),
    )
    const [a, b] = [at(knots, next - 1), at(knots, next)]
    const lengthM = b.rangeM - a.rangeM
    const share = lengthM > 0 ? (rangeM - a.rangeM) / lengthM : 0
    const groundY = obstacles.groundAt([x, z])
    if (via.length > 0) {
      const y = mix(a.y, b.y, share)
      return { x, y, z, eyeM: y - groundY }
    }
    const directY = a.y > b.y ? mix(b.y, a.y, (1 - share) ** FLARE) : mix(a.y, b.y, share ** FLARE)
    const arcM = clamp((lengthM - ARC.fromM) * ARC.share, 0, ARC.mostM)
    const cruiseY = Math.max(a.y, b.y, Math.min(a.y, b.y) + arcM)
    const arcY = Math.min(cruiseY, a.y + glideM(rangeM), b.y + glideM(lengthM - rangeM))
    return { x, y: lengthM > ARC.fromM ? Math.max(directY, arcY) : directY, z }
  })
  return yield* cleared(wanted, { stepM, isFlown: true }, obstacles)
}

function glideM(rangeM: number): number {
  const { least, aMetreUp } = GLIDE
  const curvedM = Math.min(rangeM, -Math.log(least) / aMetreUp)
  return (least / aMetreUp) * Math.expm1(aMetreUp * curvedM) + rangeM - curvedM
}

function rangesAlong(line: Polyline): number[] {
  let rangeM = 0
  return line.map((place, index) => (rangeM += distance(line[index - 1] ?? place, place)))
}

const CURVE_PIECES = 16

function curveThrough(places: Polyline): Polyline {
  const points = withoutRepeats(places).map(([x, z]) => new Vector3(x, 0, z))
  if (points.length < 3) return places
  return new CatmullRomCurve3(points).getPoints((points.length - 1) * CURVE_PIECES).map(placeOf)
}

const RUNWAY = { longestM: 100, share: 0.35, directions: 24, stepM: 4, roomM: 3, steepest: 0.2 }

/** The far end of the open stretch by which a low end is best left or reached. */
function runway(end: LegEnd, other: Waypoint, turn: number, obstacles: Obstacles): PlanePoint {
  const place = placeOf(end)
  const { heading } = end
  const longestM = Math.min(RUNWAY.longestM, RUNWAY.share * (metresBetween(end, other) - ARC.fromM))
  if (heading === undefined || longestM <= 0) return place

  const towardsOther = bearingTo(place, placeOf(other))
  const agreement = (a: number, b: number): number => Math.cos(((a - b) * Math.PI) / 180)
  const choices = times(RUNWAY.directions, (step) => {
    const bearing = heading + (360 * step) / RUNWAY.directions
    const way = towardsBearing(bearing)
    let openM = 0
    for (let rangeM = RUNWAY.stepM; rangeM <= longestM; rangeM += RUNWAY.stepM) {
      const ahead = moved(place, way, rangeM)
      const topY = Math.max(obstacles.topNear(ahead, RUNWAY.roomM), obstacles.groundAt(ahead))
      if (topY > end.y + rangeM * RUNWAY.steepest) break
      openM = rangeM
    }
    const merit =
      (2 * openM) / longestM + agreement(bearing, heading + turn) + agreement(bearing, towardsOther)
    return { far: moved(place, way, openM * 0.9), merit }
  })
  return lowest(choices, ({ merit }) => -merit).far
}

/** Rounding a crest lowers it by about what is travelled in this time, so it is first raised as much. */
const CREST_SECONDS = 0.3
/** Margins grow to their full size over this far from a leg's ends, where there may be no room for them. */
const TAPER_M = 25
const AIR_ROOM = { share: 0.04, mostM: 10 }
/** The camera climbs towards an obstacle at this slope, and more steeply the higher it is. */
const CLIMB = { least: 0.2, aMetreUp: 0.02, most: 1.5 }

/** Raises points until they, and the straight lines between them, are over everything. */
function* cleared(
  points: readonly Waypoint[],
  { stepM, isFlown }: { stepM: number; isFlown: boolean },
  obstacles: Obstacles,
): Work<Waypoint[]> {
  const grounds = points.map((point) => obstacles.groundAt(placeOf(point)))
  const needs = yield* mapInSlices(points, (point, index) => {
    const fromEndM = Math.min(index, points.length - 1 - index) * stepM
    const roomM = isFlown ? Math.min(AIR_ROOM.mostM, fromEndM * AIR_ROOM.share) : 0
    const builtY = obstacles.topNear(placeOf(point), CLEARANCE_M + stepM / 2 + roomM)
    const groundY = at(grounds, index)
    const topY = isFlown ? Math.max(builtY, groundY) : builtY
    const marginM = CREST_SECONDS * paceAt(topY - groundY) * Math.min(1, fromEndM / TAPER_M)
    return topY + CLEARANCE_M + marginM
  })

  const floors = needs.map((_, index) =>
    Math.max(...needs.slice(Math.max(0, index - 1), index + 2)),
  )
  const slopeFrom = (index: number, onto: number): void => {
    const y = at(floors, index)
    const slope = clamp(CLIMB.least + (y - at(grounds, index)) * CLIMB.aMetreUp, 0, CLIMB.most)
    const stretchM = distance(placeOf(at(points, index)), placeOf(at(points, onto)))
    floors[onto] = Math.max(at(floors, onto), y - slope * stretchM)
  }
  for (let index = 1; index < points.length; index++) slopeFrom(index - 1, index)
  for (let index = points.length - 1; index > 0; index--) slopeFrom(index, index - 1)
  return points.map((point, index) => ({ ...point, y: Math.max(point.y, at(floors, index)) }))
}
