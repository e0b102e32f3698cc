import { drawOpenWater, maskOf } from '@/lib/city/layers/painted-layer'
import type { CityModel, Water } from '@/lib/city/model/city-model'
import { depthInside, flood } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { counted } from '@/lib/city/wording'
import { joinLines, lineLength, subdivide, type Polyline } from '@/lib/geometry/line'
import { sortedBy } from '@/lib/geometry/lists'
import { quantile, sum } from '@/lib/geometry/numbers'
import { area, thickness } from '@/lib/geometry/polygon'
import { postsUnder, spread } from './posts'
import { fallAlong, levelRiver, longestCourse, WATER_QUANTILE, type WaterSurvey } from './rivers'

export type Waterscape = Pick<CityModel, 'frame' | 'waters' | 'waterways' | 'areas'>

export interface WaterLevels extends WaterSurvey {
  /** About how wide the water is that a post belongs to. The sea is endless. */
  breadth: Grid
  warnings: string[]
}

/** A cell with more open water than this is level. Less may be a seam beside a pier. */
const WET_COVER = 0.1
/** Thickness squared over area: 0.32 for a circle, and this for a strip 8 times as long as wide. */
const LAKE_COMPACTNESS = 0.1
/** Heights this close are one surface that the model's makers have levelled. */
const LEVELLED_M = 0.05
/** A centreline that climbs more than this was drawn backwards. */
const BACKWARDS_M = 12

interface WaterPosts extends Water {
  posts: number[]
}

/** Gives all water its height: first the sea, then lakes, then rivers from the largest down. */
export function levelWaters(city: Waterscape, measured: Grid, cellM: number): WaterLevels {
  const wet = wetPosts(city, measured)
  const survey = { measured, cellM, offshore: depthInside(wet), surface: measured.map(() => NaN) }
  const waters = sortedBy(city.waters, ({ body, polygon }) =>
    body === 'sea' ? -Number.MAX_VALUE : -area(polygon),
  ).map((water) => ({
    ...water,
    posts: postsUnder(water.polygon, wet).filter((post) => wet.get(post) > 0),
  }))
  const breadth = measured.map(() => 0)
  for (const { body, polygon, posts } of waters.toReversed()) {
    const metres = body === 'sea' ? Infinity : thickness(polygon)
    for (const post of posts) breadth.values[post] = metres
  }

  const running: WaterPosts[] = []
  for (const water of waters) {
    if (isLake(water, survey)) levelLake(water, survey)
    else running.push(water)
  }

  const lines = joinLines(city.waterways, false)
  const backwards = new Set(lines.filter((line) => fallAlong(line, measured) < -BACKWARDS_M))
  for (const line of sortedBy(lines, (each) => -waterAlong(each, survey))) {
    levelRiver(backwards.has(line) ? line.toReversed() : line, survey)
  }
  for (const water of running) levelUncharted(water, survey)
  fillBackwaters(survey)
  liftToSea(survey, breadth)

  const warning = `Took ${counted(backwards.size, 'waterway')} drawn uphill to run the other way.`
  return { ...survey, breadth, warnings: backwards.size > 0 ? [warning] : [] }
}

/** Every corner of a wet cell is wet, so that the water is level right up to the mapped shore. */
function wetPosts(city: Waterscape, posts: Grid): Grid {
  const cover = maskOf(city, posts.width - 1, (sheet) => drawOpenWater(sheet, city))
  const wet = posts.map(() => 0)
  cover.values.forEach((share, cell) => {
    if (share <= WET_COVER) return
    const post = cell + Math.floor(cell / cover.width)
    wet.values.fill(1, post, post + 2).fill(1, post + wet.width, post + wet.width + 2)
  })
  return wet
}

/** How far a model may be wrong about water. */
function toleranceOf({ cellM }: WaterSurvey): number {
  return 0.3 + cellM / 10
}

function isLake({ body, isStill, polygon, posts }: WaterPosts, survey: WaterSurvey): boolean {
  if (isStill || body) return body !== 'river'
  if (thickness(polygon) ** 2 / area(polygon) > LAKE_COMPACTNESS) return true
  return levelledHeight(heightsOf(posts, survey)) !== undefined
}

function heightsOf(posts: readonly number[], { measured }: WaterSurvey): number[] {
  return posts.map((post) => measured.get(post))
}

/** The height that the model gives half of some water, if there is one. */
function levelledHeight(heights: readonly number[]): number | undefined {
  const middle = quantile(heights, WATER_QUANTILE)
  const alike = heights.filter((height) => Math.abs(height - middle) < LEVELLED_M)
  return alike.length > heights.length / 2 ? middle : undefined
}

function levelLake(water: WaterPosts, survey: WaterSurvey): void {
  const { surface } = survey
  const own = water.body === 'sea' ? seaLevel(water, survey) : lakeLevel(water, survey)
  // A dock shares the level of the water that it opens on, unless there is a lock or dam between.
  const met = water.posts.map((post) => surface.get(post)).filter((level) => !Number.isNaN(level))
  const theirs = quantile(met, 0.5)
  const isOpen = met.length > 0 && Math.abs(theirs - own) < 2 * toleranceOf(survey)
  const level = isOpen || met.length > water.posts.length / 2 ? theirs : own
  for (const post of water.posts) if (Number.isNaN(surface.get(post))) surface.values[post] = level
}

/** It is 0, unless the model has a level sea far from that: the Caspian, or another datum. */
function seaLevel({ posts }: WaterPosts, survey: WaterSurvey): number {
  const levelled = levelledHeight(heightsOf(posts, survey)) ?? 0
  return Math.abs(levelled) > 15 ? levelled : 0
}

/** Some models have the bed of a lake, so it stands no lower than its lowest shore. */
function lakeLevel({ posts }: WaterPosts, survey: WaterSurvey): number {
  const { offshore } = survey
  const heights = heightsOf(posts, survey)
  const shore = posts.filter((post) => offshore.get(post) < offshore.cellM * 1.5)
  const lowShore = shore.length > 0 ? quantile(heightsOf(shore, survey), 0.1) : -Infinity
  const levelled = levelledHeight(heights) ?? -Infinity
  if (levelled > lowShore - 2 * toleranceOf(survey)) return levelled
  return Math.max(quantile(heights, WATER_QUANTILE), lowShore)
}

/** Larger for a wider or longer river. */
function waterAlong(line: Polyline, { offshore }: WaterSurvey): number {
  return sum(subdivide(line, offshore.cellM).map((at) => offshore.get(offshore.cellAt(at)) ** 2))
}

/** Water with no centreline runs towards its lower end, or stands still if it has none. */
function levelUncharted(water: WaterPosts, survey: WaterSurvey): void {
  const { measured, surface } = survey
  const free = water.posts.filter((post) => Number.isNaN(surface.get(post)))
  if (free.length <= water.posts.length * 0.8) return
  const course = longestCourse(water.posts, measured)
  const fall = fallAlong(course, measured)
  if (Math.abs(fall) < toleranceOf(survey) || lineLength(course) === 0) levelLake(water, survey)
  else levelRiver(fall > 0 ? course : course.toReversed(), survey)
}

/** Land that is newer than the model is sea there, and a pond on it would lie under the sea beside it. */
function liftToSea({ surface, cellM }: WaterSurvey, breadth: Grid): void {
  const sea = surface.get(breadth.values.indexOf(Infinity))
  if (!breadth.values.includes(Infinity) || !surface.values.some((level) => level < sea)) return
  const inland = depthInside(breadth.map((metres) => Number(metres < Infinity)))
  const isLow = (post: number): boolean => surface.get(post) < sea
  const near = [...surface.values.keys()].filter(
    (post) => isLow(post) && inland.get(post) < 2 * cellM,
  )
  // A polder's canals reach the coast too, but they also reach far inland.
  const left = new Set(near)
  for (const first of left) {
    const pond = spread(surface, [first], isLow)
    for (const post of pond) left.delete(post)
    if (pond.some((post) => inland.get(post) > 4 * cellM)) continue
    for (const post of pond) surface.values[post] = sea
  }
}

/** Bays and side arms that no centreline reaches take the level of the water that they open on. */
function fillBackwaters({ surface, offshore }: WaterSurvey): void {
  flood(
    surface.map((level) => Number(!Number.isNaN(level))),
    (post, from) => {
      if (offshore.get(post) > 0) surface.values[post] = surface.get(from)
      return offshore.get(post) > 0
    },
  )
}
