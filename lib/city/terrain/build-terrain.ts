import type { Terrain } from '@/lib/city/model/city-model'
import { shapeBanks } from './banks'
import { postsFor, toHeightGrid, type MapElevation } from './posts'
import { buildSurroundings } from './surroundings'
import { levelWaters, type Waterscape } from './water-levels'

/** Samples an elevation model, and makes it agree with the map's water. */
export function buildTerrain(
  city: Waterscape,
  elevation: MapElevation,
  exaggeration = 1,
): { terrain: Terrain; warnings: string[] } {
  const { cellM, heightAt: measure } = elevation
  const posts = postsFor(city.frame, cellM)
  const measured = posts.map((_, post) => measure(...posts.middleOf(post)))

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
