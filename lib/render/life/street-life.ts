import type { BufferGeometry } from 'three'
import { DRAW_ORDER } from '@/lib/render/city/city-meshes'
import type { CityPart, PartSetup } from '@/lib/render/city/city-part'
import { treeBillboards, treeHider, TREES, treeShadowCasters } from '@/lib/render/city/trees'
import { RoadSurface } from '@/lib/render/traffic/road-surface'
import { Vehicles, VEHICLES, type VehiclePose } from '@/lib/render/traffic/vehicles'

/** What lives and moves between the buildings. */
export class StreetLife implements CityPart {
  private readonly trees: BufferGeometry[]
  private readonly treeHiders: ((hidden: readonly number[]) => void)[]
  private vehicles?: Vehicles

  constructor(private readonly setup: PartSetup) {
    const { city, meshes } = setup
    const billboards = treeBillboards(city.trees, city.ground)
    const crowns = treeShadowCasters(city.trees, city.ground)
    meshes.add(billboards, TREES, DRAW_ORDER.trees)
    meshes.addCaster(crowns)
    this.trees = [billboards, crowns]
    this.treeHiders = this.trees.map((geometry) => treeHider(geometry, city.trees.length))
  }

  /** Takes away those of the city's own trees that have these indices. */
  hideTrees(hidden: readonly number[]): void {
    for (const hide of this.treeHiders) hide(hidden)
  }

  placeVehicles(poses: readonly VehiclePose[]): void {
    const { city, land, meshes } = this.setup
    if (!this.vehicles && poses.length > 0) {
      this.vehicles = new Vehicles(new RoadSurface(city.roofs, land))
      Object.assign(meshes.uniforms, this.vehicles.uniforms)
      meshes.add(this.vehicles.geometry, VEHICLES, DRAW_ORDER.near)
    }
    this.vehicles?.place(poses)
  }

  fit(): unknown {
    return this.vehicles?.revision
  }

  dispose(): void {
    for (const part of [...this.trees, this.vehicles]) part?.dispose()
  }
}
