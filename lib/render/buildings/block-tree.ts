import { Box3, Sphere, Vector3 } from 'three'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import type { Structure } from './structures'

/** A building that is no larger than this many pixels becomes a dot. */
const DOT_PIXELS = 3
/** Its walls and its roof. */
const BOX_VERTICES = 20
/** A block is remade in one frame, so it has no more vertices than this. */
const MOST_VERTICES = 30_000
/** Any fewer are not worth draws of their own. */
const FEWEST_VERTICES = 800
/** Below this, a tolerance counts as none. */
const FINEST_M = 1 / 8

/** How a structure is drawn. */
type StructureForm = 'whole' | 'box' | 'dot'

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

  /** The simplest form that differs from the true one by less than `toleranceM`, which is a pixel. */
  formOf({ slot, roofs, walls, sizeM, errorM }: Structure, toleranceM: number): StructureForm {
    if (this.planned.has(slot)) return 'whole'
    if (sizeM < toleranceM * DOT_PIXELS) return 'dot'
    return errorM < toleranceM && roofs.vertices + walls.vertices > BOX_VERTICES ? 'box' : 'whole'
  }

  /**
   * Adds the blocks that are in view. Far ones are large and rough, so their number grows only with
   * the logarithm of the city's size. Without an `eye`, all are equally far.
   */
  choose(view: BlockView, chosen: ChosenBlock[] = []): ChosenBlock[] {
    if (this.members.length === 0 || !view.sees(this.sphere)) return chosen
    const rangeM = view.eye ? this.bounds.distanceToPoint(view.eye) : Infinity
    const toleranceM = roundedDown(view.pixelM(rangeM))
    const vertices = this.verticesAt(toleranceM)
    const { min, max } = this.bounds
    const isWide = Math.max(max.x - min.x, max.z - min.z) > rangeM * 0.7
    const halves = vertices > (isWide ? FEWEST_VERTICES : MOST_VERTICES) ? this.split() : []
    for (const half of halves) half.choose(view, chosen)
    if (halves.length === 0) chosen.push({ block: this, toleranceM, rangeM })
    return chosen
  }

  /** It falls with every structure that takes a simpler form, so it also tells meshes apart. */
  verticesAt(toleranceM: number): number {
    let count = this.vertexCounts.get(toleranceM)
    if (count !== undefined) return count
    count = 0
    for (const member of this.members) {
      const form = this.formOf(member, toleranceM)
      if (form === 'whole') count += member.roofs.vertices + member.walls.vertices
      else count += form === 'box' ? BOX_VERTICES : 1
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
}

const spot = new Vector3()

/** To a power of √2, so that a mesh lasts while the camera moves. */
function roundedDown(metres: number): number {
  return metres < FINEST_M ? 0 : 2 ** (Math.floor(Math.log2(metres) * 2) / 2)
}
