import { Box3, Sphere, Vector3 } from 'three'
import { boxesMeet, type BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'

/** `y` is that of the ground under it. */
export interface StandingTree {
  /** Its place in its list. */
  index: number
  x: number
  y: number
  z: number
  heightM: number
  radiusM: number
  /** From 0 to 1. Far away, only the trees of low rank are drawn. */
  rank: number
  /** An index into `SPECIES`, plus a number below 1 that gives it a look of its own. */
  look: number
  /** For a tree of the plan, the slot that it grows by, or else -1. */
  slot: number
  isHidden: boolean
}

/** A tree has faded out where the share that is kept is its rank over this. */
export const RANK_FADE = 1.4
const TREES_A_NODE = 128

/** It holds the trees of lowest rank in its bounds, and its children hold the rest. */
interface TreeNode {
  trees: StandingTree[]
  box: Box3
  sphere: Sphere
  children: TreeNode[]
}

/** From where trees are seen, and how many of them. */
interface TreeView extends Pick<ViewDetail, 'sees' | 'pixelM'> {
  eye: Vector3
  /** Where a pixel covers more than this, trees thin out. */
  thinningM: number
}

/** So steep that all the trees out to the horizon add up to a bounded number. */
function keptShare(pixelM: number, thinningM: number): number {
  const squared = (thinningM * thinningM) / (pixelM * pixelM)
  return squared * squared
}

/** A quadtree that finds the trees worth drawing, in a time that does not grow with the city. */
export class TreeIndex {
  private readonly root: TreeNode

  constructor(trees: readonly StandingTree[]) {
    this.root = nodeOf(sortedBy(trees, ({ rank }) => rank))
  }

  /** Some of those that it visits are out of view. The order is always the same. */
  visit(
    view: TreeView,
    visitor: (tree: StandingTree, rangeM: number) => void,
    node = this.root,
  ): void {
    const { eye, thinningM } = view
    const lastRank = keptShare(view.pixelM(node.box.distanceToPoint(eye)), thinningM) * RANK_FADE
    if ((node.trees[0]?.rank ?? Infinity) > lastRank || !view.sees(node.sphere)) return
    for (const tree of node.trees) {
      if (tree.rank > lastRank) return
      const { x, y, z } = tree
      const rangeM = Math.sqrt((x - eye.x) ** 2 + (y - eye.y) ** 2 + (z - eye.z) ** 2)
      const isKept = tree.rank <= keptShare(view.pixelM(rangeM), thinningM) * RANK_FADE
      if (isKept && !tree.isHidden) visitor(tree, rangeM)
    }
    for (const child of node.children) this.visit(view, visitor, child)
  }

  /** All the trees in a box, and some around it. */
  around(box: BoundingBox, node = this.root): StandingTree[] {
    const { min, max } = node.box
    if (!boxesMeet(box, { minX: min.x, minZ: min.z, maxX: max.x, maxZ: max.z })) return []
    return [...node.trees, ...node.children.flatMap((child) => this.around(box, child))]
  }
}

function nodeOf(ranked: readonly StandingTree[]): TreeNode {
  const [box, corner] = [new Box3(), new Vector3()]
  for (const { x, y, z, heightM, radiusM } of ranked) {
    box.expandByPoint(corner.set(x - radiusM, y, z - radiusM))
    box.expandByPoint(corner.set(x + radiusM, y + heightM, z + radiusM))
  }
  const sphere = box.getBoundingSphere(new Sphere())
  const quarters: StandingTree[][] = [[], [], [], []]
  for (const [at, tree] of ranked.slice(TREES_A_NODE).entries()) {
    // Trees that share one spot are dealt out in turn, or they would never part.
    const isHeap = sphere.radius < tree.heightM + tree.radiusM * 2
    const quarter = Number(tree.x > sphere.center.x) + 2 * Number(tree.z > sphere.center.z)
    quarters[isHeap ? at % 4 : quarter]?.push(tree)
  }
  const children = quarters.filter(({ length }) => length > 0).map(nodeOf)
  return { trees: ranked.slice(0, TREES_A_NODE), box, sphere, children }
}
