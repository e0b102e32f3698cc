import { MathUtils, Vector2, type WebGLRenderer, type WebGLRenderTarget } from 'three'
import { metres } from '@/lib/protocol/units'
import { Flight } from '@/lib/twin/flight'
import type { TwinState } from '@/lib/twin/state'
import { SunPath } from '@/lib/twin/sun'
import { BakedMaps } from './city/baked-maps'
import { CityMeshes } from './city/city-meshes'
import type { LoadedCity } from './city/load-city'
import { WaterClock } from './city/water'
import type { Decals } from './decals'
import { FrameCache } from './frame-cache'
import { Daylight } from './light/daylight'
import { PlanScene } from './plan/plan-scene'
import type { PlanSource } from './plan/plan-source'
import { Land } from './terrain/land'
import { RoadSurface } from './traffic/road-surface'
import { VEHICLES, Vehicles, type VehiclePose } from './traffic/vehicles'
import { eyeHeight, movingPose, type CameraSite } from './views/place-camera'
import type { CityView } from './views/view'
import { QUALITIES, type ViewOptions } from './views/view-options'

/** What a frame is drawn on. `null` is the canvas. */
export interface DrawSurface {
  target: WebGLRenderTarget | null
  pixels: Vector2
}

/** A loaded city in one view, following the twin's state by the clock. */
export class CityScene {
  readonly meshes: CityMeshes
  private readonly daylight = new Daylight()
  private readonly water = new WaterClock()
  private readonly frame = new FrameCache()
  private readonly eyeHeight = { value: 0 }
  private readonly site: CameraSite
  private readonly maps: BakedMaps
  private readonly plan: PlanScene
  private readonly flight: Flight
  private readonly sun: SunPath
  private vehicles?: Vehicles
  private detail = 0

  /** Starts at `state`, with no flight to it. */
  constructor(
    private readonly city: LoadedCity,
    private readonly decals: Decals,
    private readonly view: CityView,
    private state: TwinState,
    nowMs: number,
  ) {
    const { manifest, airspace } = city
    const { widthM, latitude } = manifest
    const land = new Land(city)
    const plan = (this.plan = new PlanScene(city))
    const lowestAt = (x: number, z: number): number =>
      Math.max(airspace.lowestAt(x, z), plan.lowestAt(x, z))
    this.site = { manifest, airspace: { lowestAt }, land }
    this.maps = new BakedMaps(city, land, plan.uniforms)
    this.meshes = new CityMeshes(city, land, view.lens, {
      ...this.daylight.uniforms,
      ...this.maps.uniforms,
      ...decals.compositor.uniforms,
      ...this.water.uniforms,
      ...plan.uniforms,
      uEyeHeight: this.eyeHeight,
    })
    this.flight = new Flight(state.camera, metres(widthM * (view.spanScale ?? 1)), nowMs)
    this.sun = new SunPath(state.light, latitude)
  }

  follow(state: TwinState, nowMs: number): void {
    if (state.camera !== this.state.camera) this.flight.flyTo(state.camera, nowMs)
    if (state.light !== this.state.light) this.sun.moveTo(state.light, nowMs)
    this.state = state
  }

  showPlan(source: Pick<PlanSource, 'laid' | 'depths'>, nowMs: number): void {
    this.plan.show(source, this.meshes, nowMs, this.view.spanScale ? this.flight.msLeft(nowMs) : 0)
  }

  placeVehicles(poses: readonly VehiclePose[]): void {
    if (!this.vehicles && poses.length > 0) {
      this.vehicles = new Vehicles(new RoadSurface(this.city.roofs, this.site.land))
      this.meshes.addMoving(this.vehicles.geometry, VEHICLES, this.vehicles.uniforms)
    }
    this.vehicles?.place(this.plan.withoutCalmed(poses))
  }

  /** Leaves the surface as the renderer's target. */
  draw(renderer: WebGLRenderer, surface: DrawSurface, options: ViewOptions, nowMs: number): void {
    const { daylight, meshes: model, view, frame, maps, site } = this
    const { resolution, samples, detail } = QUALITIES[options.quality]
    const pixels = surface.pixels.clone().multiplyScalar(resolution).ceil()
    renderer.autoClear = false
    renderer.setClearColor(0x000000, 0)

    this.fitDetail(renderer, pixels, detail)
    this.decals.paint(renderer, nowMs)
    const sun = this.sun.at(nowMs)
    daylight.set(sun)
    this.plan.update(renderer, maps, nowMs)
    maps.update(renderer, model.solids, daylight)
    const pose = movingPose(this.flight, nowMs)
    view.aim(pose, site, pixels)

    const { position, quaternion } = view.camera
    const revision = [
      this.decals.compositor.revision,
      maps.revision,
      this.plan.revision,
      this.vehicles?.revision,
    ]
    const inputs = [pixels, options, revision, sun, position, quaternion, options.water && nowMs]
    frame.resize(pixels, samples)
    frame.update(renderer, inputs, () => {
      if (view.widestEdge) model.tessellate(position, view.widestEdge(pixels))
      model.fitGround(position, view.detail(pixels))
      this.eyeHeight.value = eyeHeight(view.camera, pose, site)
      this.water.set(nowMs, options.water || this.isMoving(nowMs))
      renderer.render(model.world, view.camera)
    })
    renderer.setRenderTarget(surface.target)
    frame.show(renderer)
  }

  isMoving(nowMs: number): boolean {
    const flying = this.view.spanScale !== null && this.flight.isMoving(nowMs)
    return flying || this.plan.isMoving || this.sun.isMoving(nowMs) || this.decals.isMoving(nowMs)
  }

  /** Call when the GPU has lost what was baked. */
  forgetTextures(): void {
    this.detail = 0
  }

  dispose(): void {
    for (const part of [this.maps, this.meshes, this.frame, this.plan, this.vehicles])
      part?.dispose()
  }

  /** Keeps the textures that cover the map about as fine as the screen can show. */
  private fitDetail(renderer: WebGLRenderer, pixels: Vector2, finest: number): void {
    const wanted = MathUtils.ceilPowerOfTwo(Math.max(pixels.x, pixels.y) * 1.5)
    const largest = Math.min(finest, renderer.capabilities.maxTextureSize)
    const detail = MathUtils.clamp(wanted, 512, largest)
    if (detail === this.detail) return
    this.detail = detail

    const { widthM, heightM } = this.city.manifest
    const mapMetres = new Vector2(widthM, heightM)
    const mapPixels = mapMetres
      .clone()
      .divideScalar(Math.max(widthM, heightM))
      .multiplyScalar(detail)
    this.decals.compositor.resize(mapPixels.ceil(), mapMetres)
    this.maps.resize(mapPixels)
    this.plan.resize(mapPixels)
  }
}
