import type { WebGLRenderer } from 'three'
import type { GuideState } from '@/lib/protocol/guide'
import type { Layer } from '@/lib/protocol/layer'
import { Listeners } from '@/lib/protocol/listeners'
import type { HostShowState } from '@/lib/protocol/show-state'
import type { StatusResponse, TwinResponse } from '@/lib/protocol/twin'
import { INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { CityLoader, type LoadedCity } from './city/load-city'
import type { Content } from './content'
import type { FileListener, PreloadProgress } from './datasets/raster-cache'
import { Decals } from './decals'
import { BlackoutPass, FramePipeline } from './frame-pipeline'
import { FrameRate, FrameWaiters, type RenderClock } from './frame-timing'
import { guideContent, type GuideContent, type Voice } from './guide/guide-card'
import { hasPicture } from './layers/layer-loader'
import { overlayContent, type OverlayContent } from './overlay/overlay-content'
import { PlanSource, shownScenario } from './plan/plan-source'
import { TrafficSource, type TrafficResponse } from './traffic/traffic'
import type { TwinDisplay } from './twin-host'
import type { ViewOptions } from './views/view-options'
import { WarpLoader } from './warp'

interface RendererStatus {
  /** Set from the first frame on. */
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
export class DomeRenderer implements TwinDisplay {
  /** Problems that come or go long after the request that they belong to was answered. */
  readonly lateResponses = new Listeners<[TwinResponse]>()
  /** Set from the first frame on. */
  pipeline?: FramePipeline
  private readonly cityLoader: CityLoader
  private readonly traffic: TrafficSource
  private readonly plan: PlanSource
  private readonly warp: WarpLoader
  private readonly decals: Decals
  private readonly blackout = new BlackoutPass()
  private readonly frameRate = new FrameRate()
  private readonly frames = new FrameWaiters()
  private readonly listeners = new Listeners()
  private twin = INITIAL_TWIN
  private showState?: HostShowState
  private showHeardMs = 0
  private guide?: { content?: GuideContent; voice: Voice }
  private status: RendererStatus = { settled: false }
  private requestFrame?: () => void
  private frameTimer?: ReturnType<typeof setTimeout>

  constructor(
    content: Content,
    private options: ViewOptions,
    private readonly clock: RenderClock,
    seed: number,
  ) {
    this.warp = new WarpLoader(content, () => this.startOver())
    this.decals = new Decals(content, {
      onChange: () => this.invalidate(),
      onLayerProblem: (id, error) => this.lateResponses.tell({ type: 'LayerResponse', id, error }),
      onPreloadProgress: () => this.report({ preloading: this.decals.preloader.progress }),
    })
    this.traffic = new TrafficSource(content, clock, seed, {
      onChange: () => this.invalidate(),
      onProblem: (response) => this.lateResponses.tell(response),
    })
    this.plan = new PlanSource(content, () => this.invalidate())
    this.cityLoader = new CityLoader(content, {
      prepareSwap: () => this.decals.layers.reload(),
      onFailure: (failure) => this.report({ failure }),
      onCity: () => {
        this.startOver()
        this.traffic.startOver()
        this.plan.startOver(this.cityLoader.city)
        void this.decals.preloader.loadAll()
      },
    })
  }

  readonly getStatus = (): RendererStatus => this.status

  readonly subscribe = this.listeners.add

  /** Something that the next frame should show is still on its way. */
  get isLoading(): boolean {
    return !this.cityLoader.city || this.decals.layers.isLoading || this.plan.isLoading
  }

  /** Starts loading the city, unless it is here or on its way. After a failure it tries again. */
  load(): void {
    if (!this.warp.loaded.mesh) this.loadWarp()
    this.cityLoader.load()
  }

  unload(): void {
    clearTimeout(this.frameTimer)
    this.frames.release()
    for (const part of [this.pipeline, this.blackout, this.decals, this.cityLoader]) part?.dispose()
    this.pipeline = undefined
    this.plan.startOver()
    void this.traffic.show(false)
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
    this.load()
    this.cityLoader.follow()
  }

  /** Draws on this renderer from now on. Returns the function that undoes it. */
  attach(renderer: WebGLRenderer, requestFrame: () => void): () => void {
    const restore = (): void => {
      this.pipeline?.scene.forgetTextures()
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
    this.pipeline?.scene.follow(twin, this.clock())
    const isReplanned = this.plan.follow(twin)
    if (isReplanned) void this.decals.layers.follow(shownScenario(twin))
    this.invalidate()
  }

  async showLayers(layers: readonly Layer[], flush: boolean): Promise<Map<string, string>> {
    if (flush) this.load()
    const loaded = this.decals.layers.load(layers, flush)
    if (this.decals.layers.isLoading) this.report({ settled: false })
    const [errors] = await Promise.all([loaded, this.cityLoader.loading])
    const { failure } = this.status
    if (failure) return new Map(layers.map(({ id }) => [id, `The dome has no city: ${failure}`]))
    if (!this.status.settled) await this.frames.wait()
    return errors
  }

  async problemWith(part: 'plan' | 'flood'): Promise<string> {
    await this.cityLoader.loading
    const { failure } = this.status
    if (failure) return `The dome has no city: ${failure}`
    return part === 'plan' ? this.plan.planProblem() : this.plan.floodProblem()
  }

  showTraffic(active: boolean): Promise<TrafficResponse> {
    return this.traffic.show(active)
  }

  async recache(path: string, onFile: FileListener): Promise<number> {
    await this.decals.layers.reload()
    return this.decals.preloader.loadUnder(path, onFile)
  }

  describe(): Omit<StatusResponse, 'type'> {
    return {
      rasters: this.decals.cache.status,
      layers: this.decals.layers.ready.filter(hasPicture).map(({ layer }) => layer.id),
      fps: this.frameRate.at(this.clock()),
    }
  }

  showAudience(state: HostShowState): void {
    if (this.showState && state.city !== this.showState.city) this.followCity()
    this.showState = state
    this.showHeardMs = this.clock()
    const isBlackoutChanged = this.blackout.set(state.blackout, this.showHeardMs)
    if (isBlackoutChanged || this.options.overlay) this.invalidate()
  }

  showGuide(state: GuideState, voice: Voice): void {
    this.guide = { content: guideContent(state), voice }
    if (this.options.overlay) this.invalidate()
  }

  showReactions(counts: Readonly<Record<string, number>>): void {
    if (!this.options.overlay) return
    this.pipeline?.overlay.react(counts, this.clock())
    this.invalidate()
  }

  draw(renderer: WebGLRenderer): void {
    const { decals, traffic, twin } = this
    const { city } = this.cityLoader
    const warp = this.options.view === 'mirror' ? this.warp.loaded.mesh : undefined
    if (!city || (this.options.view === 'mirror' && !warp)) return
    const nowMs = this.clock()
    const options = (): ViewOptions => this.options
    this.pipeline ??= new FramePipeline({ city, decals, twin, options, warp }, nowMs)

    decals.markers.paths.follow(twin.markers, nowMs)
    this.pipeline.scene.showPlan(this.plan, nowMs)
    this.pipeline.scene.placeVehicles(traffic.posesAt(nowMs))
    this.pipeline.overlay.followVoice(this.guide?.voice)
    const content = this.currentContent(city)
    const dueMs = this.pipeline.draw(renderer, content, nowMs)
    this.blackout.draw(renderer, nowMs)
    const nextMs = this.blackout.isMoving(nowMs) || traffic.isMoving(nowMs) ? nowMs : dueMs
    this.frameRate.count(nowMs)
    if (!decals.compositor.fade.isSlow(nowMs)) this.frames.release()

    this.drawAgainIn(nextMs - nowMs)
    // The page renders its text again only for content that reads differently.
    if (JSON.stringify(content) !== JSON.stringify(this.status.content)) this.report({ content })
    this.report({
      settled: nextMs === Infinity && !decals.layers.isLoading && !this.plan.isLoading,
    })
  }

  private loadWarp(): void {
    if (this.options.view === 'mirror') this.warp.load(this.options.mesh)
  }

  /** For another view or mesh. The city and the layers stay loaded. */
  private startOver(): void {
    this.pipeline?.dispose()
    this.pipeline = undefined
    const isMirror = this.options.view === 'mirror'
    this.report({ warpProblem: isMirror ? this.warp.loaded.problem : undefined })
    this.invalidate()
  }

  private currentContent({ manifest }: LoadedCity): OverlayContent {
    const { traffic, decals, showState, showHeardMs } = this
    const picture = {
      credit: [manifest.credit, traffic.credit].filter(Boolean).join(' · '),
      legend: decals.legend,
      hasSimulatedTraffic: traffic.isSimulated,
      isBeforePlan: this.twin.before,
    }
    return {
      ...overlayContent(picture, showState, showHeardMs),
      guide: this.guide?.content,
    }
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

  private report(change: Partial<RendererStatus>): void {
    const fields = Object.keys(change) as (keyof RendererStatus)[]
    if (fields.every((field) => change[field] === this.status[field])) return
    this.status = { ...this.status, ...change }
    this.listeners.tell()
  }
}
