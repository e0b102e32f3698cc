import { BufferGeometry, Float32BufferAttribute, IcosahedronGeometry, Vector3 } from 'three'
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js'
import type { CityTrees } from '@/lib/protocol/city'

/** The share of a tree's height that its crown takes up. */
export const CROWN_DEPTH = 0.8
/** A lump's flat faces lie inside its corners, and this makes up for it. */
const PLUMPNESS = 1.1
/** Its multiples spread evenly and never repeat, which gives each tree a look of its own. */
const GOLDEN = 0.618034
const UP = new Vector3(0, 1, 0)

/**
 * A low pyramid that points at the eye: right, up and towards it. Two flat cards would swap places
 * with a jump as the camera passes, but pyramids slide through each other as crowns do.
 */
const CARD = {
  corners: [
    [0, 0, 1],
    [-1, -1, 0],
    [1, -1, 0],
    [1, 1, 0],
    [-1, 1, 0],
  ],
  faces: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1],
}

/**
 * One card for each tree, on which the shader paints it. They are one mesh, because software WebGL
 * pays for every instance as for a draw call.
 */
export function treeCards(trees: CityTrees): BufferGeometry {
  function attribute(
    valuesOf: (tree: CityTrees[number], at: number) => number[][],
  ): Float32BufferAttribute {
    return new Float32BufferAttribute(trees.flatMap(valuesOf).flat(), 3)
  }
  const atEachCorner = (...values: number[]): number[][] => CARD.corners.map(() => values)

  return repeated(CARD.faces, CARD.corners.length, trees.length)
    .setAttribute(
      'position',
      attribute(([x, z]) => atEachCorner(x, 0, z)),
    )
    .setAttribute(
      'corner',
      attribute(() => CARD.corners),
    )
    .setAttribute(
      'tree',
      attribute(([, , height, radius], at) => atEachCorner(height, radius, (at * GOLDEN) % 1)),
    )
}

/** The crowns as solids, to cast shadows and shelter the ground. */
export function treeLumps(trees: CityTrees): BufferGeometry {
  const ball = mergeVertices(
    new IcosahedronGeometry().deleteAttribute('uv').deleteAttribute('normal'),
  )
  const corners = ball.getAttribute('position')
  const position = new Float32BufferAttribute(trees.length * corners.count * 3, 3)
  const point = new Vector3()

  for (const [tree, [x, z, height, radius]] of trees.entries()) {
    const [wide, tall] = [radius * PLUMPNESS, (height * CROWN_DEPTH) / 2]
    for (let corner = 0; corner < corners.count; corner++) {
      const vertex = tree * corners.count + corner
      point.fromBufferAttribute(corners, corner).applyAxisAngle(UP, tree)
      position.setXYZ(vertex, x + point.x * wide, height + (point.y - 1) * tall, z + point.z * wide)
    }
  }

  const faces = Array.from(ball.index?.array ?? [])
  return repeated(faces, corners.count, trees.length).setAttribute('position', position)
}

function repeated(faces: number[], corners: number, times: number): BufferGeometry {
  const copies = Array.from({ length: times }, (_, copy) =>
    faces.map((corner) => copy * corners + corner),
  )
  return new BufferGeometry().setIndex(copies.flat())
}
