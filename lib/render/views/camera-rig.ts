import { Vector3, type Vector2 } from 'three'
import type { Camera } from '@/lib/protocol/camera'
import { metres } from '@/lib/protocol/units'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { PlanScene } from '@/lib/render/plan/plan-scene'
import type { Land } from '@/lib/render/terrain/land'
import { Flight } from '@/lib/twin/flight'
import { eyeHeight, movingPose, type CameraSite } from './place-camera'
import type { CityView } from './view'

/** Where a view's camera is, and what it looks at. */
export interface Viewpoint {
  eye: Vector3
  focus: Vector3
  /** Over the ground that it looks at. */
  eyeHeightM: number
}

/** Moves a view's camera through a city by the clock, clear of all that stands there. */
export class CameraRig {
  private readonly site: CameraSite
  private readonly flight: Flight

  /** Starts at `camera`, with no flight to it. */
  constructor(
    private readonly view: CityView,
    { city, land, plan }: { city: LoadedCity; land: Land; plan: PlanScene },
    private camera: Camera,
    nowMs: number,
  ) {
    const { manifest, airspace } = city
    const lowestAt = (x: number, z: number): number =>
      Math.max(airspace.lowestAt(x, z), plan.lowestAt(x, z))
    this.site = { manifest, airspace: { lowestAt }, land }
    this.flight = new Flight(camera, metres(manifest.widthM * (view.spanScale ?? 1)), nowMs)
  }

  flyTo(camera: Camera, nowMs: number): void {
    this.camera = camera
    this.flight.flyTo(camera, nowMs)
  }

  aim(pixels: Vector2, nowMs: number): Viewpoint {
    const { view, site } = this
    const { eye, lookUp } = this.camera
    const pose = { ...movingPose(this.flight, nowMs), eye, lookUp }
    view.aim(pose, site, pixels)
    const [x, z] = [(pose.u - 0.5) * site.manifest.widthM, (pose.v - 0.5) * site.manifest.heightM]
    return {
      eye: view.camera.position,
      focus: new Vector3(x, site.land.heightAt(x, z), z),
      eyeHeightM: eyeHeight(view.camera, pose, site),
    }
  }

  /** Until it is there. An orbit does not count. */
  msLeft(nowMs: number): number {
    return this.view.spanScale === null ? 0 : this.flight.msLeft(nowMs)
  }

  isMoving(nowMs: number): boolean {
    return this.view.spanScale !== null && this.flight.isMoving(nowMs)
  }
}
