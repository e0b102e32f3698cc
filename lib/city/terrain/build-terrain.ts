import type { Terrain } from '@/lib/city/model/city-model'
import { positionAt } from '@/lib/city/model/map-frame'
import type { Elevation } from '@/lib/city/source'
import { mix } from '@/lib/geometry/numbers'
import { shapeBanks } from './banks'
import { postsFor, toHeightGrid } from './posts'
import { buildSurroundings } from './surroundings'
import { levelWaters, type Waterscape } from './water-levels'

/** Samples an elevation model, and makes it agree with the map's water. */
export function buildTerrain(
  city: Waterscape,
  elevation: Elevation,
  exaggeration = 1,
): { terrain: Terrain; warnings: string[] } {
  const { frame } = city
  const { cellM } = elevation
  const measure = (x: number, z: number): number =>
    elevation.heightAt(positionAt(frame, { u: x / frame.widthM + 0.5, v: z / frame.heightM + 0.5 }))

  // The outermost posts are measured a hair inside the map, where the model has no gaps.
  const [west, north] = positionAt(frame, { u: 1e-7, v: 1e-7 })
  const [east, south] = positionAt(frame, { u: 1 - 1e-7, v: 1 - 1e-7 })
  const posts = postsFor(frame, cellM)
  const { width, height } = posts
  const measured = posts.map((_, post) =>
    elevation.heightAt([
      mix(west, east, (post % width) / (width - 1)),
      mix(north, south, Math.floor(post / width) / (height - 1)),
    ]),
  )

  const water = city.waters.length > 0 ? levelWaters(city, measured, cellM) : undefined
  const ground = toHeightGrid(water ? shapeBanks(city, water) : measured)
  return {
    terrain: {
      ground,
      ...buildSurroundings(ground, measure, water),
      lowestM: ground.heights.reduce((least, each) => Math.min(least, each)),
      highestM: ground.heights.reduce((most, each) => Math.max(most, each)),
      cellM,
      exaggeration,
    },
    warnings: water?.warnings ?? [],
  }
}
