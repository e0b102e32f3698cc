import type { BufferGeometry, Vector3 } from 'three'
import { sortedBy } from '@/lib/geometry/lists'
import { blockMesh, casterMesh, type BlockGeometries } from './block-mesh'
import { StructureBlock, type BlockView } from './block-tree'
import { gapM, seenParts, type Culling } from './culled-mesh'
import type { Extent, Horizon } from './horizon'
import { BlockMeshCache } from './mesh-cache'
import type { CityStructures, Structure } from './structures'
import { thinOut } from './thinning'
import { panelsOf, type GroundAt, type WallPanel } from './wall-panels'

/**
 * What hides others is within `reachM`, and is `pixels` and `radians` high, so that it is drawn in its
 * true shape and worth the work. No more than `panels` of its walls are used.
 */
const OCCLUDERS = { reachM: 800, pixels: 18, radians: 0.04, panels: 6000 }

/** What to draw of one block. The near surfaces have details. */
export interface DrawnBlock extends BlockGeometries {
  nearRoofs?: BufferGeometry
  nearWalls?: BufferGeometry
}

/** A view from one point. Nothing beyond `nearM` has details. */
interface StockView extends BlockView {
  eye: Vector3
  nearM?: number
}

/** A set of buildings, the city's own or a plan's, as the meshes that each view of them needs. */
export class BuildingStock {
  private readonly planned = new Map<number, number>()
  private readonly root: StructureBlock
  /** One for the picture, and one for each map that is baked, so that none pushes out another's. */
  private readonly caches = new Map<string, BlockMeshCache>()
  private readonly panels = new WeakMap<Structure, WallPanel[]>()
  private culling?: Culling
  private bySlot?: Map<number, Structure>

  constructor(private readonly structures: CityStructures) {
    this.root = new StructureBlock(structures.all, this.planned)
  }

  /** `heights` has each slot that grows or sinks, and how tall it gets. */
  replan(heights: ReadonlyMap<number, number>): void {
    const { planned } = this
    const slots = new Set([...planned.keys(), ...heights.keys()])
    // What is lowered takes a while to get there, so it keeps its greatest height.
    const changed = [...slots].filter(
      (slot) => (heights.get(slot) ?? Infinity) > (planned.get(slot) ?? -Infinity),
    )
    if (changed.length === 0) return
    for (const slot of changed) {
      const heightM = heights.get(slot)
      if (heightM === undefined) planned.delete(slot)
      else planned.set(slot, heightM)
    }
    this.culling = undefined
    const bySlot = (this.bySlot ??= new Map(this.structures.all.map((each) => [each.slot, each])))
    this.root.revise(changed.flatMap((slot) => bySlot.get(slot) ?? []))
  }

  /** Fills a horizon with the walls round an eye, unless it has them. What a plan changes hides nothing. */
  raiseHorizon(horizon: Horizon, { eye, pixelM, nearM = 0 }: StockView, groundAt: GroundAt): void {
    const { culling, planned, panels, structures } = this
    if (culling?.horizon === horizon && culling.nearM === nearM && horizon.eye.equals(eye)) return
    this.culling = { horizon, nearM, planned }
    horizon.startAt(eye, pixelM(1))
    const leastAngle = Math.max(OCCLUDERS.pixels * pixelM(1), OCCLUDERS.radians)
    const matters = (extent: Extent, minY: number): boolean =>
      gapM(extent, eye) < Math.min((extent.maxY - minY) / leastAngle, OCCLUDERS.reachM) &&
      !horizon.hidesBox(extent)

    let count = 0
    const near = this.root.outwardFrom(eye, ({ extent, bounds }) => matters(extent, bounds.min.y))
    for (const structure of near) {
      if (planned.has(structure.slot) || !matters(structure, structure.minY)) continue
      const own = panels.get(structure) ?? panelsOf(structures.mesh.walls, structure, groundAt)
      panels.set(structure, own)
      for (const panel of own) horizon.add(panel)
      if ((count += own.length) > OCCLUDERS.panels) break
    }
  }

  /** From near to far. A view's horizon must be the one that was last raised. */
  drawn(view: StockView, widestEdge: number): DrawnBlock[] {
    const cache = this.cacheFor('picture')
    const culling = view.horizon && this.culling
    const blocks = sortedBy(this.root.choose(view), ({ rangeM }) => rangeM).map((chosen) => {
      const mesh = cache.get(chosen, () => blockMesh(this.structures.mesh, chosen))
      const all = mesh.seenFrom(view.eye, chosen.rangeM, widestEdge)
      // From straight above, each building keeps its own dot.
      if (all.dots) thinOut(all.dots, view.pixelM(0) > 0 ? 0 : view.pixelM(chosen.rangeM))
      if (culling) return culled(all, culling)
      const { roofs, walls, ...points } = all
      return chosen.rangeM < (view.nearM ?? 0)
        ? { ...points, nearRoofs: roofs, nearWalls: walls }
        : all
    })
    cache.trim()
    return blocks
  }

  /** For a map of shadows, or one of heights, which needs no walls. */
  casters(view: BlockView, map: 'shadows' | 'heights'): BufferGeometry[] {
    const cache = this.cacheFor(`${map} ${view.pixelM(0)}`)
    const casters = this.root.choose(view).flatMap((chosen) => {
      const make = (): BlockGeometries =>
        casterMesh(this.structures.mesh, chosen, map === 'shadows')
      return cache.get(chosen, make).straight.roofs ?? []
    })
    cache.trim()
    return casters
  }

  dispose(): void {
    for (const cache of this.caches.values()) cache.dispose()
  }

  private cacheFor(use: string): BlockMeshCache {
    const cache = this.caches.get(use) ?? new BlockMeshCache()
    this.caches.set(use, cache)
    return cache
  }
}

function culled(all: BlockGeometries, culling: Culling): DrawnBlock {
  const [roofs, walls, sprites, dots] = [all.roofs, all.walls, all.sprites, all.dots].map(
    (geometry) => geometry && seenParts(geometry, culling),
  )
  return {
    nearRoofs: roofs?.near,
    nearWalls: walls?.near,
    roofs: roofs?.far,
    walls: walls?.far,
    sprites: sprites?.far,
    dots: dots?.far,
  }
}
