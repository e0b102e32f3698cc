import type { Terrain } from '@/lib/city/model/city-model'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { clamp, mix, smoothstep } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { asPacked } from '@/lib/protocol/packed-numbers'
import type { MapElevation } from './posts'
import type { WaterLevels } from './water-levels'

const POSTS = 257
/** The most of these that still reaches far enough. Each puts the map's edges on posts. */
const CELLS_ACROSS_MAP = [32, 16]
const FEWEST_CELLS_ACROSS_MAP = 8
const WANTED_REACH_M = 8000
/** Water at the map's edge goes on if it reaches this far from its shore. */
const OPEN_WATER_M = 60
/** Past the map, ground this near the water's level is more of the water. */
const SAME_WATER_M = 0.75
/** Over this many posts, the model takes over from the map's conditioned edge. */
const BLEND_POSTS = 2
/** Each post that is carried on is this much nearer the edge's mean height than the last. */
const SETTLING = 0.02

const WANDER = { share: 0.4, mostPosts: 9 }

/** The land past the map: the model where it reaches, and else the edge carried on. */
export function buildSurroundings(
  ground: HeightGrid,
  measure: MapElevation['heightAt'],
  water: WaterLevels | undefined,
): Pick<Terrain, 'surroundings' | 'openWater'> {
  const [east, south] = [ground.xOf(ground.columns - 1), ground.zOf(ground.rows - 1)]
  const cells =
    CELLS_ACROSS_MAP.find((count) => (east / count) * POSTS >= WANTED_REACH_M) ??
    FEWEST_CELLS_ACROSS_MAP
  const spacingM = (2 * east) / cells
  const shape = { columns: POSTS, rows: POSTS, spacingM }
  const onMap = (x: number, z: number): PlanePoint => [
    clamp(x, -east, east),
    clamp(z, -south, south),
  ]
  const postsOut = HeightGrid.from(shape, (x, z) =>
    Math.round(Math.max(0, Math.abs(x) - east, Math.abs(z) - south) / spacingM),
  )

  const measured = HeightGrid.from(shape, measure)
  const surroundings = HeightGrid.from(shape, (x, z) => {
    const out = Math.round(postsOut.heightAt(x, z))
    const edge = ground.heightAt(x, z)
    if (out === 0) return edge
    const share = smoothstep(BLEND_POSTS, 0, out)
    return measure(x, z) + (share && share * (edge - measure(...onMap(x, z))))
  })
  const openWater = HeightGrid.from(shape, (x, z) => {
    if (!water || postsOut.heightAt(x, z) > 0.5) return 0
    const post = water.surface.cellAt([x, z])
    return Number(water.breadth.get(post) === Infinity || water.offshore.get(post) > OPEN_WATER_M)
  })

  followWater(surroundings.heights, openWater.heights, measured.heights, postsOut.heights)
  wander(surroundings.heights, openWater.heights, carryOn(surroundings.heights, openWater.heights))
  surroundings.heights.set(surroundings.heights.map((metres) => asPacked(metres)))
  return { surroundings, openWater: new HeightGrid(shape, softened(openWater.heights)) }
}

function neighboursOf(post: number): number[] {
  const column = post % POSTS
  const found: number[] = []
  for (let other = post - POSTS; other <= post + POSTS; other += POSTS) {
    if (other < 0 || other >= POSTS * POSTS) continue
    if (column > 0) found.push(other - 1)
    if (other !== post) found.push(other)
    if (column < POSTS - 1) found.push(other + 1)
  }
  return found
}

/** Open water goes on for as long as the model has its surface, or its bed. */
function followWater(
  heights: Float32Array,
  isWater: Float32Array,
  measured: Float32Array,
  postsOut: Float32Array,
): void {
  const depthAt = (post: number, from: number): number =>
    (heights[from] ?? 0) - (measured[post] ?? NaN)
  const reached = [...isWater.keys()].filter((post) => isWater[post])
  // Without depths in the model, lower ground is a polder or the valley under a dam.
  const hasDepths = reached.filter((post) => depthAt(post, post) > 3).length > reached.length / 4
  for (const from of reached) {
    for (const post of neighboursOf(from)) {
      if (isWater[post] || postsOut[post] === 0) continue
      const depth = depthAt(post, from)
      // A coarse model has hills in the harbour, also just past the edge.
      const isAhead = postsOut[from] === 0 && [1, POSTS].includes(Math.abs(post - from))
      if (!isAhead && !(depth > -SAME_WATER_M && (hasDepths || depth < SAME_WATER_M))) continue
      isWater[post] = 1
      heights[post] = heights[from] ?? 0
      reached.push(post)
    }
  }

  // A sea that the map does not touch shows in a model as a plain of zeros.
  const isZero = (post: number): boolean => Math.abs(measured[post] ?? NaN) < 0.01
  for (const post of heights.keys()) {
    const isFar = (postsOut[post] ?? 0) > BLEND_POSTS
    if (isFar && isZero(post) && neighboursOf(post).filter(isZero).length >= 4) isWater[post] = 1
  }
}

/**
 * Fills what no model reaches ring by ring, each post from those before it, so that it evens out.
 * Returns the number of each post's ring.
 */
function carryOn(heights: Float32Array, isWater: Float32Array): Uint16Array {
  const rings = new Uint16Array(heights.length)
  const isKnown = (post: number): boolean => !Number.isNaN(heights[post])
  const meanOf = (posts: number[]): number =>
    posts.reduce((total, post) => total + (heights[post] ?? 0), 0) / posts.length
  const unknownBeside = (posts: number[]): number[] =>
    [...new Set(posts.flatMap(neighboursOf))].filter((post) => !isKnown(post))

  let ring = unknownBeside([...heights.keys()].filter(isKnown))
  const shore = [...new Set(ring.flatMap(neighboursOf))]
  const plain = meanOf(shore.filter((post) => isKnown(post) && !isWater[post]))
  for (let count = 1; ring.length > 0; ring = unknownBeside(ring), count++) {
    for (const post of ring) rings[post] = count
    const filled = ring.map((post) => {
      const known = neighboursOf(post).filter(isKnown)
      const wet = known.filter((other) => isWater[other])
      if (wet.length > known.length / 2) return { post, wet: 1, height: heights[wet[0] ?? 0] ?? 0 }
      const height = meanOf(known.filter((other) => !isWater[other]))
      return { post, wet: 0, height: mix(height, plain, SETTLING) }
    })
    for (const { post, wet, height } of filled) [heights[post], isWater[post]] = [height, wet]
  }
  return rings
}

/** Bends what was carried on, more with each ring, so that no coast or ridge is ruled straight. */
function wander(heights: Float32Array, isWater: Float32Array, rings: Uint16Array): void {
  const [land, water] = [heights.slice(), isWater.slice()]
  const smooth = new HeightGrid({ columns: POSTS, rows: POSTS, spacingM: 1 }, land)
  const wave = (a: number, b: number): number =>
    0.6 * Math.sin(a / 9 + b / 23) + 0.4 * Math.sin(a / 3.7 - b / 6.1 + 2)
  rings.forEach((ring, post) => {
    if (ring === 0) return
    const sway = Math.min(ring * WANDER.share, WANDER.mostPosts)
    const [column, row] = [post % POSTS, Math.floor(post / POSTS)]
    const x = clamp(column + sway * wave(row, column), 0, POSTS - 1)
    const z = clamp(row + sway * wave(column + 40, row), 0, POSTS - 1)
    const nearest = Math.round(z) * POSTS + Math.round(x)
    isWater[post] = water[nearest] ?? 0
    heights[post] = isWater[post]
      ? (land[nearest] ?? 0)
      : smooth.heightAt(x + smooth.xOf(0), z + smooth.zOf(0))
  })
}

/** Shares of water, which round off a shore that is cut at a half. Each post stays on its side of that. */
function softened(isWater: Float32Array): Float32Array<ArrayBuffer> {
  return isWater.map((own, post) => {
    const around = neighboursOf(post)
    return mix(own, around.filter((other) => isWater[other]).length / around.length, 0.48)
  })
}
