import { Box3, Sphere, Vector3, type Vector2 } from 'three'
import type { GroundSurvey } from './ground-survey'
import type { Land } from './land'

/** Cells along a chunk's side. */
export const CHUNK_CELLS = 4
/** How many map widths the land reaches from the middle, at least. */
export const LAND_REACH = 24

/** How far a chunk may stray from the ground, in pixels. A change of level is too small to see. */
const HEIGHT_ERROR = 0.8
/**
 * In pixels. Smaller cells cost much, so they are kept for steps such as quays, and may stray
 * more the smaller they are.
 */
const SMALL_CELL = 24
/** In radians. Haze is worked out at a cell's corners, so even a straight lens needs a limit. */
const WIDEST_CELL = 0.25
/** In pixels. Where kinds of ground meet, cells are cut to this, so that few need a dear shader. */
const WIDEST_MIXED_CELL = 48
/** Nothing counts as nearer, which bounds the cutting. */
const NEAREST_M = 1
/** In radians, as on the largest master. A finer screen shows nothing more of the ground's shape. */
const FINEST_PIXEL = 1 / 1300

/** What a view needs of the ground's mesh. */
export interface ViewDetail {
  /** The metres that a pixel covers at some distance. */
  pixelM: (rangeM: number) => number
  /** The widest angle at which an edge still looks right through the lens, in radians. */
  widestEdge: number
  sees: (bounds: Sphere) => boolean
}

/** A square of cells to draw, from its north-west corner. */
export interface GroundChunk {
  x: number
  z: number
  cellM: number
  /** What a pixel covers at its nearest point. */
  pixelM: number
  /** Of the cells' corners, row by row. */
  heights: Float32Array
  /** The `GROUND_NEEDS` of each cell, row by row. */
  needs: Uint8Array
  /** A bit for each neighbour with cells of twice the size: west, east, north and south. */
  coarser: number
}

const SIDES = [0, 1, 2, 3]

interface ChunkNode extends GroundChunk {
  /** Its corner and its cells' size in posts of the map's grid, from the tree's origin. */
  west: number
  north: number
  cell: number
  /** How far it lies from the map, in map widths. */
  offMap: number
  /** It has kinds of ground that a smaller cell could do without. Unset until `needs` is filled in. */
  isMixed?: boolean
  parent?: ChunkNode
  /** Which child it is: 1 for the east, plus 2 for the south. */
  quarter: number
  bounds: Box3
  sphere: Sphere
  /** How far its triangles are from the ground at most. */
  errorM: number
  /** Its children know of no detail that it has not sampled, so they can be forgotten. */
  isExhaustive: boolean
  children?: ChunkNode[]
  /** The last choices in which it was in view, and in which its children took its place. */
  seenIn: number
  splitIn: number
}

const SAMPLES = CHUNK_CELLS * 2 + 1
const samples = new Float64Array(SAMPLES * SAMPLES)

/**
 * A quadtree over all the land. It picks the coarsest chunks that look right from an eye, such that
 * neighbours differ by one level at most.
 */
export class ChunkTree {
  /** A post in the middle of the map, so that the finer chunks have their corners on posts. */
  private readonly origin: { x: number; z: number }
  private readonly root: ChunkNode
  private choice = 0

  constructor(
    private readonly land: Land,
    private readonly survey: Pick<GroundSurvey, 'needsOf' | 'isTaken'>,
  ) {
    const { ground, groundReach } = land
    this.origin = { x: ground.xOf(ground.columns >> 1), z: ground.zOf(ground.rows >> 1) }
    const reach = 2 ** Math.ceil(Math.log2((groundReach.x * 2 * LAND_REACH) / ground.spacingM))
    this.root = this.measure(-reach, -reach, (reach * 2) / CHUNK_CELLS, 0)
  }

  /** The chunks in view, nearest first. */
  choose(eye: Vector3, view: ViewDetail): readonly GroundChunk[] {
    this.choice++
    this.refine(this.root, eye, view)

    const chunks: GroundChunk[] = []
    const collect = (node: ChunkNode): void => {
      const { sphere, children } = node
      if (node.splitIn === this.choice && children) {
        const nearest = Number(eye.x > sphere.center.x) + Number(eye.z > sphere.center.z) * 2
        for (const turn of SIDES) collect(children[nearest ^ turn] as ChunkNode)
        return
      }
      if (node.isExhaustive) node.children = undefined
      if (node.seenIn !== this.choice && !view.sees(sphere)) return
      this.classify(node)
      node.pixelM = view.pixelM(node.bounds.distanceToPoint(eye))
      node.coarser = 0
      for (const side of SIDES) if (!this.beside(node, side)) node.coarser |= 1 << side
      chunks.push(node)
    }
    collect(this.root)
    return chunks
  }

  private refine(node: ChunkNode, eye: Vector3, view: ViewDetail): void {
    const { bounds, sphere, errorM, offMap, cellM } = node
    if (!view.sees(sphere)) return
    node.seenIn = this.choice
    const rangeM = Math.max(bounds.distanceToPoint(eye), NEAREST_M)
    const pixelM = view.pixelM(0) || Math.max(view.pixelM(rangeM), rangeM * FINEST_PIXEL)
    // Haze hides a change of level on far land, and nothing stands there to show a straight edge.
    const leeway = Math.max(Math.min(1 + offMap, 2), (SMALL_CELL * pixelM) / cellM)
    const widest = Math.min(view.widestEdge * Math.sqrt(1 + offMap), WIDEST_CELL)
    const isRough = errorM > HEIGHT_ERROR * leeway * pixelM
    const isWide = (sphere.radius * 2) / CHUNK_CELLS > widest * rangeM
    const isLarge = this.survey.isTaken && cellM > WIDEST_MIXED_CELL * pixelM
    if (isRough || isWide || (isLarge && this.classify(node))) {
      for (const child of this.split(node)) this.refine(child, eye, view)
    }
  }

  /** Fills in the needs of its cells, and returns whether they are mixed. */
  private classify(node: ChunkNode): boolean {
    if (node.isMixed !== undefined) return node.isMixed
    const { x, z, cellM, needs } = node
    for (let cell = 0; cell < needs.length; cell++) {
      const [column, row] = [cell % CHUNK_CELLS, Math.floor(cell / CHUNK_CELLS)]
      needs[cell] = this.survey.needsOf(x + column * cellM, z + row * cellM, cellM)
    }
    return (node.isMixed = needs.some((each) => each !== needs[0]))
  }

  private split(node: ChunkNode): ChunkNode[] {
    node.children ??= this.childrenOf(node)
    if (node.splitIn !== this.choice) {
      node.splitIn = this.choice
      for (const side of SIDES) this.beside(node, side, true)
    }
    return node.children
  }

  /** The neighbour of the same size, if the choice has it. `insist` splits what it takes. */
  private beside(node: ChunkNode, side: number, insist = false): ChunkNode | undefined {
    const axis = side < 2 ? 1 : 2
    const isSibling = Boolean(node.quarter & axis) !== Boolean(side & 1)
    const parent = node.parent && (isSibling ? node.parent : this.beside(node.parent, side, insist))
    if (parent && insist) this.split(parent)
    return parent?.splitIn === this.choice ? parent.children?.[node.quarter ^ axis] : undefined
  }

  private childrenOf(parent: ChunkNode): ChunkNode[] {
    const { west, north, cell } = parent
    const half = (cell * CHUNK_CELLS) / 2
    return SIDES.map((quarter) =>
      this.measure(
        west + (quarter & 1) * half,
        north + (quarter >> 1) * half,
        cell / 2,
        quarter,
        parent,
      ),
    )
  }

  /** Samples a chunk at its corners and between them, and its children down to the land's posts. */
  private measure(
    west: number,
    north: number,
    cell: number,
    quarter: number,
    parent?: ChunkNode,
  ): ChunkNode {
    const { land, origin } = this
    const { spacingM } = land.ground
    const min = new Vector3(origin.x + west * spacingM, 0, origin.z + north * spacingM)
    const sideM = cell * spacingM * CHUNK_CELLS
    const bounds = new Box3(min, new Vector3(min.x + sideM, 0, min.z + sideM))
    const strayM = sampleInto(bounds, land)
    const offMap = gapTo(bounds, land.groundReach) / (land.groundReach.x * 2)
    const cellsAPost = this.postSpacingIn(bounds) / (cell * spacingM)
    // Between the posts of the surroundings there is nothing more to show.
    const errorM = offMap > 0 && cellsAPost > 0.99 && cellsAPost < Infinity ? 0 : strayM
    const isExhaustive = cellsAPost > 0.49
    const node: ChunkNode = {
      west,
      north,
      cell,
      x: min.x,
      z: min.z,
      cellM: cell * spacingM,
      pixelM: 0,
      heights: cornerSamples(),
      needs: new Uint8Array(CHUNK_CELLS ** 2),
      isMixed: undefined,
      offMap,
      coarser: 0,
      parent,
      quarter,
      bounds,
      sphere: new Sphere(),
      errorM,
      isExhaustive,
      children: undefined,
      seenIn: 0,
      splitIn: 0,
    }
    if (!isExhaustive) node.children = this.childrenOf(node)
    for (const child of node.children ?? []) {
      bounds.union(child.bounds)
      node.errorM = Math.max(node.errorM, child.errorM)
    }
    bounds.getBoundingSphere(node.sphere)
    return node
  }

  private postSpacingIn(bounds: Box3): number {
    const { ground, surroundings, groundReach, surroundingsReach, seamM } = this.land
    if (gapTo(bounds, groundReach) < seamM) return ground.spacingM
    return gapTo(bounds, surroundingsReach) === 0 ? surroundings.spacingM : Infinity
  }
}

/** From a box to the rectangle that reaches so far from the middle of the map. */
function gapTo({ min, max }: Box3, { x, y }: Vector2): number {
  return Math.hypot(Math.max(min.x - x, -max.x - x, 0), Math.max(min.z - y, -max.z - y, 0))
}

/** Fits the heights of `bounds` to the land, and returns how far a chunk's triangles stray from it. */
function sampleInto({ min, max }: Box3, land: Land): number {
  if (land.isFlat) {
    samples.fill(0)
    return 0
  }
  const stepM = (max.x - min.x) / (SAMPLES - 1)
  min.y = Infinity
  max.y = -Infinity
  for (let at = 0; at < samples.length; at++) {
    const height = land.heightAt(
      min.x + (at % SAMPLES) * stepM,
      min.z + Math.floor(at / SAMPLES) * stepM,
    )
    samples[at] = height
    min.y = Math.min(min.y, height)
    max.y = Math.max(max.y, height)
  }

  let errorM = 0
  for (let at = 0; at < samples.length; at++) {
    // Each sample is a corner, or the middle of an edge that runs east, south or south-east.
    const toCorner = ((at % SAMPLES) & 1) + (Math.floor(at / SAMPLES) & 1) * SAMPLES
    const drawn = ((samples[at - toCorner] ?? 0) + (samples[at + toCorner] ?? 0)) / 2
    errorM = Math.max(errorM, Math.abs(drawn - (samples[at] ?? 0)))
  }
  return errorM
}

/** Those of the last samples that are corners of cells. */
function cornerSamples(): Float32Array {
  const row = CHUNK_CELLS + 1
  return new Float32Array(row * row).map(
    (_, at) => samples[Math.floor(at / row) * 2 * SAMPLES + (at % row) * 2] ?? 0,
  )
}
