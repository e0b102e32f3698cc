import type { WebGLRenderer } from 'three'
import type { Layer } from '@/lib/protocol/layer'
import { errorMessage } from '@/lib/protocol/problem'
import type { HostShowState } from '@/lib/protocol/show-state'
import type { StatusResponse } from '@/lib/protocol/twin'
import { INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { disposeCity, loadCity, loadManifest, type City } from './city/load-city'
import type { Content } from './content'
import type { FileListener, PreloadProgress } from './datasets/preloader'
import { Decals } from './decals'
import { FrameRate } from './frame-rate'
import { FrameWaiters } from './frame-waiters'
import { Curtain } from './overlay/curtain'
import { loadFonts } from './overlay/fonts'
import { overlayContent, type OverlayContent } from './overlay/overlay-content'
import { Presentation } from './presentation'
import type { TwinDisplay } from './twin-host'
import type { ViewOptions } from './views/view-options'
import { WarpLoader } from './warp-loader'

export interface StageStatus {
  /** There from the first frame on. */
  content?: OverlayContent
  /** Why nothing can be drawn. */
  failure?: string
  /** Why the mirror view has no mesh. */
  warpProblem?: string
  preloading?: PreloadProgress
  /** The last frame is drawn, and nothing is loading or moving. */
  settled: boolean
}

/**
 * Everything that the dome page shows. It takes changes at any time, also before the city or the
 * renderer is there, and asks for a frame only when the picture would differ.
 */
export class Stage implements TwinDisplay {
  private readonly warp: WarpLoader
  private readonly decals: Decals
  private readonly curtain = new Curtain()
  private readonly frameRate = new FrameRate()
  private readonly frames = new FrameWaiters()
  private readonly listeners = new Set<() => void>()
  private loading?: Promise<void>
  private following = Promise.resolve()
  private city?: City
  private presentation?: Presentation
  private twin = INITIAL_TWIN
  private showState?: HostShowState
  private showHeardMs = 0
  private status: StageStatus = { settled: false }
  private requestFrame?: () => void
  private frameTimer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly content: Content,
    private options: ViewOptions,
  ) {
    this.warp = new WarpLoader(content, () => this.startOver())
    this.decals = new Decals(content, {
      onLayersLoaded: () => this.invalidate(),
      onPreloadProgress: () => this.report({ preloading: this.decals.preloader.progress }),
    })
  }

  readonly getStatus = (): StageStatus => this.status

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  /** Starts loading the city, unless it is here or on its way. After a failure it tries again. */
  load(): void {
    if (!this.warp.loaded.mesh) this.loadWarp()
    if (this.loading) return
    const loading: Promise<void> = Promise.all([loadCity(this.content), loadFonts()]).then(
      ([city]) => {
        if (this.loading !== loading) return disposeCity(city)
        this.city = city
        void this.decals.preloader.loadAll()
        this.invalidate()
      },
      (error: unknown) => {
        if (this.loading !== loading) return
        this.loading = undefined
        this.report({ failure: errorMessage(error) })
      },
    )
    this.loading = loading
    this.report({ failure: undefined })
  }

  unload(): void {
    clearTimeout(this.frameTimer)
    this.frames.release()
    for (const part of [this.presentation, this.curtain, this.decals]) part?.dispose()
    if (this.city) disposeCity(this.city)
    this.loading = this.city = this.presentation = undefined
  }

  configure(options: ViewOptions): void {
    const before = this.options
    this.options = options
    if (options.view !== before.view || options.mesh !== before.mesh) this.loadWarp()
    if (options.view !== before.view) this.startOver()
    this.invalidate()
  }

  /** If the server has another city than the one on show, loads it and then swaps it in. */
  followCity(): void {
    this.following = this.following
      .then(() => this.swapCity())
      .catch((error: unknown) => this.report({ failure: errorMessage(error) }))
  }

  /** Draws on this renderer from now on. Returns the function that undoes it. */
  attach(renderer: WebGLRenderer, requestFrame: () => void): () => void {
    const restore = (): void => {
      this.presentation?.scene.forgetTextures()
      this.invalidate()
    }
    renderer.domElement.addEventListener('webglcontextrestored', restore)
    this.requestFrame = requestFrame
    restore()
    return () => {
      renderer.domElement.removeEventListener('webglcontextrestored', restore)
      this.requestFrame = undefined
    }
  }

  show(twin: TwinState): void {
    this.twin = twin
    this.presentation?.scene.follow(twin, performance.now())
    this.invalidate()
  }

  async showLayers(layers: readonly Layer[], flush: boolean): Promise<Map<string, string>> {
    if (flush) this.load()
    const loaded = this.decals.layers.load(layers, flush)
    if (this.decals.layers.isLoading) this.report({ settled: false })
    const [errors] = await Promise.all([loaded, this.loading])
    const { failure } = this.status
    if (failure) return new Map(layers.map(({ id }) => [id, `The dome has no city: ${failure}`]))
    if (!this.status.settled) await this.frames.wait()
    return errors
  }

  async recache(path: string, onFile: FileListener): Promise<number> {
    await this.decals.layers.reload()
    return this.decals.preloader.loadUnder(path, onFile)
  }

  describe(): Omit<StatusResponse, 'type'> {
    return {
      rasters: this.decals.cache.status,
      layers: this.decals.layers.ready.map(({ layer }) => layer.id),
      fps: this.frameRate.at(performance.now()),
    }
  }

  showAudience(state: HostShowState): void {
    if (this.showState && state.city !== this.showState.city) this.followCity()
    this.showState = state
    this.showHeardMs = performance.now()
    const isCurtainMoved = this.curtain.set(state.blackout, this.showHeardMs)
    if (isCurtainMoved || this.options.overlay) this.invalidate()
  }

  showReactions(counts: Readonly<Record<string, number>>): void {
    if (!this.options.overlay) return
    this.presentation?.overlay.react(counts, performance.now())
    this.invalidate()
  }

  draw(renderer: WebGLRenderer): void {
    const { city, decals, twin } = this
    const warp = this.options.view === 'mirror' ? this.warp.loaded.mesh : undefined
    if (!city || (this.options.view === 'mirror' && !warp)) return
    const nowMs = performance.now()
    const options = (): ViewOptions => this.options
    this.presentation ??= new Presentation({ city, decals, twin, options, warp }, nowMs)

    decals.markers.paths.follow(twin.markers, nowMs)
    const content = this.currentContent(city)
    const dueMs = this.presentation.draw(renderer, content, nowMs)
    this.curtain.draw(renderer, nowMs)
    const nextMs = this.curtain.isMoving(nowMs) ? nowMs : dueMs
    this.frameRate.count(nowMs)
    if (!decals.compositor.fade.isSlow(nowMs)) this.frames.release()

    this.drawAgainIn(nextMs - nowMs)
    this.report({ content, settled: nextMs === Infinity && !decals.layers.isLoading })
  }

  /** In place, since reloading the page would end full screen. */
  private async swapCity(): Promise<void> {
    this.load()
    this.report({ failure: undefined })
    await this.loading
    const shown = this.city
    // A server that is away is asked again when it returns.
    const served = await loadManifest(this.content).catch(() => shown?.manifest)
    if (!shown || JSON.stringify(served) === JSON.stringify(shown.manifest)) return
    const [city] = await Promise.all([loadCity(this.content), this.decals.layers.reload()])
    if (this.city !== shown) return disposeCity(city)
    this.city = city
    this.startOver()
    disposeCity(shown)
    void this.decals.preloader.loadAll()
  }

  private loadWarp(): void {
    if (this.options.view === 'mirror') this.warp.load(this.options.mesh)
  }

  /** For another view or mesh. The city and the layers stay loaded. */
  private startOver(): void {
    this.presentation?.dispose()
    this.presentation = undefined
    const isMirror = this.options.view === 'mirror'
    this.report({ warpProblem: isMirror ? this.warp.loaded.problem : undefined })
    this.invalidate()
  }

  private currentContent({ manifest }: City): OverlayContent {
    const content = overlayContent(
      manifest.credit,
      this.decals.legend,
      this.showState,
      this.showHeardMs,
    )
    const before = this.status.content
    return before && JSON.stringify(before) === JSON.stringify(content) ? before : content
  }

  private drawAgainIn(delayMs: number): void {
    clearTimeout(this.frameTimer)
    if (delayMs === 0) this.requestFrame?.()
    else if (delayMs < Infinity) this.frameTimer = setTimeout(() => this.invalidate(), delayMs)
  }

  private invalidate(): void {
    this.report({ settled: false })
    this.requestFrame?.()
  }

  private report(change: Partial<StageStatus>): void {
    const fields = Object.keys(change) as (keyof StageStatus)[]
    if (fields.every((field) => change[field] === this.status[field])) return
    this.status = { ...this.status, ...change }
    for (const listener of this.listeners) listener()
  }
}
