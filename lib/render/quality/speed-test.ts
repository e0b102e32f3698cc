import { Vector2, Vector4, type WebGLRenderer } from 'three'
import { Listeners } from '@/lib/protocol/listeners'
import { degrees } from '@/lib/protocol/units'
import { CityScene } from '@/lib/render/city-scene'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { Content } from '@/lib/render/content'
import { Decals } from '@/lib/render/decals'
import { domeView } from '@/lib/render/views/dome-view'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { INITIAL_TWIN } from '@/lib/twin/state'
import { graphicsCardOf, type GraphicsCard } from './graphics-card'

/** Of a master. */
export const TESTED_SIZES = [512, 1024, 2048, 3072, 4096]
/** Below this, a larger size would only keep the operator waiting. */
const HOPELESS_FPS = 12
/** At each size, the flight first lets shaders compile and the ground bake, and is then timed. */
const STAGES = [
  { ms: 1600, frames: 3 },
  { ms: 1500, frames: 2 },
] as const

const FLIGHT = {
  ...INITIAL_TWIN,
  camera: { ...INITIAL_TWIN.camera, span: 0.35, pitch: degrees(35), orbit: 8 },
}

export interface SpeedReport {
  card?: GraphicsCard
  /** At full quality, for the first of `TESTED_SIZES`. */
  fps: readonly number[]
  isDone: boolean
}

/** A short flight over the city at each size, which is drawn in the show's place and timed. */
export class SpeedTest {
  report: SpeedReport = { fps: [], isDone: false }
  readonly changes = new Listeners()
  private readonly decals: Decals
  private readonly options: ViewOptions
  private scene?: CityScene
  private stage = { index: 0, startMs: NaN, frames: 0 }
  private readonly listening = new AbortController()

  constructor(content: Content, options: ViewOptions) {
    this.options = { ...options, quality: 'high' }
    this.decals = new Decals(content, {
      onChange() {},
      onLayerProblem() {},
      onPreloadProgress() {},
    })
    // A hidden tab gets no frames, which would be timed as a slow card.
    const startSizeOver = (): void => void (this.stage = { index: 0, startMs: NaN, frames: 0 })
    document.addEventListener('visibilitychange', startSizeOver, { signal: this.listening.signal })
  }

  /** Returns `false`, and draws nothing, once it is over. */
  draw(renderer: WebGLRenderer, city: LoadedCity, nowMs: number): boolean {
    if (this.report.isDone) return false
    if (!this.report.card) this.tell({ card: graphicsCardOf(renderer.getContext()) })
    this.count(nowMs)
    const size = TESTED_SIZES[this.report.fps.length]
    if (!size || (this.report.fps.at(-1) ?? Infinity) < HOPELESS_FPS) {
      this.stop()
      return false
    }

    this.scene ??= new CityScene(
      city,
      this.decals,
      domeView(() => this.options),
      FLIGHT,
      nowMs,
    )
    const whole = renderer.getViewport(new Vector4())
    const side = Math.min(whole.width, whole.height)
    renderer.setViewport((whole.width - side) / 2, (whole.height - side) / 2, side, side)
    this.scene.draw(
      renderer,
      { target: null, pixels: new Vector2(size, size) },
      this.options,
      nowMs,
    )
    renderer.setViewport(whole)
    return true
  }

  stop(): void {
    if (this.report.isDone) return
    this.listening.abort()
    this.scene?.dispose()
    this.decals.dispose()
    this.tell({ isDone: true })
  }

  private count(nowMs: number): void {
    const { stage } = this
    if (Number.isNaN(stage.startMs)) stage.startMs = nowMs
    else stage.frames++
    const { ms, frames } = STAGES[stage.index ? 1 : 0]
    const spanMs = nowMs - stage.startMs
    if (spanMs < ms || stage.frames < frames) return
    if (stage.index === 1) this.tell({ fps: [...this.report.fps, (stage.frames * 1000) / spanMs] })
    this.stage = { index: 1 - stage.index, startMs: nowMs, frames: 0 }
  }

  private tell(news: Partial<SpeedReport>): void {
    this.report = { ...this.report, ...news }
    this.changes.tell()
  }
}
