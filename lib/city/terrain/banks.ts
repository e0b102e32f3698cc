import { pierPolygons } from '@/lib/city/layers/painted-layer'
import { blur, depthInside, flood } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { clamp, mix, smoothstep } from '@/lib/geometry/numbers'
import { postsUnder } from './posts'
import type { WaterLevels, Waterscape } from './water-levels'

/** A model with cells up to this size knows its shores better than any rule. */
const FINE_CELL_M = 5
/** How high a shore stands over its water: at least, by the water's breadth, and at most. */
const FREEBOARD_M = { fine: 0.1, brook: 0.3, sea: 1.2, most: 2.5 }
const BROAD_M = 40
/** No land by the sea lies lower, so this is sea bed that has been built on since. */
const DEEPEST_POLDER_M = 8

/** The nearest water of each post. */
interface Shoreline {
  inland: Grid
  level: Grid
  breadth: Grid
}

/** The ground with its water level, and with land that meets the water as a bank or a quay. */
export function shapeBanks(city: Waterscape, water: WaterLevels): Grid {
  const { measured, surface, cellM } = water
  const shoreline = findShoreline(water)
  const { inland, level, breadth } = shoreline
  const isFine = cellM <= FINE_CELL_M
  const lowestBank = (post: number): number =>
    level.get(post) +
    (isFine
      ? FREEBOARD_M.fine
      : mix(FREEBOARD_M.brook, FREEBOARD_M.sea, smoothstep(0, BROAD_M, breadth.get(post))))

  let land = measured.map((height) => height)
  for (const post of reclaimedPosts(water, shoreline)) land.values[post] = lowestBank(post)
  if (!isFine) land = easeToShores(land, shoreline, cellM)

  const step = measured.cellM
  const ground = land.map((height, post) => {
    if (inland.get(post) === 0) return surface.get(post)
    if (Number.isNaN(level.get(post))) return height
    // Farther inland, the ground may well be lower: behind a dyke, or downhill of a brook.
    const held = clamp(breadth.get(post), 1.5 * step, Math.max(1.5 * step, 2 * cellM))
    const share = smoothstep(2 * held + step, held, inland.get(post))
    return mix(height, Math.max(height, lowestBank(post)), share)
  })

  for (const post of pierPolygons(city).flatMap((pier) => postsUnder(pier, ground))) {
    if (inland.get(post) === 0 || Number.isNaN(level.get(post))) continue
    const isByWater = inland.get(post) < BROAD_M
    const deck = level.get(post) + FREEBOARD_M.sea
    if (isByWater) ground.values[post] = isFine ? Math.max(ground.get(post), deck) : deck
  }
  return ground
}

function findShoreline({ surface, breadth: own, cellM }: WaterLevels): Shoreline {
  const wet = surface.map((level) => Number(!Number.isNaN(level)))
  const inland = depthInside(wet.map((isWet) => 1 - isWet))
  const [level, breadth] = [surface.map((each) => each), own.map((each) => each)]
  const reach = 4 * Math.max(cellM, surface.cellM) + BROAD_M
  flood(wet, (post, from) => {
    level.values[post] = level.get(from)
    breadth.values[post] = breadth.get(from)
    return inland.get(post) < reach
  })
  return { inland, level, breadth }
}

/** Land that a model with the sea's depths still has as sea bed. */
function reclaimedPosts(
  { measured }: WaterLevels,
  { inland, level, breadth }: Shoreline,
): number[] {
  const found: number[] = []
  const deep = measured.map((height, post) => {
    const isDeep = breadth.get(post) === Infinity && height < level.get(post) - DEEPEST_POLDER_M
    if (isDeep && inland.get(post) > 0) found.push(post)
    return Number(found.at(-1) === post)
  })
  if (found.length === 0) return found
  flood(deep, (post, from) => {
    if (inland.get(post) === 0 || measured.get(post) >= level.get(from)) return false
    level.values[post] = level.get(from)
    breadth.values[post] = Infinity
    return found.push(post) > 0
  })
  return found
}

/**
 * A coarse model smears hills out over the shore, which would end in a cliff. What the shore stands
 * too high is taken off the land behind it, fading over one of the model's cells. Narrower passes
 * then take off what the wide one has left.
 */
function easeToShores(measured: Grid, { inland, level }: Shoreline, cellM: number): Grid {
  const step = measured.cellM
  const shore = inland.map((metres) => Number(metres > 0 && metres < 1.5 * step))
  let land = measured
  for (let reach = cellM; reach > 1.5 * step; reach /= 3) {
    const before = land
    const excess = shore.map((isShore, post) =>
      isShore ? Math.max(0, before.get(post) - level.get(post) - FREEBOARD_M.most) : 0,
    )
    const [total, weight] = [blur(excess, reach / 2), blur(shore, reach / 2)]
    land = before.map((height, post) => {
      const share = smoothstep(reach + step, step, inland.get(post))
      if (share === 0) return height
      const lowered = height - (share * total.get(post)) / (weight.get(post) + 1e-4)
      return Math.max(lowered, Math.min(height, level.get(post) + FREEBOARD_M.sea))
    })
  }
  return land
}
