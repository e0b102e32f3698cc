import { pierPolygons } from '@/lib/city/layers/painted-layer'
import { blur, depthInside, flood } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { postsUnder } from './posts'
import type { WaterLevels, Waterscape } from './water-levels'

/** A model with cells up to this size knows its shores better than any rule. */
const FINE_CELL_M = 5
/** How high a shore stands over its water: at least, by the water's breadth, and at most. */
const FREEBOARD_M = { fine: 0.1, brook: 0.3, sea: 1.2, most: 2.5 }
const BROAD_M = 40
/** No land by the sea lies lower, so this is sea bed that has been built on since. */
const DEEPEST_POLDER_M = 8
const POLDER_SHARE = 0.01

/** The nearest water of each post. */
interface Shoreline {
  inland: Grid
  level: Grid
  breadth: Grid
}

/** The ground with its water level, and with land that meets the water as a bank or a quay. */
export function shapeBanks(city: Waterscape, water: WaterLevels): Grid {
  const { measured, surface, cellM } = water
  const isFine = cellM <= FINE_CELL_M
  const nearest = findShoreline(water, 0)
  // A fountain on a quay must not hide the sea from the land behind it.
  const broad = nearest.breadth.values.some((metres) => metres > 0 && metres < BROAD_M)
    ? findShoreline(water, BROAD_M)
    : nearest

  let land = measured.map((height) => height)
  for (const post of reclaimedPosts(water, broad)) {
    land.values[post] = broad.level.get(post) + FREEBOARD_M.sea
  }
  if (!isFine) fillSpecks(land, water)
  if (!isFine) land = easeToShores(land, nearest, cellM)
  for (const shoreline of new Set([broad, nearest])) raiseBanks(land, shoreline, cellM)

  for (const post of pierPolygons(city).flatMap((pier) => postsUnder(pier, land))) {
    if (nearest.inland.get(post) >= BROAD_M) continue
    const deck = nearest.level.get(post) + FREEBOARD_M.sea
    land.values[post] = isFine ? Math.max(land.get(post), deck) : deck
  }
  return land.map((height, post) => (nearest.inland.get(post) > 0 ? height : surface.get(post)))
}

function findShoreline(
  { surface, breadth: own, cellM }: WaterLevels,
  narrowest: number,
): Shoreline {
  const level = surface.map((height, post) => (own.get(post) >= narrowest ? height : NaN))
  const wet = level.map((height) => Number(!Number.isNaN(height)))
  const inland = depthInside(wet.map((isWet) => 1 - isWet))
  const breadth = own.map((metres) => metres)
  const reach = 4 * Math.max(cellM, surface.cellM) + BROAD_M
  flood(wet, (post, from) => {
    level.values[post] = level.get(from)
    breadth.values[post] = breadth.get(from)
    return inland.get(post) < reach
  })
  return { inland, level, breadth }
}

/** Land beside water stands above it. Farther off it may be lower: behind a dyke, or below a brook. */
function raiseBanks(land: Grid, { inland, level, breadth }: Shoreline, cellM: number): void {
  const step = land.cellM
  for (let post = 0; post < land.values.length; post++) {
    if (!(land.get(post) < level.get(post) + FREEBOARD_M.sea)) continue
    const broadness = smoothstep(0, BROAD_M, breadth.get(post))
    const freeboard =
      cellM <= FINE_CELL_M ? FREEBOARD_M.fine : mix(FREEBOARD_M.brook, FREEBOARD_M.sea, broadness)
    const held = Math.max(1.5 * step, Math.min(breadth.get(post), 2 * cellM))
    const share = smoothstep(2 * held + step, held, inland.get(post))
    land.add(post, share * Math.max(0, level.get(post) + freeboard - land.get(post)))
  }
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

/** A coarse model dips under the sea here and there. Real polders are larger. */
function fillSpecks(land: Grid, { surface, breadth }: WaterLevels): void {
  const sea = surface.values[breadth.values.indexOf(Infinity)] ?? NaN
  const isSunk = (height: number, post: number): boolean => height < sea && breadth.get(post) === 0
  if (land.values.filter(isSunk).length > land.values.length * POLDER_SHARE) return
  land.values.forEach((height, post) => {
    if (isSunk(height, post)) land.values[post] = sea
  })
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
