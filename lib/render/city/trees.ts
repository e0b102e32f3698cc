import { IcosahedronGeometry, InstancedMesh, Object3D, type Material } from 'three'
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js'
import type { CityTrees } from '@/lib/protocol/city'

/** The share of a tree's height that its crown takes up. */
const CROWN_DEPTH = 0.84

/** Crowns alone, as on an architect's model. On the unit sphere, a position is its own normal. */
export function plantTrees(trees: CityTrees, material: Material): InstancedMesh {
  const crown = new IcosahedronGeometry().deleteAttribute('uv').deleteAttribute('normal')
  const mesh = new InstancedMesh(mergeVertices(crown), material, trees.length)
  const placement = new Object3D()

  trees.forEach(([x, z, height, radius], at) => {
    const halfDepth = (height * CROWN_DEPTH) / 2
    placement.position.set(x, height - halfDepth, z)
    placement.scale.set(radius * 1.1, halfDepth, radius * 1.1)
    placement.rotation.y = at
    placement.updateMatrix()
    mesh.setMatrixAt(at, placement.matrix)
  })
  return mesh
}
