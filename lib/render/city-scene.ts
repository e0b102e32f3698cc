import { MathUtils, Vector2, type WebGLRenderer, type WebGLRenderTarget } from 'three'
import type { TwinState } from '@/lib/twin/state'
import { SunPath } from '@/lib/twin/sun'
import { BakedMaps } from './city/baked-maps'
import { Buildings } from './city/buildings'
import { CityMeshes } from './city/city-meshes'
import type { CityPart } from './city/city-part'
import type { LoadedCity } from './city/load-city'
import type { Features } from './city/shader-variants'
import { WaterClock } from './city/water'
import type { Decals } from './decals'
import { FrameCache } from './frame-cache'
import { StreetLife } from './life/street-life'
import { Daylight } from './light/daylight'
import { PlanScene } from './plan/plan-scene'
import type { PlanSource } from './plan/plan-source'
import { Streets } from './streets/streets'
import { Land } from './terrain/land'
import { Landscape } from './terrain/landscape'
import type { VehiclePose } from './traffic/vehicles'
import { CameraRig, type Viewpoint } from './views/camera-rig'
import type { CityView } from './views/view'
import { QUALITIES, type ViewOptions } from './views/view-options'

/** Pixels. A smaller picture gains less from lean shaders than it takes to compile them. */
const WORTH_COMPILING = 300_000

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
  viewpoint?: Viewpoint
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
  private detail = 0

  /** Starts at `state`, with no flight to it. */
  constructor(
    private readonly city: LoadedCity,
    private readonly decals: Decals,
    private readonly view: CityView,
    public state: TwinState,
    nowMs: number,
  ) {
    const land = new Land(city)
    const plan = (this.plan = new PlanScene(city))
    this.maps = new BakedMaps(city, land, plan.uniforms)
    this.meshes = new CityMeshes(view.lens, land.defines, {
      ...this.daylight.uniforms,
      ...this.maps.uniforms,
      ...decals.compositor.uniforms,
      ...this.water.uniforms,
      ...plan.uniforms,
      ...this.sight,
      uBasemap: { value: city.basemap },
      uLights: { value: city.lights },
      uCurrent: { value: city.current },
    })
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
    this.plan.show(source, { buildings, life }, nowMs, this.rig.followPlan(source.laid, nowMs))
  }

  placeVehicles(poses: readonly VehiclePose[]): void {
    this.life.placeVehicles(poses)
  }

  /** Leaves the surface as the renderer's target. */
  draw(renderer: WebGLRenderer, surface: DrawSurface, options: ViewOptions, nowMs: number): void {
    const { daylight, meshes, view, frame, maps } = this
    const { resolution, samples, detail } = QUALITIES[options.quality]
    const pixels = surface.pixels.clone().multiplyScalar(resolution).ceil()
    renderer.autoClear = false
    renderer.setClearColor(0x000000, 0)

    this.fitDetail(renderer, pixels, detail)
    this.decals.paint(renderer, nowMs)
    const sun = this.sun.at(nowMs)
    const rain = this.life.rain.strengthAt(this.state, nowMs)
    daylight.set(sun, rain)
    const { eye, focus, eyeHeightM } = (this.viewpoint = this.rig.aim(pixels, nowMs))
    const isLarge = pixels.x * pixels.y > WORTH_COMPILING
    const seen = {
      ...view.detail(pixels),
      isLarge,
      renderer,
      nowMs,
      twin: this.state,
      daylight,
      eye,
      focus,
    }
    const fitted = this.parts.map((part) => part.fit(seen))
    this.plan.update(renderer, maps, nowMs)
    maps.update(renderer, meshes.solids, daylight)

    const revision = [this.decals.compositor.revision, maps.revision, this.plan.revision, fitted]
    const { quaternion } = view.camera
    const keepsMoving = options.water || this.isMoving(nowMs) || this.life.isPeopled
    const inputs = [
      keepsMoving,
      pixels,
      options,
      revision,
      sun,
      eye,
      quaternion,
      options.water && nowMs,
    ]
    frame.resize(pixels, samples)
    if (frame.isStale(inputs)) {
      const lighting = [sun, rain, maps.revision, this.plan.revision]
      const isBaked = isLarge && keepsMoving && view.spanScale !== null
      const litPixels = isBaked ? this.mapPixels(Math.min(this.detail * 1.5, detail)) : undefined
      this.landscape.fit({ ...seen, lighting, litPixels })
      frame.begin(renderer)
      this.sight.uEyeHeight.value = eyeHeightM
      this.sight.uPixelAngle.value = seen.pixelM(1)
      this.water.set(nowMs, keepsMoving)
      const picture = { camera: view.camera, pixels, features: isLarge ? this.features : undefined }
      for (const part of this.parts) part.prepare?.(renderer, picture)
      meshes.draw(renderer, view.camera, picture.features)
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

  /** Call when the GPU has lost what was baked. */
  forgetTextures(): void {
    this.detail = 0
    for (const part of this.parts) part.forgetTextures?.()
  }

  dispose(): void {
    for (const part of [
      this.maps,
      this.meshes,
      this.frame,
      this.plan,
      this.landscape,
      ...this.parts,
    ])
      part.dispose()
  }

  private get features(): Features {
    const { uPainted, uFade, uHasFlood, uHasPlan, uLamps, uRain, uHasStreets } =
      this.meshes.uniforms
    return {
      SUN: this.daylight.sunShines,
      STARS: !this.daylight.sunShines,
      LAMPS: Boolean(uLamps?.value),
      PAINTED: Boolean(uPainted?.value),
      FADING: uFade?.value !== 1,
      FLOOD: Boolean(uHasFlood?.value),
      PLAN: Boolean(uHasPlan?.value),
      RAIN: Boolean(uRain?.value),
      NEAR: false,
      STREETS: Boolean(uHasStreets?.value),
    }
  }

  /** The size of a texture over the map, whose longer side has so many pixels. */
  private mapPixels(side: number): Vector2 {
    const { widthM, heightM } = this.city.manifest
    return new Vector2(widthM, heightM).multiplyScalar(side / Math.max(widthM, heightM)).round()
  }

  /** Keeps the textures that cover the map about as fine as the screen can show. */
  private fitDetail(renderer: WebGLRenderer, pixels: Vector2, finest: number): void {
    const wanted = MathUtils.ceilPowerOfTwo(Math.max(pixels.x, pixels.y) * 1.5)
    const largest = Math.min(finest, renderer.capabilities.maxTextureSize)
    const detail = MathUtils.clamp(wanted, 512, largest)
    if (detail === this.detail) return
    this.detail = detail

    const { widthM, heightM } = this.city.manifest
    const mapPixels = this.mapPixels(detail)
    this.decals.compositor.resize(mapPixels, new Vector2(widthM, heightM))
    this.maps.resize(mapPixels)
    this.plan.resize(mapPixels)
  }
}
