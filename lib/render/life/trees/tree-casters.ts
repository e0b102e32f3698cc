import {
  BufferAttribute,
  BufferGeometry,
  IcosahedronGeometry,
  OctahedronGeometry,
  TetrahedronGeometry,
  Vector3,
  type Mesh,
} from 'three'
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js'
import type { CityMeshes } from '@/lib/render/city/city-meshes'
import { PLACEMENT } from '@/lib/render/city/geometry'
import { repeatedFaces } from '@/lib/render/life/copies'
import { CROWN_DEPTH } from './foliage.glsl'
import type { StandingTree } from './tree-index'

const UP = new Vector3(0, 1, 0)

/**
 * A city of many trees is large, and so has shadows too coarse to show a crown's shape. Flat faces
 * lie inside their corners, and the radii make up for it.
 */
function crownShape(trees: number): BufferGeometry {
  if (trees < 15_000) return new IcosahedronGeometry(1.08)
  return trees < 40_000 ? new OctahedronGeometry(1.3) : new TetrahedronGeometry(1.5)
}

/** The crowns of one list of trees as solids, to cast shadows and occlude the sky. */
export class TreeCasters {
  private readonly mesh: Mesh
  private faces: number[] = []
  private corners = 0

  constructor(meshes: CityMeshes) {
    this.mesh = Object.assign(meshes.addCaster(new BufferGeometry()), { visible: false })
  }

  plant(trees: readonly StandingTree[]): void {
    const ball = mergeVertices(
      crownShape(trees.length).deleteAttribute('uv').deleteAttribute('normal'),
    )
    const corners = ball.getAttribute('position')
    const position = new BufferAttribute(new Float32Array(trees.length * corners.count * 3), 3)
    const placement = new BufferAttribute(new Float32Array(position.count * 2), 2)
    const point = new Vector3()

    for (const { index, x, y, z, heightM, radiusM, slot } of trees) {
      const tall = (heightM * CROWN_DEPTH) / 2
      for (let corner = 0; corner < corners.count; corner++) {
        const vertex = index * corners.count + corner
        point.fromBufferAttribute(corners, corner).applyAxisAngle(UP, index)
        const top = y + heightM + (Math.min(point.y, 1) - 1) * tall
        placement.setXY(vertex, slot, y)
        position.setXYZ(vertex, x + point.x * radiusM, top, z + point.z * radiusM)
      }
    }

    this.dispose()
    this.faces = Array.from(ball.index?.array ?? [])
    this.corners = corners.count
    this.mesh.visible = trees.length > 0
    this.mesh.geometry = new BufferGeometry()
      .setIndex(repeatedFaces(this.faces, corners.count, trees.length))
      .setAttribute('position', position)
      .setAttribute(PLACEMENT, placement)
  }

  /** Call when a tree has been hidden or shown. */
  update({ index: tree, isHidden }: StandingTree): void {
    const { index } = this.mesh.geometry
    if (!index) return
    const faces = this.faces.map((corner) => (isHidden ? 0 : tree * this.corners + corner))
    index.array.set(faces, tree * faces.length)
    index.addUpdateRange(tree * faces.length, faces.length)
    index.needsUpdate = true
  }

  dispose(): void {
    this.mesh.geometry.dispose()
  }
}
