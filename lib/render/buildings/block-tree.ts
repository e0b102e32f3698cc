import { Box3, Sphere, Vector3 } from 'three'
import { sortedBy } from '@/lib/geometry/lists'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import type { Extent, Horizon } from './horizon'
import type { Structure } from './structures'

/** In pixels: the largest building that is a dot, a sprite whatever its shape, and a sprite at all. */
const LARGEST = { dot: 3.2, shapeless: 5.5, sprite: 14 }
/** A sprite strays only at a corner or a ridge, which is hardly ever seen side on. */
const FORESHORTENING = 0.7
/** A box of triangles must be truer, or it would lie in the shadow of the true shape. */
const BOX_PIXELS = 0.5
/** What each form costs, in vertices. No two cost the same. */
const COSTS = { box: 20, wings: 4, sprite: 2, dot: 1 }
/** A block is remade in one frame, so it has no more members and vertices than this. */
const MOST_MEMBERS = 4000
const MOST_VERTICES = 30_000
/** The most vertices of a block that is partly out of view. */
const MOST_AT_EDGE = 8000
/** Any fewer are not worth draws of their own. */
const FEWEST_VERTICES = 800
/** In radians. The far side of a wider block would be much finer than it need be. */
const WIDEST = 0.9
/** The same for a block of many members, which has more to gain. */
const CROWDED = { members: 1200, widest: 0.3 }
/** A block with no more members is not split in the search for what hides others. */
const FEWEST_MEMBERS = 12
/** Below this, a tolerance counts as none. */
const FINEST_M = 1 / 8

/** How a structure is drawn. Its wings are a sprite each. */
export type StructureForm = 'whole' | 'box' | 'wings' | 'sprite' | 'dot'

/** A block to draw, and how roughly. */
export interface ChosenBlock {
  block: StructureBlock
  toleranceM: number
  /** From the eye to its nearest point. */
  rangeM: number
}

/** Neighbouring structures, as a node of a k-d tree that is split when it is first looked into. */
export class StructureBlock {
  readonly bounds = new Box3()
  readonly sphere = new Sphere()
  /** Differs whenever a plan has changed what is in it. */
  revision = 0
  private readonly vertexCounts = new Map<number, number>()
  private halves?: StructureBlock[]

  /** `planned` has the height of each slot that a plan changes. Those are never simplified. */
  constructor(
    readonly members: readonly Structure[],
    private readonly planned: ReadonlyMap<number, number>,
  ) {
    for (const member of members) this.enclose(member)
    this.bounds.getBoundingSphere(this.sphere)
  }

  get extent(): Extent {
    const { min, max } = this.bounds
    return { minX: min.x, minZ: min.z, maxX: max.x, maxY: max.y, maxZ: max.z }
  }

  /** The simplest form that differs from the true one by less than `toleranceM`, which is a pixel. */
  formOf(
    { slot, roofs, walls, standIn, minY, maxY }: Structure,
    toleranceM: number,
  ): StructureForm {
    if (!standIn || this.planned.has(slot)) return 'whole'
    const pixels = Math.max(standIn.sideM, maxY - minY) / toleranceM
    const fits = ({ errorM } = { errorM: Infinity }): boolean =>
      errorM * FORESHORTENING < toleranceM
    if (pixels < LARGEST.dot) return 'dot'
    if (pixels < (fits(standIn) ? LARGEST.sprite : LARGEST.shapeless)) return 'sprite'
    if (pixels < LARGEST.sprite && fits(standIn.wings)) return 'wings'
    const isSimpler = roofs.vertices + walls.vertices > COSTS.box
    return isSimpler && standIn.errorM < toleranceM * BOX_PIXELS ? 'box' : 'whole'
  }

  /**
   * Adds the blocks that are in view. Far ones are large and rough, so their number grows only with
   * the logarithm of the city's size. Without an `eye`, all are equally far.
   */
  choose(view: BlockView, chosen: ChosenBlock[] = []): ChosenBlock[] {
    if (this.members.length === 0 || !view.sees(this.sphere)) return chosen
    if (view.horizon?.hidesBox(this.extent)) return chosen
    const rangeM = view.eye ? this.bounds.distanceToPoint(view.eye) : Infinity
    const toleranceM = rounded(view.pixelM(rangeM))
    const halves = this.isTooLarge(toleranceM, rangeM, view) ? this.split() : []
    for (const half of halves) half.choose(view, chosen)
    if (halves.length === 0) chosen.push({ block: this, toleranceM, rangeM })
    return chosen
  }

  /** Its members, roughly from near to far, but for those of blocks that are not wanted by then. */
  *outwardFrom(eye: Vector3, isWanted: (block: StructureBlock) => boolean): Generator<Structure> {
    if (this.members.length === 0 || !isWanted(this)) return
    const halves = this.members.length > FEWEST_MEMBERS ? this.split() : []
    if (halves.length === 0)
      yield* sortedBy(this.members, ({ x, z }) => (x - eye.x) ** 2 + (z - eye.z) ** 2)
    for (const half of sortedBy(halves, ({ bounds }) => bounds.distanceToPoint(eye)))
      yield* half.outwardFrom(eye, isWanted)
  }

  /** It falls with every structure that takes a simpler form, so it also tells meshes apart. */
  verticesAt(toleranceM: number): number {
    let count = this.vertexCounts.get(toleranceM)
    if (count !== undefined) return count
    count = 0
    for (const member of this.members) {
      const form = this.formOf(member, toleranceM)
      count += form === 'whole' ? member.roofs.vertices + member.walls.vertices : COSTS[form]
    }
    this.vertexCounts.set(toleranceM, count)
    return count
  }

  /** Call when the planned heights of some structures have changed. */
  revise(changed: readonly Structure[]): void {
    const own = changed.filter(({ x, minY, z }) => this.bounds.containsPoint(spot.set(x, minY, z)))
    if (own.length === 0) return
    this.revision++
    this.vertexCounts.clear()
    for (const member of own) this.enclose(member)
    this.bounds.getBoundingSphere(this.sphere)
    for (const half of this.halves ?? []) half.revise(own)
  }

  private isTooLarge(toleranceM: number, rangeM: number, { sees }: BlockView): boolean {
    if (this.members.length > MOST_MEMBERS) return true
    const exceeds = (vertices: number): boolean => this.verticesAt(toleranceM) > vertices
    const { min, max } = this.bounds
    const widest = this.members.length > CROWDED.members ? CROWDED.widest : WIDEST
    if (Math.max(max.x - min.x, max.z - min.z) > rangeM * widest) return exceeds(FEWEST_VERTICES)
    const isSeen = (x: number, z: number): boolean => sees(corner.set(spot.set(x, min.y, z), 1))
    const isInView = [min.x, max.x].every((x) => isSeen(x, min.z) && isSeen(x, max.z))
    return exceeds(isInView ? MOST_VERTICES : MOST_AT_EDGE)
  }

  private enclose({ slot, floorY, minX, minY, minZ, maxX, maxY, maxZ }: Structure): void {
    const topY = Math.max(maxY, floorY + (this.planned.get(slot) ?? 0))
    this.bounds.expandByPoint(spot.set(minX, minY, minZ)).expandByPoint(spot.set(maxX, topY, maxZ))
  }

  /** Across its longer side. It has no halves if all its members would be in one. */
  private split(): StructureBlock[] {
    if (this.halves) return this.halves
    const { members, bounds } = this
    const axis = bounds.max.x - bounds.min.x > bounds.max.z - bounds.min.z ? 'x' : 'z'
    const middle = members.reduce((total, member) => total + member[axis], 0) / members.length
    const sides = [true, false].map((isLow) =>
      members.filter((each) => each[axis] < middle === isLow),
    )
    const canSplit = sides.every((side) => side.length > 0)
    return (this.halves = canSplit
      ? sides.map((side) => new StructureBlock(side, this.planned))
      : [])
  }
}

export interface BlockView extends Pick<ViewDetail, 'pixelM' | 'sees'> {
  eye?: Vector3
  horizon?: Horizon
}

const [spot, corner] = [new Vector3(), new Sphere()]

/** To a power of √2, so that a mesh lasts while the camera moves. */
function rounded(metres: number): number {
  return metres < FINEST_M ? 0 : 2 ** (Math.round(Math.log2(metres) * 2) / 2)
}
