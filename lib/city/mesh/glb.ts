import {
  Document,
  NodeIO,
  VertexLayout,
  type Accessor,
  type GLTF,
  type TypedArray,
} from '@gltf-transform/core'
import { BUILDING_ATTRIBUTE, CITY_MESHES, PLACEMENT_ATTRIBUTE } from '@/lib/protocol/city'
import type { CityMesh } from './mesh-builder'

export function encodeGlb(mesh: CityMesh, credit: string): Promise<Uint8Array> {
  const document = new Document()
  if (credit) document.getRoot().getAsset().copyright = credit
  const buffer = document.createBuffer()
  const scene = document.createScene()
  document.getRoot().setDefaultScene(scene)

  const accessor = (type: GLTF.AccessorType, array: TypedArray): Accessor =>
    document.createAccessor().setType(type).setArray(array).setBuffer(buffer)

  for (const name of Object.values(CITY_MESHES)) {
    const { positions, normals, markings, placements, wallPlaces, indices } = mesh[name]
    const primitive = document
      .createPrimitive()
      .setIndices(accessor('SCALAR', indices.values))
      .setAttribute('POSITION', accessor('VEC3', positions.values))
      .setAttribute('NORMAL', accessor('VEC3', normals.values))
      .setAttribute(BUILDING_ATTRIBUTE, accessor('VEC2', markings.values))
      .setAttribute(PLACEMENT_ATTRIBUTE, accessor('VEC2', placements.values))
    if (name === CITY_MESHES.walls) {
      primitive.setAttribute('TEXCOORD_0', accessor('VEC2', wallPlaces.values))
    }
    scene.addChild(
      document.createNode(name).setMesh(document.createMesh(name).addPrimitive(primitive)),
    )
  }
  // Separate arrays are what a renderer can hand to the GPU or rework as they are.
  return new NodeIO().setVertexLayout(VertexLayout.SEPARATE).writeBinary(document)
}
