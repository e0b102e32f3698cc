import { Vector2, type Sphere, type WebGLRenderer, type WebGLRenderTarget } from 'three'
import type { TwinState } from '@/lib/twin/state'
import { SunPath } from '@/lib/twin/sun'
import { BakedMaps } from './city/baked-maps'
import { Buildings } from './city/buildings'
import { CityMeshes } from './city/city-meshes'
import type { CityPart } from './city/city-part'
import type { LoadedCity } from './city/load-city'
import { MapDetail } from './city/map-detail'
import { featuresOf } from './city/shader-variants'
import { WaterClock } from './city/water'
import type { Decals } from './decals'
import { FrameCache } from './frame-cache'
import { StreetLife } from './life/street-life'
import { Daylight } from './light/daylight'
import { PlanScene } from './plan/plan-scene'
import type { PlanSource } from './plan/plan-source'
import { AutoQuality, QUALITIES, type Sampling } from './quality/quality'
import { Streets } from './streets/streets'
import { Land } from './terrain/land'
import { Landscape } from './terrain/landscape'
import type { VehiclePose } from './traffic/vehicles'
import { CameraRig, type Vantage } from './views/camera-rig'
import type { CityView } from './views/view'
import type { ViewOptions } from './views/view-options'

/** Pixels. A smaller picture gains less from lean shaders than it takes to compile them. */
const WORTH_COMPILING = 300_000
const USUAL_FPS = 60

/** What a frame is drawn on. `null` is the canvas. */
export interface DrawSurface {
  target: WebGLRenderTarget | null
  pixels: Vector2
}

/** A loaded city in one view, following the twin's state by the clock. */
export class CityScene {
  readonly meshes: CityMeshes
  readonly plan: PlanScene
  readonly rig: CameraRig
  /** That of the last frame. */
  viewpoint?: Vantage
  private readonly daylight = new Daylight()
  private readonly water = new WaterClock()
  private readonly frame = new FrameCache()
  private readonly sight = { uEyeHeight: { value: 0 }, uPixelAngle: { value: 0 } }
  private readonly maps: BakedMaps
  private readonly sun: SunPath
  private readonly buildings: Buildings
  private readonly life: StreetLife
  private readonly landscape: Landscape
  private readonly parts: CityPart[]
  private readonly detail: MapDetail
  private readonly auto = new AutoQuality()
  private hasVehicles = false

  /** Starts at `state`, with no flight to it. */
  constructor(
    city: LoadedCity,
    private readonly decals: Decals,
    private readonly view: CityView,
    public state: TwinState,
    nowMs: number,
  ) {
    const land = new Land(city)
    this.detail = new MapDetail(new Vector2(city.manifest.widthM, city.manifest.heightM))
    const plan = (this.plan = new PlanScene(city))
    this.maps = new BakedMaps(city, land, plan.uniforms)
    const uniforms = {
      ...this.daylight.uniforms,
      ...this.maps.uniforms,
      ...decals.compositor.uniforms,
      ...this.water.uniforms,
      ...plan.uniforms,
      ...this.sight,
      uBasemap: { value: city.basemap },
      uLights: { value: city.lights },
      uCurrent: { value: city.current },
    }
    const lacks = view.spanScale === null ? (['NEAR', 'STREETS'] as const) : []
    this.meshes = new CityMeshes(view.lens, land.defines, uniforms, lacks)
    const setup = { city, land, meshes: this.meshes }
    this.buildings = new Buildings(setup)
    this.life = new StreetLife(setup)
    this.landscape = new Landscape(setup)
    this.parts = [this.buildings, this.life, new Streets(setup)]
    this.rig = new CameraRig(view, { city, land, plan }, state.camera, nowMs)
    this.sun = new SunPath(state.light, city.manifest.latitude)
  }

  follow(state: TwinState, nowMs: number): void {
    if (state.camera !== this.state.camera) this.rig.flyTo(state.camera, nowMs)
    if (state.light !== this.state.light) this.sun.moveTo(state.light, nowMs)
    this.state = state
  }

  showPlan(source: Pick<PlanSource, 'laid' | 'depths'>, nowMs: number): void {
    const { buildings, life } = this
    // The camera is not told of a comparison, so that before and after are seen from one place.
    const waitMs = this.rig.followPlan(this.state.before ? undefined : source.laid, nowMs)
    this.rig.followFlood(source.depths, nowMs)
    this.plan.show(source, { buildings, life }, nowMs, waitMs)
  }

  placeVehicles(poses: readonly VehiclePose[]): void {
    this.hasVehicles = poses.length > 0
    this.life.placeVehicles(poses)
  }

  /** Leaves the surface as the renderer's target. */
  draw(renderer: WebGLRenderer, surface: DrawSurface, options: ViewOptions, nowMs: number): void {
    const { daylight, meshes, view, frame, maps, detail, plan } = this
    const quality = QUALITIES[options.quality]
    const allPixels = surface.pixels.clone().multiplyScalar(quality.resolution).ceil()
    const { resolution, samples } = this.samplingAt(nowMs, options)
    const pixels = surface.pixels.clone().multiplyScalar(resolution).ceil()
    renderer.autoClear = false
    renderer.setClearColor(0x000000, 0)
    if (detail.fit(renderer, allPixels, quality.detail)) this.resizeMaps()

    const sun = this.sun.at(nowMs)
    const rain = this.life.rain.strengthAt(this.state, nowMs)
    daylight.set(sun, rain)
    const { eye, focus, eyeHeightM } = (this.viewpoint = this.rig.aim(pixels, nowMs))
    const isLarge = allPixels.x * allPixels.y > WORTH_COMPILING
    const instant = { renderer, nowMs, twin: this.state, daylight }
    const isHidden = (bounds: Sphere): boolean => this.buildings.hide(bounds)
    const seen = { ...view.detail(pixels), ...instant, isLarge, eye, focus, isHidden }
    const flies = view.spanScale !== null
    const near = flies ? detail.nearWindows(eye, focus, seen.pixelM(1)) : {}
    const fitted = this.parts.map((part) => part.fit(seen))
    this.decals.paint(renderer, nowMs, near.paint)
    plan.update(renderer, maps, nowMs)
    maps.update(renderer, meshes.solids, daylight, near.shadow)

    const lighting = [sun, rain, maps.revision, plan.revision]
    const keepsMoving = this.isMoving(nowMs) || this.movesWithoutEnd(options)
    const content = [lighting, this.decals.compositor.revision, fitted, options.water && nowMs]
    frame.resize(pixels, samples)
    if (
      frame.isStale([content, keepsMoving, pixels, samples, options, eye, view.camera.quaternion])
    ) {
      const litPixels = isLarge && keepsMoving && flies ? detail.litPixels : undefined
      this.landscape.fit({ ...seen, lighting, litPixels, hasNearShadows: Boolean(near.shadow) })
      frame.begin(renderer)
      this.sight.uEyeHeight.value = eyeHeightM
      this.sight.uPixelAngle.value = seen.pixelM(1)
      this.water.set(nowMs, keepsMoving)
      const features = isLarge ? featuresOf(meshes.uniforms) : undefined
      for (const part of this.parts)
        part.prepare?.(renderer, { camera: view.camera, pixels, features })
      meshes.draw(renderer, view.camera, features)
    }
    renderer.setRenderTarget(surface.target)
    frame.show(renderer)
    this.life.rain.draw(renderer, view.camera, surface.pixels)
  }

  /** People or rain are in view. They want another frame, but the scene counts as settled. */
  get hasAmbientMotion(): boolean {
    return this.life.hasAmbientMotion
  }

  isMoving(nowMs: number): boolean {
    const movers = [this.rig, this.sun, this.decals, ...this.parts]
    return this.plan.isMoving || movers.some((mover) => mover.isMoving?.(nowMs))
  }

  /** Call when no frame follows at once, so that `auto` does not take the wait for a slow frame. */
  rest(): void {
    this.auto.rest()
  }

  /** Call when the GPU has lost what was baked. */
  forgetTextures(): void {
    this.detail.side = 0
    this.landscape.forgetTextures()
    for (const part of this.parts) part.forgetTextures?.()
  }

  dispose(): void {
    const { maps, meshes, frame, plan, landscape, parts } = this
    for (const part of [maps, meshes, frame, plan, landscape, ...parts]) part.dispose()
  }

  private movesWithoutEnd({ water }: ViewOptions): boolean {
    return water || this.hasVehicles || this.life.isPeopled || this.decals.isAnimated
  }

  /** `auto` leaves a fade under a still camera at full quality: it is over before a change would pay. */
  private samplingAt(nowMs: number, options: ViewOptions): Sampling {
    const isLong =
      this.rig.isMoving(nowMs) || this.sun.isMoving(nowMs) || this.movesWithoutEnd(options)
    if (options.quality === 'auto' && isLong)
      return this.auto.sampling(nowMs, options.fps ?? USUAL_FPS)
    this.auto.rest()
    return QUALITIES[options.quality]
  }

  private resizeMaps(): void {
    const { pixels, mapMetres, nearSide } = this.detail
    this.decals.compositor.resize(pixels, mapMetres, nearSide)
    this.maps.resize(pixels)
    this.plan.resize(pixels)
  }
}
