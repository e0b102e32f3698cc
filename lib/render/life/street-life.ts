import type { PlannedCity } from '@/lib/plan/planned-city'
import { DRAW_ORDER } from '@/lib/render/city/city-meshes'
import type { CityFrame, CityPart, PartSetup } from '@/lib/render/city/city-part'
import { RoadSurface } from '@/lib/render/traffic/road-surface'
import { VEHICLES, Vehicles, type VehiclePose } from '@/lib/render/traffic/vehicles'
import { Rain } from './rain'
import { Trees } from './trees/trees'

/** What lives and moves between the buildings. */
export class StreetLife implements CityPart {
  readonly rain: Rain
  private readonly trees: Trees
  private vehicles?: Vehicles

  constructor(private readonly setup: PartSetup) {
    this.trees = new Trees(setup)
    this.rain = new Rain(setup)
  }

  /** Whether people or cars of its own making are in view, so that every frame differs. */
  get isPeopled(): boolean {
    return false
  }

  /** Whether it wants another frame for what never comes to rest. */
  get hasAmbientMotion(): boolean {
    return this.isPeopled || this.rain.isFalling
  }

  showPlan(plan: PlannedCity, slotOf: (part: { id: string }) => number): void {
    this.trees.showPlan(plan, slotOf)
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

  fit(frame: CityFrame): unknown {
    this.trees.fit(frame)
    return [this.rain.fit(frame), this.vehicles?.revision]
  }

  isMoving(nowMs: number): boolean {
    return this.rain.isMoving(nowMs)
  }

  dispose(): void {
    for (const part of [this.trees, this.rain, this.vehicles]) part?.dispose()
  }
}
