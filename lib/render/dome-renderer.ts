import type { WebGLRenderer } from 'three'
import type { GuideState } from '@/lib/protocol/guide'
import type { Layer } from '@/lib/protocol/layer'
import { Listeners } from '@/lib/protocol/listeners'
import type { MediaRequest, MediaResponse, ShownMedia } from '@/lib/protocol/media-cue'
import type { HostShowState } from '@/lib/protocol/show-state'
import type { StatusResponse, TwinResponse } from '@/lib/protocol/twin'
import { INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { CityLoader, type LoadedCity } from './city/load-city'
import type { Content } from './content'
import type { FileListener } from './datasets/raster-cache'
import { Decals } from './decals'
import { DomeStatus, type RendererStatus } from './dome-status'
import { BlackoutPass, FramePipeline } from './frame-pipeline'
import { FrameRate, FrameWaiters, type RenderClock } from './frame-timing'
import type { Voice } from './guide/guide-card'
import { hasPicture } from './layers/layer-loader'
import { openMedia } from './media/media-file'
import { MediaPlayer } from './media/media-player'
import { OverlaySource } from './overlay-source'
import type { OverlayContent } from './overlay/overlay-content'
import { PlanSource, shownScenario } from './plan/plan-source'
import { preferFirstVertex } from './quality/graphics-card'
import type { SpeedTest } from './quality/speed-test'
import type { FilmSpeakers } from './sound/film-speakers'
import { TrafficSource, type TrafficResponse } from './traffic/traffic'
import type { TwinDisplay } from './twin-host'
import type { ViewOptions } from './views/view-options'
import { WarpLoader } from './warp'

/** Until there is a canvas to ask. three.js scales down what then proves too large. */
const USUAL_LARGEST_TEXTURE = 8192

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
  private readonly media: MediaPlayer
  private readonly signs = new OverlaySource()
  private readonly blackout = new BlackoutPass()
  private readonly frameRate = new FrameRate()
  private readonly frames = new FrameWaiters()
  private readonly status = new DomeStatus()
  private test?: SpeedTest
  private twin = INITIAL_TWIN
  private largestSide = USUAL_LARGEST_TEXTURE

  constructor(
    content: Content,
    private options: ViewOptions,
    readonly clock: RenderClock,
    seed: number,
    speakers?: FilmSpeakers,
  ) {
    const { invalidate } = this.status
    this.warp = new WarpLoader(content, () => this.startOver())
    this.decals = new Decals(content, {
      onChange: invalidate,
      onLayerProblem: (id, error) => this.lateResponses.tell({ type: 'LayerResponse', id, error }),
      onPreloadProgress: () => this.status.report({ preloading: this.decals.preloader.progress }),
    })
    this.traffic = new TrafficSource(content, clock, seed, {
      onChange: invalidate,
      onProblem: (response) => this.lateResponses.tell(response),
    })
    this.plan = new PlanSource(content, invalidate)
    this.media = new MediaPlayer({
      find: (name) => content.media(name),
      open: (info) =>
        openMedia(info, { largestSide: this.largestSide, speakers, onChange: invalidate }),
      clock,
      onChange: invalidate,
      onNews: (response) => this.lateResponses.tell(response),
    })
    this.cityLoader = new CityLoader(content, {
      prepareSwap: () => this.decals.layers.reload(),
      onFailure: (failure) => this.status.report({ failure }),
      onCity: () => {
        this.startOver()
        this.traffic.startOver()
        this.plan.startOver(this.cityLoader.city)
        void this.decals.preloader.loadAll()
      },
    })
  }

  readonly getStatus = (): RendererStatus => this.status.current

  readonly subscribe = this.status.listeners.add

  /** Something that the next frame should show is still on its way. */
  get isLoading(): boolean {
    const parts = [this.decals.layers, this.plan, this.media]
    return !this.cityLoader.city || parts.some((part) => part.isLoading)
  }

  /** Starts loading the city, unless it is here or on its way. After a failure it tries again. */
  load(): void {
    if (!this.warp.loaded.mesh) this.loadWarp()
    this.cityLoader.load()
  }

  unload(): void {
    this.status.drawAgainIn(Infinity)
    this.frames.release()
    this.test?.stop()
    const { pipeline, blackout, decals, media, cityLoader } = this
    for (const part of [pipeline, blackout, decals, media, cityLoader]) part?.dispose()
    this.pipeline = undefined
    this.plan.startOver()
    void this.traffic.show(false)
  }

  configure(options: ViewOptions): void {
    const before = this.options
    this.options = options
    if (options.view !== before.view || options.mesh !== before.mesh) this.loadWarp()
    if (options.view !== before.view) this.startOver()
    this.status.invalidate()
  }

  /** If the server has another city than the one on show, loads it and then swaps it in. */
  followCity(): void {
    this.load()
    this.cityLoader.follow()
  }

  /** Draws on this renderer from now on. Returns the function that undoes it. */
  attach(renderer: WebGLRenderer, requestFrame: () => void): () => void {
    const restore = (): void => {
      preferFirstVertex(renderer.getContext())
      this.test?.stop()
      this.pipeline?.scene.forgetTextures()
      this.status.invalidate()
    }
    renderer.domElement.addEventListener('webglcontextrestored', restore)
    this.status.requestFrame = requestFrame
    this.largestSide = renderer.capabilities.maxTextureSize
    restore()
    return () => {
      renderer.domElement.removeEventListener('webglcontextrestored', restore)
      this.status.requestFrame = undefined
    }
  }

  show(twin: TwinState): void {
    this.twin = twin
    this.pipeline?.scene.follow(twin, this.clock())
    const isReplanned = this.plan.follow(twin)
    if (isReplanned) void this.decals.layers.follow(shownScenario(twin))
    this.status.invalidate()
  }

  async showLayers(layers: readonly Layer[], flush: boolean): Promise<Map<string, string>> {
    if (flush) this.load()
    const loaded = this.decals.layers.load(layers, flush)
    if (this.decals.layers.isLoading) this.status.report({ settled: false })
    const [errors] = await Promise.all([loaded, this.cityLoader.loading])
    const { failure } = this.status.current
    if (failure) return new Map(layers.map(({ id }) => [id, `The dome has no city: ${failure}`]))
    if (!this.status.current.settled) await this.frames.wait()
    return errors
  }

  async problemWith(part: 'plan' | 'flood'): Promise<string> {
    await this.cityLoader.loading
    const { failure } = this.status.current
    if (failure) return `The dome has no city: ${failure}`
    return part === 'plan' ? this.plan.planProblem() : this.plan.floodProblem()
  }

  showMedia(media: ShownMedia | undefined, request?: MediaRequest): Promise<MediaResponse> {
    return this.media.show(media, request)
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
    const nowMs = this.clock()
    if (this.signs.show && state.city !== this.signs.show.city) this.followCity()
    this.signs.followShow(state, nowMs)
    const isBlackoutChanged = this.blackout.set(state.blackout, nowMs)
    if (isBlackoutChanged || this.options.overlay) this.status.invalidate()
  }

  showGuide(state: GuideState, voice: Voice): void {
    this.signs.followGuide(state, voice)
    if (this.options.overlay) this.status.invalidate()
  }

  showCaption(caption: string): void {
    this.signs.caption = caption
    if (this.options.overlay) this.status.invalidate()
  }

  showReactions(counts: Readonly<Record<string, number>>): void {
    if (!this.options.overlay) return
    this.pipeline?.overlay.react(counts, this.clock())
    this.status.invalidate()
  }

  /** It is drawn in the show's place until it is over. */
  runTest(test: SpeedTest): SpeedTest {
    this.test = test
    this.status.invalidate()
    return test
  }

  draw(renderer: WebGLRenderer): void {
    const { decals, traffic, media, twin, status } = this
    const { city } = this.cityLoader
    const warp = this.options.view === 'mirror' ? this.warp.loaded.mesh : undefined
    if (!city || (this.options.view === 'mirror' && !warp)) return
    const nowMs = this.clock()
    if (this.test?.draw(renderer, city, nowMs)) {
      this.frames.release()
      return status.drawAgainIn(0)
    }
    const options = (): ViewOptions => this.options
    this.pipeline ??= new FramePipeline({ city, decals, twin, options, warp }, nowMs)

    decals.markers.paths.follow(twin.markers, nowMs)
    this.pipeline.scene.showPlan(this.plan, nowMs)
    this.pipeline.scene.placeVehicles(traffic.posesAt(nowMs))
    this.pipeline.overlay.followVoice(this.signs.voice)
    const layers = media.layersAt(nowMs)
    const content = this.currentContent(city, nowMs)
    const dueMs = this.pipeline.draw(renderer, content, layers, nowMs)
    this.blackout.draw(renderer, nowMs)
    const movers = [this.blackout, media, ...(this.pipeline.showsCity ? [traffic] : [])]
    const nextMs = movers.some((mover) => mover.isMoving(nowMs)) ? nowMs : dueMs
    this.frameRate.count(nowMs)
    if (!decals.compositor.fade.isSlow(nowMs)) this.frames.release()

    status.drawAgainIn(nextMs - nowMs)
    const isCitySeen = this.pipeline.showsCity && !this.signs.show?.blackout
    if (isCitySeen && this.pipeline.scene.hasAmbientMotion) status.requestFrame?.()
    else if (nextMs > nowMs || !this.pipeline.showsCity) this.pipeline.scene.rest()
    status.reportContent(content)
    status.report({ settled: nextMs === Infinity && !this.isLoading })
  }

  private loadWarp(): void {
    if (this.options.view === 'mirror') this.warp.load(this.options.mesh)
  }

  /** For another view or mesh. The city and the layers stay loaded. */
  private startOver(): void {
    this.test?.stop()
    this.pipeline?.dispose()
    this.pipeline = undefined
    const isMirror = this.options.view === 'mirror'
    this.status.report({ warpProblem: isMirror ? this.warp.loaded.problem : undefined })
    this.status.invalidate()
  }

  private currentContent({ manifest }: LoadedCity, nowMs: number): OverlayContent {
    const { traffic, decals } = this
    const picture = {
      credit: [manifest.credit, traffic.credit].filter(Boolean).join(' · '),
      legend: decals.legend,
      hasSimulatedTraffic: traffic.isSimulated,
      isBeforePlan: this.twin.before,
    }
    return this.signs.content(picture, this.media.aboutAt(nowMs))
  }
}
