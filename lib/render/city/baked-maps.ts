import { Box3, Vector2, Vector3, type IUniform, type Scene, type WebGLRenderer } from 'three'
import type { Daylight } from '@/lib/render/light/daylight'
import { HillShadows } from '@/lib/render/light/hill-shadows'
import { ShadowMap } from '@/lib/render/light/shadow-map'
import { LandTextures, type Land } from '@/lib/render/terrain/land'
import { ReliefMap } from '@/lib/render/terrain/relief-map'
import { SlopeMap } from '@/lib/render/terrain/slope-map'
import type { LoadedCity } from './load-city'
import type { NearWindow } from './near-window'
import { noiseTexture } from './noise'
import { OcclusionMap } from './occlusion-map'
import { CloudMap } from './sky'

/** Room around the map for trees, and for shadow samples lifted off their surface. */
const SHADOW_MARGIN_M = 40
/** Any fewer pixels a side, and a hill's shadow would lose its shape. */
const COARSEST_HILL_SHADOWS = 256

/** The textures that a city's shaders read, each drawn again only when its own inputs have changed. */
export class BakedMaps {
  readonly uniforms: Record<string, IUniform>
  /** Differs whenever they do, other than by the sun. */
  revision = 0
  private readonly noise = noiseTexture()
  private readonly bounds: Box3
  private readonly heights: LandTextures
  private readonly shadows: ShadowMap
  private readonly occlusion: OcclusionMap
  private readonly relief?: ReliefMap
  private readonly slopes?: SlopeMap
  private readonly clouds = new CloudMap(this.noise)
  private readonly hillShadows?: HillShadows
  private readonly mapPixels = new Vector2()
  private stale = { occlusion: true, relief: true }

  constructor(
    { manifest, water, openWater }: LoadedCity,
    private readonly land: Land,
    growth: Record<string, IUniform>,
  ) {
    const { widthM, heightM, tallestM, format } = manifest
    const southEastTop = new Vector3(widthM / 2, tallestM, heightM / 2)
    this.bounds = new Box3(southEastTop.clone().negate().setY(0), southEastTop).expandByScalar(
      SHADOW_MARGIN_M,
    )
    this.heights = new LandTextures(land, new Vector2(widthM, heightM))
    this.shadows = new ShadowMap(this.bounds, growth)
    this.occlusion = new OcclusionMap(this.heights, water, growth)
    if (format > 1) this.relief = new ReliefMap(this.heights, openWater)
    this.uniforms = {
      uNoise: { value: this.noise },
      ...this.clouds.uniforms,
      ...this.heights.uniforms,
      ...this.shadows.uniforms,
      ...this.occlusion.uniforms,
      ...this.relief?.uniforms,
    }
    if (!land.isFlat) this.hillShadows = new HillShadows(land, this.uniforms)
    Object.assign(this.uniforms, this.hillShadows?.uniforms)
    if (this.relief) this.slopes = new SlopeMap(land, { ...this.uniforms })
    Object.assign(this.uniforms, this.slopes?.uniforms)
  }

  /** `mapPixels` is the size of the finest texture that covers the map. */
  resize(mapPixels: Vector2): void {
    this.mapPixels.copy(mapPixels)
    this.shadows.resize(Math.max(mapPixels.x, mapPixels.y))
    this.hillShadows?.resize(Math.max(this.reliefSide / 2, COARSEST_HILL_SHADOWS))
    this.stale = { occlusion: true, relief: true }
  }

  /** For when what stands has changed, and may now reach up to `topY`. */
  forgetShadows(topY: number): void {
    this.bounds.max.y = Math.max(this.bounds.max.y, topY + SHADOW_MARGIN_M)
    this.shadows.forget()
  }

  forgetOcclusion(): void {
    this.stale.occlusion = true
  }

  /** `near` is where shadows must be finer than over the whole map. */
  update(
    renderer: WebGLRenderer,
    solids: Scene,
    { direction, sunShines }: Daylight,
    near?: NearWindow,
  ): void {
    if (this.stale.occlusion) {
      this.occlusion.bake(renderer, solids, this.mapPixels.clone().divideScalar(2).ceil())
      this.revision++
    }
    if (this.stale.relief) {
      this.relief?.bake(renderer, this.reliefSide, this.uniforms)
      this.clouds.bake(renderer, this.reliefSide)
    }
    this.shadows.update(renderer, solids, direction, sunShines)
    const window = sunShines ? near : undefined
    this.shadows.updateNear(
      renderer,
      solids,
      window,
      window ? this.land.heightAt(window.x, window.z) : 0,
    )
    const hasSunMoved = this.hillShadows?.update(renderer, direction, sunShines)
    if (hasSunMoved || this.stale.relief) this.slopes?.bake(renderer, this.reliefSide)
    this.stale = { occlusion: false, relief: false }
  }

  dispose(): void {
    const { noise, heights, shadows, occlusion, relief, hillShadows, slopes, clouds } = this
    for (const part of [noise, heights, shadows, occlusion, relief, hillShadows, slopes, clouds])
      part?.dispose()
  }

  private get reliefSide(): number {
    return Math.max(this.mapPixels.x, this.mapPixels.y) / 2
  }
}
