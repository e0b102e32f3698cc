import * as z from 'zod'
import { BUILDING_ATTRIBUTE, PLACEMENT_ATTRIBUTE, type CITY_MESHES } from './city'
import { FINE_STEP, unpackNumbers } from './packed-numbers'

export type SurfaceName = keyof typeof CITY_MESHES
export const SURFACES = ['roofs', 'walls'] as const

const Corner = z.tuple([z.number(), z.number(), z.number()])

const TileSurface = z.object({
  vertices: z.int().min(0),
  indices: z.int().min(0),
  /** The box around its vertices, if it has any. */
  bounds: z.object({ min: Corner, max: Corner }).optional(),
})
export type TileSurface = z.infer<typeof TileSurface>

/** `tiles.json`. Each tile is a gzip stream of its own, at some place in `tiles.bin`. */
export const MeshTiles = z.array(
  z.object({ start: z.int().min(0), end: z.int().min(0), roofs: TileSurface, walls: TileSurface }),
)
export type MeshTiles = z.infer<typeof MeshTiles>

/** The attributes by their glTF names, with the step that each of their parts is stored in. */
const STEPS = {
  POSITION: [FINE_STEP, FINE_STEP, FINE_STEP],
  NORMAL: [FINE_STEP, FINE_STEP, FINE_STEP],
  [BUILDING_ATTRIBUTE]: [2 ** -16, FINE_STEP],
  [PLACEMENT_ATTRIBUTE]: [1, FINE_STEP],
  TEXCOORD_0: [FINE_STEP, FINE_STEP],
  indices: [1],
}

/** An attribute of one mesh, or its indices, which count from the tile's first vertex. */
export interface MeshArray {
  surface: SurfaceName
  name: keyof typeof STEPS
  steps: number[]
}

/** In the order in which a tile has them, with a packed list for each part of each. */
export const MESH_ARRAYS = SURFACES.flatMap((surface) =>
  (Object.keys(STEPS) as MeshArray['name'][])
    .filter((name) => surface === 'walls' || name !== 'TEXCOORD_0')
    .map((name): MeshArray => ({ surface, name, steps: STEPS[name] })),
)

/** How many numbers some tiles have in an array. */
export function lengthOf({ surface, name, steps }: MeshArray, tiles: MeshTiles): number {
  const count = name === 'indices' ? 'indices' : 'vertices'
  return tiles.reduce((total, tile) => total + tile[surface][count] * steps.length, 0)
}

/** One tile's stretch of an array of the joined mesh, in which the tiles follow each other. */
export function unpackArray(
  array: MeshArray,
  lists: readonly Uint8Array[],
  tiles: MeshTiles,
  tile: number,
): Float32Array | Uint32Array {
  const { surface, name, steps } = array
  const first = MESH_ARRAYS.slice(0, MESH_ARRAYS.indexOf(array)).flatMap(
    (each) => each.steps,
  ).length
  const length = lengthOf(array, tiles.slice(tile, tile + 1))
  const values = name === 'indices' ? new Uint32Array(length) : new Float32Array(length)
  steps.forEach((_, offset) => {
    const list = lists[first + offset] ?? new Uint8Array()
    unpackNumbers(list, values, { offset, stride: steps.length })
  })

  if (name === 'NORMAL') normalize(values)
  if (name !== 'indices') return values
  const base = tiles.slice(0, tile).reduce((total, each) => total + each[surface].vertices, 0)
  return values.map((index) => index + base)
}

/** After its arrays, a tile may have a list for each surface, with each vertex's packed `Finish`. */
export function finishList(
  surface: SurfaceName,
  lists: readonly Uint8Array[],
): Uint8Array | undefined {
  return lists[MESH_ARRAYS.flatMap(({ steps }) => steps).length + SURFACES.indexOf(surface)]
}

function normalize(vectors: Float32Array | Uint32Array): void {
  for (let at = 0; at < vectors.length; at += 3) {
    const x = vectors[at] ?? 0
    const y = vectors[at + 1] ?? 0
    const z = vectors[at + 2] ?? 0
    const length = Math.sqrt(x * x + y * y + z * z)
    vectors[at] = x / length
    vectors[at + 1] = y / length
    vectors[at + 2] = z / length
  }
}
