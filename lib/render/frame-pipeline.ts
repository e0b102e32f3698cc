import { Vector2, type WebGLRenderer } from 'three'
import type { WarpMesh } from '@/lib/protocol/warp-mesh'
import type { TwinState } from '@/lib/twin/state'
import { Tween } from '@/lib/twin/tween'
import { CityScene, type DrawSurface } from './city-scene'
import type { LoadedCity } from './city/load-city'
import type { Decals } from './decals'
import { disposeQuad, drawQuad, fullscreenQuad } from './fullscreen-quad'
import { hidesCity, type MediaLayer } from './media/media-layer'
import { MediaPass } from './media/media-pass'
import { CityOutlook } from './overlay/city-outlook'
import { OverlayPass } from './overlay/overlay'
import type { OverlayContent } from './overlay/overlay-content'
import { GridPass } from './views/alignment-grid'
import { domeView } from './views/dome-view'
import { panoramaView } from './views/panorama-view'
import { flatView, tableView } from './views/straight-views'
import type { CityView } from './views/view'
import { LARGEST_MASTER, type ViewOptions } from './views/view-options'
import { WarpPass } from './warp'

interface PipelineInputs {
  city: LoadedCity
  decals: Decals
  twin: TwinState
  options: () => ViewOptions
  warp?: WarpMesh
}

/** A whole frame in one view: the city, the media and signs over it, and the way to the canvas. */
export class FramePipeline {
  readonly scene: CityScene
  readonly overlay: OverlayPass
  readonly view: CityView
  /** In the last frame. It is not drawn while media covers all of it. */
  showsCity = true
  private readonly media = new MediaPass()
  private readonly output: OutputPass
  private readonly options: () => ViewOptions

  constructor({ city, decals, twin, options, warp }: PipelineInputs, nowMs: number) {
    this.options = options
    this.view = createView(options)
    this.scene = new CityScene(city, decals, this.view, twin, nowMs)
    const outlook = new CityOutlook({
      view: this.view,
      rig: this.scene.rig,
      map: city.manifest,
      twin: () => this.scene.state,
    })
    this.overlay = new OverlayPass(this.view.layout, outlook, this.view.lens.isRound)
    this.output = new OutputPass(warp)
  }

  /** Returns when the next frame is due: now, at some later time, or never. */
  draw(
    renderer: WebGLRenderer,
    content: OverlayContent,
    media: readonly MediaLayer[],
    nowMs: number,
  ): number {
    const options = this.options()
    const surface = this.output.surface(renderer, options)
    const { pixels } = surface
    this.showsCity = !hidesCity(media)
    renderer.autoClear = false
    if (this.showsCity) this.scene.draw(renderer, surface, options, nowMs)
    else renderer.setRenderTarget(surface.target)
    const safeArea = this.view.layout.safeArea?.(pixels)
    if (options.overlay) this.overlay.show(content, nowMs)
    const slideAside = options.overlay ? this.overlay.slideAsideAt(nowMs) : 0
    this.media.draw(renderer, media, { ...options, pixels, safeArea, slideAside })
    if (options.overlay) this.overlay.draw(renderer, pixels, nowMs)
    this.output.finish(renderer, this.view, surface, options)
    const isMoving = this.showsCity && (options.water || this.scene.isMoving(nowMs))
    return isMoving ? nowMs : options.overlay ? this.overlay.nextChangeMs(nowMs) : Infinity
  }

  dispose(): void {
    for (const part of [this.scene, this.media, this.overlay, this.output]) part.dispose()
  }
}

/** A view follows later changes to all options but the view itself. */
function createView(options: () => ViewOptions): CityView {
  switch (options().view) {
    case 'flat':
      return flatView()
    case 'dome':
    case 'mirror':
      return domeView(options)
    case 'table':
      return tableView()
    case 'panorama':
      return panoramaView()
  }
}

const BLACK_CORNERS = /* glsl */ `
  varying vec2 vUv;
  void main() {
    float radius = length(vUv * 2.0 - 1.0);
    gl_FragColor = vec4(0.0, 0.0, 0.0, smoothstep(1.0 - 3.0 * dFdx(vUv.x), 1.0, radius));
  }
`

/** The last steps from a picture to the canvas: the grid, a master's black corners, and the warp. */
class OutputPass {
  private readonly grid = new GridPass()
  private readonly corners = fullscreenQuad({ fragmentShader: BLACK_CORNERS, transparent: true })
  private readonly warp?: WarpPass

  constructor(mesh: WarpMesh | undefined) {
    this.warp = mesh && new WarpPass(mesh)
  }

  surface(renderer: WebGLRenderer, { size }: ViewOptions): DrawSurface {
    const canvas = renderer.getDrawingBufferSize(new Vector2())
    if (!this.warp) return { target: null, pixels: canvas }
    const side = size ?? Math.min(Math.max(canvas.x, canvas.y), LARGEST_MASTER)
    this.warp.master.setSize(side, side)
    return { target: this.warp.master, pixels: new Vector2(side, side) }
  }

  finish(
    renderer: WebGLRenderer,
    view: CityView,
    { pixels }: DrawSurface,
    { grid }: ViewOptions,
  ): void {
    if (grid) this.grid.draw(renderer, view.grid(pixels), pixels)
    if (view.lens.isRound) drawQuad(renderer, this.corners)
    this.warp?.draw(renderer, renderer.getDrawingBufferSize(new Vector2()))
  }

  dispose(): void {
    this.grid.dispose()
    disposeQuad(this.corners)
    this.warp?.dispose()
  }
}

const BLACKOUT_FADE_MS = 1200

const BLACKOUT_FRAGMENT = /* glsl */ `
  uniform float uOpacity;
  void main() {
    gl_FragColor = vec4(0.0, 0.0, 0.0, uOpacity);
  }
`

/** The blackout is drawn last, over the whole picture. */
export class BlackoutPass {
  private readonly uniforms = { uOpacity: { value: 0 } }
  private readonly mesh = fullscreenQuad({
    uniforms: this.uniforms,
    fragmentShader: BLACKOUT_FRAGMENT,
    transparent: true,
  })
  private readonly fade = new Tween({ opacity: 0 })
  private isOn?: boolean

  /** Returns whether that is a change. A page that opens in a blackout starts black. */
  set(isOn: boolean, nowMs: number): boolean {
    if (isOn === this.isOn) return false
    this.fade.moveTo(
      { opacity: Number(isOn) },
      nowMs,
      this.isOn === undefined ? 0 : BLACKOUT_FADE_MS,
    )
    this.isOn = isOn
    return true
  }

  draw(renderer: WebGLRenderer, nowMs: number): void {
    this.uniforms.uOpacity.value = this.fade.at(nowMs).opacity
    if (this.uniforms.uOpacity.value > 0) drawQuad(renderer, this.mesh)
  }

  isMoving(nowMs: number): boolean {
    return this.fade.isMoving(nowMs)
  }

  dispose(): void {
    disposeQuad(this.mesh)
  }
}
