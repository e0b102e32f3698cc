import type { Grid } from '@/lib/city/raster/grid'
import { subdivide, type Polyline } from '@/lib/geometry/line'
import { clamp, highest, quantile, sum } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { spread } from './posts'

/** The posts of the ground, while the water on it is given its heights. */
export interface WaterSurvey {
  /** The elevation model, as it is. */
  measured: Grid
  /** The cell size of that model. */
  cellM: number
  /** Metres to the nearest dry post. */
  offshore: Grid
  /** The height of the water. It is NaN on land, and on water that has no height yet. */
  surface: Grid
}

/** Models err upwards over water, with bridges, trees and banks, so a low quantile is the truth. */
export const WATER_QUANTILE = 0.25
/** A centreline holds the water out to this many times its distance from the nearer bank. */
const REACH = 1.6

/**
 * Gives the water along a centreline a surface that is level across and never rises. Where it runs
 * through water that has a height already, such as a lake or a larger river, it keeps that height.
 */
export function levelRiver(centreline: Polyline, survey: WaterSurvey): void {
  const { measured, surface, cellM } = survey
  const stations = stationsOf(centreline, measured)
  const posts = stations.map((station) => measured.cellAt(station))
  const pins = posts.map((post) => surface.get(post))
  const stationOf = claimWater(stations, survey)

  const lows = posts.map((post) => measured.get(post))
  for (const [post, station] of stationOf) {
    lows[station] = Math.min(lows[station] ?? Infinity, measured.get(post))
  }
  const fitted = fitFalling(lows.map((low, at) => (isSet(pins[at]) ? pins[at] : low)))
  const radius = Math.round(cellM / measured.cellM / 2)
  const levels = pinned(smoothed(pinned(fitted, pins), radius), pins)
  for (const [post, station] of stationOf) surface.values[post] = levels[station] ?? 0
}

/** How far a line's start lies above its end, by the model. */
export function fallAlong(line: Polyline, measured: Grid): number {
  const heights = stationsOf(line, measured).map((at) => measured.get(measured.cellAt(at)))
  const third = Math.ceil(heights.length / 3)
  return (
    quantile(heights.slice(0, third), WATER_QUANTILE) -
    quantile(heights.slice(-third), WATER_QUANTILE)
  )
}

/** The longest way through some water stands in for a centreline that the data lacks. */
export function longestCourse(posts: readonly number[], grid: Grid): Polyline {
  const inside = new Set(posts)
  const before = new Map<number, number>()
  const farthestFrom = (start: number): number => {
    before.clear()
    const enter = (post: number, from: number): boolean =>
      inside.has(post) && !!before.set(post, from)
    return spread(grid, [start], enter).at(-1) ?? start
  }
  const course: PlanePoint[] = []
  let post: number | undefined = farthestFrom(farthestFrom(posts[0] ?? 0))
  for (; post !== undefined; post = before.get(post)) course.push(grid.middleOf(post))
  return course
}

function isSet(level: number | undefined): level is number {
  return level !== undefined && !Number.isNaN(level)
}

function stationsOf(line: Polyline, { frame, cellM }: Grid): PlanePoint[] {
  return subdivide(line, cellM).filter(
    ([x, z]) => Math.abs(x) <= frame.widthM / 2 && Math.abs(z) <= frame.heightM / 2,
  )
}

/** Gives each post of free water beside a centreline the index of its nearest station. */
function claimWater(
  stations: PlanePoint[],
  { offshore, surface }: WaterSurvey,
): Map<number, number> {
  const posts = stations.map((station) => offshore.cellAt(station))
  const reach = highest(posts.map((post) => offshore.get(post))) * REACH + offshore.cellM
  const isFree = (post: number): boolean => offshore.get(post) > 0 && !isSet(surface.get(post))

  const stationOf = new Map<number, number>()
  function claim(post: number, hint: number): boolean {
    if (!isFree(post)) return false
    const place = offshore.middleOf(post)
    const away = (index: number): number => {
      const station = stations[index]
      return station ? distance(station, place) : Infinity
    }
    let nearest = hint
    while (away(nearest + 1) < away(nearest)) nearest++
    while (away(nearest - 1) < away(nearest)) nearest--
    if (away(nearest) <= reach) stationOf.set(post, nearest)
    return away(nearest) <= reach
  }
  spread(offshore, posts.filter(claim), (post, from) => claim(post, stationOf.get(from) ?? 0))
  return stationOf
}

/** The never-rising levels nearest to some heights, by pooling adjacent violators. */
function fitFalling(heights: readonly number[]): number[] {
  const pools: { members: number[]; level: number }[] = []
  for (const height of heights) {
    let pool = { members: [height], level: height }
    for (let last = pools.at(-1); last && last.level < pool.level; last = pools.at(-1)) {
      pools.pop()
      const members = [...last.members, ...pool.members]
      pool = { members, level: quantile(members, WATER_QUANTILE) }
    }
    pools.push(pool)
  }
  return pools.flatMap(({ members, level }) => members.map(() => level))
}

/** A running mean, which turns the fit's steps into rapids and keeps it falling. */
function smoothed(levels: readonly number[], radius: number): number[] {
  const offsets = Array.from({ length: 2 * radius + 1 }, (_, index) => index - radius)
  const at = (index: number): number => levels[clamp(index, 0, levels.length - 1)] ?? 0
  return levels.map((_, index) => sum(offsets.map((offset) => at(index + offset))) / offsets.length)
}

/** Keeps falling levels under the pin upstream of them, and above the one downstream. */
function pinned(levels: readonly number[], pins: readonly number[]): number[] {
  const hold = (
    some: readonly number[],
    held: readonly number[],
    limit: typeof Math.min,
  ): number[] => {
    let pin: number | undefined
    return some.map((level, index) => {
      if (isSet(held[index])) return (pin = held[index])
      return pin === undefined ? level : limit(level, pin)
    })
  }
  const capped = hold(levels, pins, Math.min)
  return hold(capped.reverse(), pins.toReversed(), Math.max).reverse()
}
