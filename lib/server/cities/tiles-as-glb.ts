import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import { CITY_FILES, CITY_MESHES } from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import {
  lengthOf,
  MESH_ARRAYS,
  MeshTiles,
  unpackArray,
  type MeshArray,
} from '@/lib/protocol/mesh-tiles'
import { packedLists } from '@/lib/protocol/packed-numbers'
import { SystemFailure } from '@/lib/protocol/system-error'

const NUMBER_BYTES = 4
const GL = { float: 5126, unsignedInt: 5125, vertices: 34_962, indices: 34_963 }

interface GlbStream {
  byteLength: number
  chunks: AsyncIterable<Uint8Array>
}

/**
 * The tiles of a city as the one glTF file that format 1 had. It is unpacked as it is sent, one
 * array of one tile at a time, so that votes pass in between and no copy of it is held.
 */
export async function tilesAsGlb(folder: string, credit: string): Promise<GlbStream> {
  const damaged = (file: string, cause?: unknown): SystemFailure =>
    new SystemFailure(`${file} is damaged. Add the city again.`, join(folder, file), { cause })
  const list = await readFile(join(folder, CITY_FILES.tileList), 'utf8')
  const file = await readFile(join(folder, CITY_FILES.tiles))
  const { data: tiles, error } = MeshTiles.safeParse(parseJson(list))
  if (!tiles) throw damaged(CITY_FILES.tileList, error)
  if (file.length !== tiles.at(-1)?.end) throw damaged(CITY_FILES.tiles)

  // glTF allows no empty arrays.
  const arrays = MESH_ARRAYS.filter((array) => lengthOf(array, tiles) > 0)
  const dataBytes = arrays.reduce(
    (total, array) => total + lengthOf(array, tiles) * NUMBER_BYTES,
    0,
  )
  const head = glbHead(describeMeshes(arrays, tiles, credit, dataBytes), dataBytes)

  async function* chunks(all: MeshTiles): AsyncGenerator<Uint8Array> {
    yield head
    for (const array of arrays) {
      for (const [tile, { start, end }] of all.entries()) {
        const lists = packedLists(await promisify(gunzip)(file.subarray(start, end)))
        yield new Uint8Array(unpackArray(array, lists, all, tile).buffer)
      }
    }
  }
  return { byteLength: head.length + dataBytes, chunks: chunks(tiles) }
}

/** All of a GLB file up to its binary data. */
function glbHead(gltf: object, dataBytes: number): Buffer {
  const text = Buffer.from(JSON.stringify(gltf))
  const json = Buffer.concat([text, Buffer.alloc(-text.length & 3, ' ')])
  const number = (value: number): Uint8Array => new Uint8Array(Uint32Array.of(value).buffer)
  const rest = [
    number(json.length),
    Buffer.from('JSON'),
    json,
    number(dataBytes),
    Buffer.from('BIN\0'),
  ]
  const body = Buffer.concat(rest)
  return Buffer.concat([Buffer.from('glTF'), number(2), number(12 + body.length + dataBytes), body])
}

function describeMeshes(
  arrays: MeshArray[],
  tiles: MeshTiles,
  credit: string,
  bytes: number,
): object {
  let offset = 0
  const bufferViews = arrays.map((array) => {
    const [byteOffset, byteLength] = [offset, lengthOf(array, tiles) * NUMBER_BYTES]
    offset += byteLength
    const target = array.name === 'indices' ? GL.indices : GL.vertices
    return { buffer: 0, byteOffset, byteLength, target }
  })
  const accessors = arrays.map((array, bufferView) => ({
    bufferView,
    componentType: array.name === 'indices' ? GL.unsignedInt : GL.float,
    type: array.name === 'indices' ? 'SCALAR' : `VEC${array.steps.length}`,
    count: lengthOf(array, tiles) / array.steps.length,
    ...(array.name === 'POSITION' && boundsOf(array, tiles)),
  }))
  const meshes = Object.values(CITY_MESHES).flatMap((name) => {
    const own = arrays.flatMap((array, at) =>
      array.surface === name ? [[array.name, at] as const] : [],
    )
    const { indices, ...attributes } = Object.fromEntries(own)
    return own.length > 0 ? [{ name, primitives: [{ attributes, indices }] }] : []
  })
  return {
    asset: { version: '2.0', generator: 'Kupol', copyright: credit || undefined },
    scene: 0,
    scenes: [{ nodes: [...meshes.keys()] }],
    nodes: meshes.map(({ name }, mesh) => ({ name, mesh })),
    meshes,
    accessors,
    bufferViews,
    buffers: [{ byteLength: bytes }],
  }
}

function boundsOf({ surface }: MeshArray, tiles: MeshTiles): Record<'min' | 'max', number[]> {
  const boxes = tiles.flatMap((tile) => tile[surface].bounds ?? [])
  const corner = (side: 'min' | 'max'): number[] =>
    [0, 1, 2].map((axis) => Math[side](...boxes.map((box) => box[side][axis] ?? 0)))
  return { min: corner('min'), max: corner('max') }
}
