import { BufferAttribute, BufferGeometry, Mesh } from 'three'
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js'
import { sum } from '@/lib/geometry/numbers'
import { CITY_MESHES, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'
import {
  finishList,
  lengthOf,
  MESH_ARRAYS,
  SURFACES,
  unpackArray,
  type MeshTiles,
  type SurfaceName,
} from '@/lib/protocol/mesh-tiles'
import { packedLists, unpackNumbers } from '@/lib/protocol/packed-numbers'
import { FINISH } from './geometry'

/** three.js lowers the case of a glTF file's own attributes. */
const attributeName = (name: string): string => (name === 'TEXCOORD_0' ? 'uv' : name.toLowerCase())

type CitySurfaces = Record<SurfaceName, BufferGeometry>

export async function gunzip(file: Blob): Promise<Uint8Array> {
  const stream = file.stream().pipeThrough(new DecompressionStream('gzip'))
  return new Uint8Array(await new Response(stream).arrayBuffer())
}

/** The meshes of format 2, with the tiles in the order of their list. */
export async function joinTiles(file: Blob, tiles: MeshTiles): Promise<CitySurfaces> {
  const joined = MESH_ARRAYS.map((array) => {
    const Values = array.name === 'indices' ? Uint32Array : Float32Array
    return { array, values: new Values(lengthOf(array, tiles)) }
  })
  const surfaces = { roofs: new BufferGeometry(), walls: new BufferGeometry() }
  for (const [tile, { start, end }] of tiles.entries()) {
    const lists = packedLists(await gunzip(file.slice(start, end)))
    for (const { array, values } of joined) {
      values.set(unpackArray(array, lists, tiles, tile), lengthOf(array, tiles.slice(0, tile)))
    }
    for (const name of SURFACES) addFinishes(surfaces[name], name, lists, tiles, tile)
  }

  for (const { array, values } of joined.filter((each) => each.values.length > 0)) {
    const attribute = new BufferAttribute(values, array.steps.length)
    if (array.name === 'indices') surfaces[array.surface].setIndex(attribute)
    else surfaces[array.surface].setAttribute(attributeName(array.name), attribute)
  }
  return surfaces
}

function addFinishes(
  geometry: BufferGeometry,
  name: SurfaceName,
  lists: Uint8Array[],
  tiles: MeshTiles,
  tile: number,
): void {
  const list = finishList(name, lists)
  if (!list) return
  const verticesBefore = (end: number): number =>
    sum(tiles.slice(0, end).map((each) => each[name].vertices))
  const values = (geometry.attributes[FINISH]?.array ??
    new Float32Array(verticesBefore(tiles.length))) as Float32Array
  unpackNumbers(list, values.subarray(verticesBefore(tile), verticesBefore(tile + 1)))
  geometry.setAttribute(FINISH, new BufferAttribute(values, 1))
}

/** The meshes of format 1, which numbers no buildings and has every floor at 0. */
export async function parseGlb(file: Blob): Promise<CitySurfaces> {
  const { scene } = await new GLTFLoader().parseAsync(await file.arrayBuffer(), '')

  function geometryOf(name: string): BufferGeometry {
    const mesh = scene.getObjectByName(name)
    // A city with no buildings has no meshes.
    if (!(mesh instanceof Mesh)) return new BufferGeometry()
    const geometry = mesh.geometry as BufferGeometry
    const values = new Float32Array(geometry.getAttribute('position').count * 2)
    for (let at = 0; at < values.length; at += 2) values[at] = -1
    return geometry.setAttribute(attributeName(PLACEMENT_ATTRIBUTE), new BufferAttribute(values, 2))
  }
  return { roofs: geometryOf(CITY_MESHES.roofs), walls: geometryOf(CITY_MESHES.walls) }
}
