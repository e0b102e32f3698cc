// Makes a course fit for a dome: rounds its corners as far as there is room, and times it.
import { at, pairs, times } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { distance } from '@/lib/geometry/point'
import {
  degreesBetween,
  metresBetween,
  mixStances,
  placeOf,
  stanceOf,
  type Stance,
} from '@/lib/render/views/stance'
import { FASTEST_TURN } from '@/lib/twin/flight'
import { ACCELERATION, paceOf, secondsBetween } from './limits'
import { CLEARANCE_M, type Obstacles } from './obstacles'
import { mapInSlices, type Work } from './work'

/** A track's stances are this many seconds apart at full speed, and its timetable has ticks as long. */
const STEP = 0.1
/** Corners are rounded over this many steps on each side, where there is room. */
const ROUNDING_STEPS = 11
/** An acceleration sets in over this many ticks. */
const EASING_TICKS = 9

/** A camera's way from rest to rest. */
export class Track {
  constructor(
    readonly stances: readonly Stance[],
    /** How many stances it has passed at each tick. */
    private readonly timetable: readonly number[],
    readonly durationMs: number,
  ) {}

  at(ms: number): Stance {
    const { stances, timetable } = this
    const tick = clamp(ms / this.durationMs, 0, 1) * (timetable.length - 1)
    const passed = spline(timetable.length, tick, (index) => at(timetable, index))
    return stanceOf((field) => spline(stances.length, passed, (index) => at(stances, index)[field]))
  }
}

/** It takes at least `leastSeconds`, and longer if the limits need that. */
export function* layTrack(
  course: readonly Stance[],
  leastSeconds: number,
  obstacles: Obstacles,
): Work<Track> {
  const stances = yield* rounded(yield* evenlySpaced(course, obstacles), obstacles)
  const timetable = yield* timetableOf(yield* speedsAlong(stances, obstacles))
  const seconds = Math.max(leastSeconds, (timetable.length - 1) * STEP)
  return new Track(stances, timetable, 1000 * seconds)
}

/** A cubic B-spline, which has no jolt at its knots. It is mirrored at its ends, so it meets them. */
function spline(count: number, place: number, valueAt: (index: number) => number): number {
  const knot = clamp(Math.floor(place), 0, count - 2)
  const share = place - knot
  const [b, c] = [valueAt(knot), valueAt(knot + 1)]
  const a = knot > 0 ? valueAt(knot - 1) : 2 * b - c
  const d = knot + 2 < count ? valueAt(knot + 2) : 2 * c - b
  const bends = (a - 2 * b + c) * (1 - share) ** 3 + (b - 2 * c + d) * share ** 3
  return mix(b, c, share) + bends / 6
}

function* evenlySpaced(course: readonly Stance[], obstacles: Obstacles): Work<Stance[]> {
  const spaced = [at(course, 0)]
  let dueIn = STEP
  yield* mapInSlices(pairs(course), ([from, to]) => {
    // The pace changes on the way, so a long stretch is measured in pieces.
    const pieces = Math.ceil(secondsBetween(from, to, obstacles) / STEP)
    for (let piece = 0, a = from; piece < pieces; piece++) {
      const b = mixStances(from, to, (piece + 1) / pieces)
      const seconds = secondsBetween(a, b, obstacles)
      for (; dueIn < seconds; dueIn += STEP) spaced.push(mixStances(a, b, dueIn / seconds))
      dueIn -= seconds
      a = b
    }
  })
  // The last step is shorter than the rest, so all are shortened a little instead.
  const steps = spaced.length - dueIn / STEP
  const whole = [...spaced, at(course, -1)]
  return times(whole.length, (index) => {
    if (index === whole.length - 1) return at(course, -1)
    const place = (index * steps) / spaced.length
    const before = Math.floor(place)
    const length = before === spaced.length - 1 ? steps - before : 1
    return mixStances(at(whole, before), at(whole, before + 1), (place - before) / length || 0)
  })
}

/** Rounds everywhere, and then less and less wherever that has led into something. */
function* rounded(course: readonly Stance[], obstacles: Obstacles): Work<Stance[]> {
  const last = course.length - 1
  const reaches = course.map((_, index) => Math.min(ROUNDING_STEPS, index / 2, (last - index) / 2))
  let checked: Stance[] = []
  for (;;) {
    const stances = yield* blurred(yield* blurred(course, reaches), reaches)
    const blocked = yield* mapInSlices(stances, (stance, index) => {
      const before = checked[index]
      if (reaches[index] === 0 || (before && metresBetween(before, stance) < 1e-3)) return false
      const stepM = distance(placeOf(stance), placeOf(stances[index + 1] ?? stance))
      return isBlocked(stance, stepM, obstacles)
    })
    if (!blocked.includes(true)) return stances

    checked = stances.map((stance, index) => (blocked[index] ? UNCHECKED : stance))
    for (const [index, reach] of reaches.entries()) {
      if (blocked[index]) reaches[index] = reach > 0.5 ? reach * 0.6 : 0
    }
    const narrow = (index: number, by: number): void => {
      reaches[index] = Math.min(at(reaches, index), at(reaches, by) + 0.3)
    }
    for (let index = 1; index <= last; index++) narrow(index, index - 1)
    for (let index = last; index > 0; index--) narrow(index - 1, index)
  }
}

const UNCHECKED = stanceOf(() => Infinity)

function isBlocked(stance: Stance, stepM: number, obstacles: Obstacles): boolean {
  const place = placeOf(stance)
  const topY = obstacles.topNear(place, CLEARANCE_M + stepM / 2)
  return stance.y < Math.max(topY, obstacles.groundAt(place)) + CLEARANCE_M - 0.01
}

/** The mean of each stance's neighbours within its reach, which need not be whole. */
function* blurred(stances: readonly Stance[], reaches: readonly number[]): Work<Stance[]> {
  return yield* mapInSlices(reaches, (reach, index) => {
    const total = stanceOf(() => 0)
    for (let step = -Math.ceil(reach); step <= Math.ceil(reach); step++) {
      const { x, y, z, heading, pitch, standing, reachM } = at(stances, index + step)
      const weight = Math.min(1, reach + 1 - Math.abs(step)) / (2 * reach + 1)
      total.x += x * weight
      total.y += y * weight
      total.z += z * weight
      total.heading += heading * weight
      total.pitch += pitch * weight
      total.standing += standing * weight
      total.reachM += reachM * weight
    }
    return total
  })
}

/** The share of full speed at each stance. */
function* speedsAlong(stances: readonly Stance[], obstacles: Obstacles): Work<number[]> {
  const limits = yield* mapInSlices(stances, (stance, index) => {
    const [before, after] = [stances[index - 1], stances[index + 1]]
    if (!before || !after) return 1
    const chord = mixStances(before, after, 0.5)
    const bend = 2 / STEP ** 2
    const aside = (bend * metresBetween(chord, stance)) / paceOf(stance, obstacles)
    const turn = (bend * degreesBetween(chord, stance)) / FASTEST_TURN
    return Math.min(
      1,
      STEP / secondsBetween(stance, after, obstacles),
      Math.sqrt(ACCELERATION.aside / aside),
      Math.sqrt(ACCELERATION.turn / turn),
    )
  })
  // Easing the timetable carries a little speed into each slow stretch, so those are widened.
  const speeds = limits.map((_, index) =>
    Math.min(...limits.slice(Math.max(0, index - 2), index + 3)),
  )
  speeds[0] = speeds[speeds.length - 1] = 0
  const limitBy = (index: number, by: number): void => {
    const reachable = Math.sqrt(at(speeds, by) ** 2 + 2 * ACCELERATION.ahead * STEP)
    speeds[index] = Math.min(at(speeds, index), reachable)
  }
  for (let index = 1; index < speeds.length; index++) limitBy(index, index - 1)
  for (let index = speeds.length - 1; index > 0; index--) limitBy(index - 1, index)
  return speeds
}

/** A single step from rest to rest is taken at this share of full speed. */
const SLOWEST = 0.05

function* timetableOf(speeds: readonly number[]): Work<number[]> {
  const passed: number[] = []
  let dueIn = 0
  yield* mapInSlices(pairs(speeds), ([from, to], index) => {
    const mean = (from + to) / 2 || SLOWEST
    const seconds = STEP / mean
    for (; dueIn < seconds; dueIn += STEP) {
      const share = dueIn / seconds
      passed.push(index + share + ((to - from) / (2 * mean)) * share * (share - 1))
    }
    dueIn -= seconds
  })
  // It has two ticks at rest at each end, so that its spline starts and stops without speed.
  return yield* mapInSlices(times(passed.length + EASING_TICKS + 2, Number), (tick) => {
    let total = 0
    for (let back = 1; back <= EASING_TICKS; back++) {
      total += tick < back ? 0 : (passed[tick - back] ?? speeds.length - 1)
    }
    return total / EASING_TICKS
  })
}
