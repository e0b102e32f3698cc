import type { BufferGeometry } from 'three'
import { blockMesh, casterMesh, type BlockGeometries } from './block-mesh'
import { StructureBlock, type BlockView } from './block-tree'
import { BlockMeshCache } from './mesh-cache'
import type { CityStructures, Structure } from './structures'

/** What to draw of one block. */
interface DrawnBlock extends BlockGeometries {
  rangeM: number
}

/** A set of buildings, the city's own or a plan's, as the meshes that each view of them needs. */
export class BuildingStock {
  private readonly planned = new Map<number, number>()
  private readonly root: StructureBlock
  /** One for the picture, and one for each map that is baked, so that none pushes out another's. */
  private readonly caches = new Map<string, BlockMeshCache>()
  private bySlot?: Map<number, Structure>

  constructor(private readonly structures: CityStructures) {
    this.root = new StructureBlock(structures.all, this.planned)
  }

  /** `heights` has each slot that grows or sinks, and how tall it gets. */
  replan(heights: ReadonlyMap<number, number>): void {
    const { planned } = this
    const slots = new Set([...planned.keys(), ...heights.keys()])
    const changed = [...slots].filter((slot) => planned.get(slot) !== heights.get(slot))
    if (changed.length === 0) return
    planned.clear()
    for (const [slot, heightM] of heights) planned.set(slot, heightM)
    const bySlot = (this.bySlot ??= new Map(this.structures.all.map((each) => [each.slot, each])))
    this.root.revise(changed.flatMap((slot) => bySlot.get(slot) ?? []))
  }

  drawn(view: Required<BlockView>, widestEdge: number): DrawnBlock[] {
    const cache = this.cacheFor('picture')
    const blocks = this.root.choose(view).map((chosen) => {
      const mesh = cache.get(chosen, () => blockMesh(this.structures.mesh, chosen))
      return { ...mesh.seenFrom(view.eye, chosen.rangeM, widestEdge), rangeM: chosen.rangeM }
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
