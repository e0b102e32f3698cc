import { Sphere, Vector3, type Texture } from 'three'
import { boxAround } from '@/lib/geometry/box'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { sortedBy } from '@/lib/geometry/lists'
import { clamp, GOLDEN, hashPlace, smoothstep } from '@/lib/geometry/numbers'
import { takenGround, type PlannedCity } from '@/lib/plan/planned-city'
import type { CityTrees } from '@/lib/protocol/city'
import type { CityMeshes } from '@/lib/render/city/city-meshes'
import type { CityFrame, PartSetup } from '@/lib/render/city/city-part'
import { Copies } from '@/lib/render/life/copies'
import { DOT_TO_CARD, TREE_CARD, TreeDots } from './far-trees'
import { SPECIES } from './foliage.glsl'
import { leafTexture } from './leaf-texture'
import { TREE_MODEL } from './near-trees'
import { TreeCasters } from './tree-casters'
import { TreeIndex, type StandingTree } from './tree-index'

/** Most trees within a square of this side are of one species, as an avenue's are. */
const STAND_M = 90
/** By a crown's radius in pixels: leaves grow out of a card, and then the card shrinks away. */
const CARD_TO_MODEL = { from: 19, to: 30 }
/**
 * Trees thin out this far behind what the camera looks at, but only where a pixel covers at least
 * `finestM`, and always where it covers `coarsestM`.
 */
const THINNING = { behindFocus: 1.15, finestM: 1.8, coarsestM: 4.5 }
const TREES_OF_A_TOWN = 10_000

/** The trees of the city, or of the plan. */
class TreeList {
  index = new TreeIndex([])
  readonly dots: TreeDots
  readonly casters: TreeCasters

  constructor(meshes: CityMeshes) {
    this.dots = new TreeDots(meshes)
    this.casters = new TreeCasters(meshes)
  }

  plant(trees: readonly StandingTree[]): void {
    this.index = new TreeIndex(trees)
    this.dots.plant(trees)
    this.casters.plant(trees)
  }
}

/** Draws each tree as a dot, a card or a model, by how large it looks. */
export class Trees {
  private readonly own: TreeList
  private readonly planned: TreeList
  private readonly cards: Copies
  private readonly models: Copies
  private readonly ground: HeightGrid
  private readonly detail = new Vector3()
  private readonly leaves: { value: Texture | null } = { value: null }
  /** Up to 1. A larger city has trees on all sides, so they thin out sooner. */
  private readonly crowding: number
  private hidden: StandingTree[] = []

  constructor({ city, meshes }: PartSetup) {
    Object.assign(meshes.uniforms, { uTreeDetail: { value: this.detail }, uLeaves: this.leaves })
    this.ground = city.ground
    this.crowding = clamp((TREES_OF_A_TOWN / city.trees.length) ** (1 / 7), 0.7, 1)
    this.own = new TreeList(meshes)
    this.planned = new TreeList(meshes)
    this.models = new Copies(meshes, TREE_MODEL)
    this.cards = new Copies(meshes, TREE_CARD)
    this.own.plant(city.trees.map((tree, index) => treeOf(tree, index, city.ground)))
  }

  /** Plants the plan's trees, and takes away those of the city that are in its way. */
  showPlan(plan: PlannedCity, slotOf: (part: { id: string }) => number): void {
    const planted = plan.trees.map((tree, index) => {
      const like = treeOf([...tree.at, tree.heightM, tree.radiusM], index, this.ground)
      // What the room has planted is never thinned out.
      return { ...like, rank: 0, slot: slotOf(tree) }
    })
    this.planned.plant(planted)

    const plots = [
      ...plan.buildings.map(({ footprint }) => boxAround(footprint)),
      ...plan.ponds.map(({ at, radiusM }) => boxAround([at], radiusM)),
    ]
    const isTaken = takenGround(plan)
    const suspects = new Set([
      ...this.hidden,
      ...plots.flatMap((box) => this.own.index.around(box)),
    ])
    for (const tree of suspects) {
      if (tree.isHidden === isTaken([tree.x, tree.z])) continue
      tree.isHidden = !tree.isHidden
      this.own.casters.update(tree)
    }
    this.hidden = [...suspects].filter(({ isHidden }) => isHidden)
  }

  fit(frame: CityFrame): void {
    const { eye, focus } = frame
    const { cards, models } = this
    const behindM = frame.pixelM(eye.distanceTo(focus) * THINNING.behindFocus)
    const isTable = frame.pixelM(0) > 0
    const sooner = Math.min(behindM, THINNING.coarsestM) * this.crowding
    const thinningM = isTable ? behindM * 2 : Math.max(sooner, THINNING.finestM)
    this.detail.set(frame.pixelM(0), frame.pixelM(1) - frame.pixelM(0), thinningM)

    const near: { tree: StandingTree; rangeM: number; share: number }[] = []
    const bounds = new Sphere()
    for (const { index, dots } of [this.own, this.planned]) {
      index.visit({ ...frame, thinningM }, (tree, rangeM) => {
        const pixels = tree.radiusM / frame.pixelM(rangeM)
        if (pixels < DOT_TO_CARD.to) dots.add(tree)
        if (pixels < DOT_TO_CARD.from) return
        bounds.center.set(tree.x, tree.y + tree.heightM / 2, tree.z)
        bounds.radius = Math.max(tree.heightM * 0.7, tree.radiusM * 1.5)
        if (!frame.sees(bounds) || frame.isHidden(bounds)) return
        const share = isTable ? 0 : smoothstep(CARD_TO_MODEL.from, CARD_TO_MODEL.to, pixels)
        const grown = 0.5 + 0.5 * smoothstep(DOT_TO_CARD.from, DOT_TO_CARD.middle, pixels)
        if (share < 1) addTree(cards, tree, grown * smoothstep(1, 0.3, share))
        if (share > 0) near.push({ tree, rangeM, share })
      })
      dots.show()
    }
    // The nearest first, so that the leaves behind them are not shaded.
    for (const { tree, share } of sortedBy(near, ({ rangeM }) => rangeM))
      addTree(models, tree, share)
    if (near.length > 0) this.leaves.value ??= leafTexture()
    cards.show()
    models.show()
  }

  dispose(): void {
    for (const { dots, casters } of [this.own, this.planned]) {
      dots.dispose()
      casters.dispose()
    }
    for (const part of [this.cards, this.models, this.leaves.value]) part?.dispose()
  }
}

function addTree(copies: Copies, tree: StandingTree, share: number): void {
  copies.add(tree.x, tree.y, tree.z, share, tree.heightM, tree.radiusM, tree.look, tree.slot)
}

function treeOf(
  [x, z, heightM, radiusM]: CityTrees[number],
  index: number,
  ground: HeightGrid,
): StandingTree {
  const isStray = hashPlace([x, z], 1) < 0.25
  let left = hashPlace(isStray ? [x, z] : [Math.floor(x / STAND_M), Math.floor(z / STAND_M)], 2)
  // Firs stand here and there among the others, since no street is lined with them.
  left *= isStray ? 1 : 1 - SPECIES[3].share
  const species = Math.max(
    0,
    SPECIES.findIndex(({ share }) => (left -= share) < 0),
  )
  const [look, rank] = [species + hashPlace([x, z]) * 0.99, ((index + 1) * GOLDEN) % 1]
  return {
    index,
    x,
    y: ground.heightAt(x, z),
    z,
    heightM,
    radiusM,
    rank,
    look,
    slot: -1,
    isHidden: false,
  }
}
