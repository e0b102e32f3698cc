import { BufferGeometry, Float32BufferAttribute, IcosahedronGeometry, Vector3 } from 'three'
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js'
import type { CityTrees } from '@/lib/protocol/city'

/** The share of a tree's height that its crown takes up. */
const CROWN_DEPTH = 0.84
/** A crown's flat faces lie inside its corners, and this makes up for it. */
const PLUMPNESS = 1.1
/** Its multiples spread evenly and never repeat, which gives each tree a look of its own. */
const GOLDEN = 0.618034
const UP = new Vector3(0, 1, 0)

/**
 * Crowns alone, as on an architect's model, with a `shade` from 0 to 1 for each tree. They are one
 * mesh, because software WebGL pays for every instance as for a draw call.
 */
export function plantTrees(trees: CityTrees): BufferGeometry {
  const ball = mergeVertices(
    new IcosahedronGeometry().deleteAttribute('uv').deleteAttribute('normal'),
  )
  const corners = ball.getAttribute('position')
  const faces = Array.from(ball.index?.array ?? [])
  const count = trees.length * corners.count
  const position = new Float32BufferAttribute(count * 3, 3)
  const normal = new Float32BufferAttribute(count * 3, 3)
  const shade = new Float32BufferAttribute(count, 1)
  const point = new Vector3()

  for (const [tree, [x, z, height, radius]] of trees.entries()) {
    const [wide, tall] = [radius * PLUMPNESS, (height * CROWN_DEPTH) / 2]
    for (let corner = 0; corner < corners.count; corner++) {
      const vertex = tree * corners.count + corner
      point.fromBufferAttribute(corners, corner).applyAxisAngle(UP, tree)
      position.setXYZ(vertex, x + point.x * wide, height + (point.y - 1) * tall, z + point.z * wide)
      normal.setXYZ(vertex, point.x, point.y, point.z)
      shade.setX(vertex, (tree * GOLDEN) % 1)
    }
  }

  return new BufferGeometry()
    .setIndex(trees.flatMap((_, tree) => faces.map((corner) => tree * corners.count + corner)))
    .setAttribute('position', position)
    .setAttribute('normal', normal)
    .setAttribute('shade', shade)
}
