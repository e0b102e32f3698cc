import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { pairs } from '@/lib/geometry/lists'
import { BUILDING_ATTRIBUTE, CITY_FILES, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'
import {
  MESH_ARRAYS,
  SURFACES,
  type MeshArray,
  type MeshTiles,
  type SurfaceName,
  type TileSurface,
} from '@/lib/protocol/mesh-tiles'
import { asPacked, packNumbers } from '@/lib/protocol/packed-numbers'
import type { CityMesh, MeshBuilder, Vertex } from './mesh-builder'

const LISTS = {
  POSITION: 'positions',
  NORMAL: 'normals',
  [BUILDING_ATTRIBUTE]: 'markings',
  [PLACEMENT_ATTRIBUTE]: 'placements',
  TEXCOORD_0: 'wallPlaces',
  indices: 'indices',
} as const satisfies Record<MeshArray['name'], keyof MeshBuilder>

export async function writeTiles(mesh: CityMesh, folder: string): Promise<void> {
  const packed = pairs([...mesh.roofs.cuts.keys()]).map(([tile]) => {
    const lists = MESH_ARRAYS.flatMap((array) => {
      const values = stretchOf(mesh, array, tile)
      const stride = array.steps.length
      return array.steps.map((step, offset) => packNumbers(values, step, { offset, stride }))
    })
    const finishes = SURFACES.map((surface) => {
      const { cuts, finishes } = mesh[surface]
      return packNumbers(
        finishes.values.subarray(cuts[tile]?.vertices, cuts[tile + 1]?.vertices),
        1,
      )
    })
    return promisify(gzip)(Buffer.concat([...lists, ...finishes]))
  })
  const files = await Promise.all(packed)

  let end = 0
  const tiles: MeshTiles = files.map(({ length }, tile) => ({
    start: end,
    end: (end += length),
    roofs: describe(mesh, 'roofs', tile),
    walls: describe(mesh, 'walls', tile),
  }))
  await writeFile(join(folder, CITY_FILES.tiles), files)
  await writeFile(join(folder, CITY_FILES.tileList), JSON.stringify(tiles))
}

function stretchOf(mesh: CityMesh, array: MeshArray, tile: number): Float32Array | Uint32Array {
  const builder = mesh[array.surface]
  const [from, to] = [builder.cuts[tile], builder.cuts[tile + 1]]
  const { values } = builder[LISTS[array.name]]
  const first = from?.vertices ?? 0
  if (array.name === 'indices') {
    return values.subarray(from?.indices, to?.indices).map((index) => index - first)
  }
  return values.subarray(first * array.steps.length, (to?.vertices ?? 0) * array.steps.length)
}

function describe(mesh: CityMesh, surface: SurfaceName, tile: number): TileSurface {
  const { cuts, positions } = mesh[surface]
  const [from, to] = [cuts[tile], cuts[tile + 1]]
  if (!from || !to || from.vertices === to.vertices) return { vertices: 0, indices: 0 }

  const { values } = positions
  const corner = (pick: typeof Math.min): Vertex =>
    [0, 1, 2].map((axis) => {
      let most = values[from.vertices * 3 + axis] ?? 0
      for (let at = from.vertices; at < to.vertices; at++)
        most = pick(most, values[at * 3 + axis] ?? 0)
      return asPacked(most)
    }) as Vertex
  return {
    vertices: to.vertices - from.vertices,
    indices: to.indices - from.indices,
    bounds: { min: corner(Math.min), max: corner(Math.max) },
  }
}
