// Arrays are indexed in place: `read` serves arrays of all kinds, and slows these loops.
import { BufferAttribute, BufferGeometry, DynamicDrawUsage, type Vector3 } from 'three'
import { PLACEMENT } from '@/lib/render/city/geometry'
import type { Extent, Horizon } from './horizon'

/** This many triangles that follow each other in a mesh are first tested together. */
const RUN = 24

/** How a picture is culled. It is replaced whenever any of it, or of the horizon, has changed. */
export interface Culling {
  horizon: Horizon
  /** Nothing further off has details. */
  nearM: number
  /** The slots that may not be as tall as their meshes. */
  planned: ReadonlyMap<number, number>
}

/** What can be seen of a mesh, within the reach of details and beyond it. */
type SeenParts = Partial<Record<'near' | 'far', BufferGeometry>>

/** Some of a geometry's triangles or points, drawn from its own vertices. */
class Selection {
  private readonly geometry = new BufferGeometry()
  private readonly index: BufferAttribute
  private count = 0

  constructor(source: BufferGeometry) {
    const most = source.index?.count ?? source.getAttribute('position').count
    this.index = new BufferAttribute(new Uint32Array(most), 1).setUsage(DynamicDrawUsage)
    Object.assign(this.geometry, { attributes: source.attributes, index: this.index })
    source.addEventListener('dispose', () => this.geometry.dispose())
  }

  add(vertex: number): void {
    this.index.array[this.count++] = vertex
  }

  /** The next `add` starts anew. */
  finish(): BufferGeometry | undefined {
    const { geometry, index, count } = this
    if (count === 0) return undefined
    this.count = 0
    index.clearUpdateRanges()
    index.addUpdateRange(0, count)
    index.needsUpdate = true
    geometry.setDrawRange(0, count)
    return geometry
  }
}

/** A block's roofs, walls or points, without those that a horizon hides. */
class CulledMesh {
  private near?: Selection
  private readonly far: Selection
  private runs: Extent[] = []
  private last?: { culling: Culling; version?: number; parts: SeenParts }

  constructor(private readonly source: BufferGeometry) {
    this.far = new Selection(source)
  }

  seen(culling: Culling): SeenParts {
    const { source, last } = this
    const version = source.index?.version
    const isSameMesh = last !== undefined && last.version === version
    if (isSameMesh && last.culling === culling) return last.parts
    if (source.index && !isSameMesh) this.runs = runsOf(source, source.index.array)
    if (source.index) this.chooseTriangles(source.index.array, culling)
    else this.choosePoints(culling.horizon)
    const parts = { near: this.near?.finish(), far: this.far.finish() }
    this.last = { culling, version, parts }
    return parts
  }

  private chooseTriangles(index: ArrayLike<number>, { horizon, nearM, planned }: Culling): void {
    const { source, runs } = this
    const position = source.getAttribute('position').array
    const placement = source.getAttribute(PLACEMENT).array
    const corners = cornersIn(source)
    for (const [run, extent] of runs.entries()) {
      const isHidden = horizon.hidesBox(extent)
      if (isHidden && planned.size === 0) continue
      const isFar = gapM(extent, horizon.eye) > nearM
      for (let at = run * RUN * 3; at < Math.min((run + 1) * RUN * 3, corners); at += 3) {
        const isPlanned = planned.size > 0 && planned.has(placement[(index[at] ?? 0) * 2] ?? 0)
        if (!isPlanned && (isHidden || horizon.hides(position, index, at, 3))) continue
        const isNear = !isFar && (isPlanned || reaches(position, index, at, horizon.eye, nearM))
        const selection = isNear ? (this.near ??= new Selection(source)) : this.far
        for (let corner = at; corner < at + 3; corner++) selection.add(index[corner] ?? 0)
      }
    }
  }

  private choosePoints(horizon: Horizon): void {
    const { array: position, count: all } = this.source.getAttribute('position')
    const count = Math.min(all, this.source.drawRange.count)
    const extent = this.source.getAttribute('extent').array
    const box = { minX: 0, minZ: 0, maxX: 0, maxY: 0, maxZ: 0 }
    for (let point = 0; point < count; point++) {
      const at = point * 4
      const reachM = Math.sqrt(
        (extent[at] ?? 0) ** 2 + (extent[at + 1] ?? 0) ** 2 + (extent[at + 2] ?? 0) ** 2,
      )
      box.minX = (position[point * 3] ?? 0) - reachM
      box.minZ = (position[point * 3 + 2] ?? 0) - reachM
      box.maxX = box.minX + 2 * reachM
      box.maxZ = box.minZ + 2 * reachM
      box.maxY = (position[point * 3 + 1] ?? 0) + (extent[at + 3] ?? 0)
      if (!horizon.hidesBox(box)) this.far.add(point)
    }
  }
}

const culledMeshes = new WeakMap<BufferGeometry, CulledMesh>()

/** The parts share the geometry's buffers, and are disposed of with it. */
export function seenParts(geometry: BufferGeometry, culling: Culling): SeenParts {
  const culled = culledMeshes.get(geometry) ?? new CulledMesh(geometry)
  culledMeshes.set(geometry, culled)
  return culled.seen(culling)
}

const cornersIn = ({ index, drawRange }: BufferGeometry): number =>
  Math.min(index?.count ?? 0, drawRange.count)

function runsOf(geometry: BufferGeometry, index: ArrayLike<number>): Extent[] {
  const [position, corners] = [geometry.getAttribute('position').array, cornersIn(geometry)]
  const runs: Extent[] = []
  for (let first = 0; first < corners; first += RUN * 3) {
    const run = {
      minX: Infinity,
      minZ: Infinity,
      maxX: -Infinity,
      maxY: -Infinity,
      maxZ: -Infinity,
    }
    for (let corner = first; corner < Math.min(first + RUN * 3, corners); corner++) {
      const at = (index[corner] ?? 0) * 3
      run.minX = Math.min(run.minX, position[at] ?? 0)
      run.maxX = Math.max(run.maxX, position[at] ?? 0)
      run.maxY = Math.max(run.maxY, position[at + 1] ?? 0)
      run.minZ = Math.min(run.minZ, position[at + 2] ?? 0)
      run.maxZ = Math.max(run.maxZ, position[at + 2] ?? 0)
    }
    runs.push(run)
  }
  return runs
}

/** From the eye to a box, along the ground. */
export function gapM({ minX, minZ, maxX, maxZ }: Extent, { x, z }: Vector3): number {
  return Math.sqrt(Math.max(minX - x, x - maxX, 0) ** 2 + Math.max(minZ - z, z - maxZ, 0) ** 2)
}

/** Whether the box round a triangle comes within some distance of the eye. */
function reaches(
  position: ArrayLike<number>,
  index: ArrayLike<number>,
  first: number,
  eye: Vector3,
  reachM: number,
): boolean {
  let squared = 0
  for (let axis = 0; axis < 3; axis++) {
    const from = eye.getComponent(axis)
    const a = (position[(index[first] ?? 0) * 3 + axis] ?? 0) - from
    const b = (position[(index[first + 1] ?? 0) * 3 + axis] ?? 0) - from
    const c = (position[(index[first + 2] ?? 0) * 3 + axis] ?? 0) - from
    squared += Math.max(Math.min(a, b, c), -Math.max(a, b, c), 0) ** 2
  }
  return squared < reachM * reachM
}
