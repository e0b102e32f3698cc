import type { Vector2, WebGLRenderer } from 'three'
import { MIPMAPPED } from '@/lib/render/fullscreen-quad'
import { ANISOTROPY } from '@/lib/render/image-texture'
import { easeInOut, linear, Tween } from '@/lib/twin/tween'
import { hasPicture, haveSameSources, type ReadyLayer } from './layer-loader'
import { LayerPass } from './layer-pass'
import { rendererOf } from './layer-types'
import type { MarkerPass } from './marker-pass'
import { PaintTarget, type DrawCall } from './paint-target'

const SEEN_ASLANT = { ...MIPMAPPED, anisotropy: ANISOTROPY }

/**
 * Flattens layers and markers in map space whenever they change, so a frame costs the same with
 * any number of them. The picture before a change is kept, to fade from.
 */
export class Compositor {
  readonly fade = new CrossFade()
  private readonly current = new PaintTarget(SEEN_ASLANT)
  private readonly old = new PaintTarget(SEEN_ASLANT)
  /** The still layers at the bottom, while something above them moves. */
  private readonly backdrop = new PaintTarget({ depthBuffer: false })
  private readonly layerPass = new LayerPass()
  private painted?: readonly ReadyLayer[]
  private backdropFor?: { stack: readonly ReadyLayer[]; stillCount: number }
  private paintedMoment = ''
  private paintings = 0

  readonly uniforms = {
    uLit: this.current.lit,
    uEmitted: this.current.emitted,
    uOldLit: this.old.lit,
    uOldEmitted: this.old.emitted,
    uFade: { value: 1 },
    uPainted: { value: false },
  }

  constructor(private readonly markers: MarkerPass) {}

  /** Differs whenever what shaders read from it does. */
  get revision(): number[] {
    return [this.paintings, this.uniforms.uFade.value]
  }

  /** The next stack is painted afresh, with no fade. */
  resize(pixels: Vector2, mapMetres: Vector2): void {
    for (const { target } of [this.current, this.old, this.backdrop]) {
      target.setSize(pixels.x, pixels.y)
    }
    this.layerPass.mapMetres.copy(mapMetres)
    this.markers.mapMetres.copy(mapMetres)
    this.painted = this.backdropFor = undefined
    this.fade.finish()
  }

  update(renderer: WebGLRenderer, stack: readonly ReadyLayer[], nowMs: number): void {
    const { painted } = this
    if (stack !== painted) {
      // What is on show, even halfway through another fade, becomes the picture to fade from. The
      // first time there is none, but the copy still readies its shader before the show needs it.
      renderer.setRenderTarget(this.old.target)
      this.current.copyOut(renderer, this.fade.at(nowMs))
      if (painted) this.fade.start(nowMs, haveSameSources(stack, painted))
    }

    const frames = stack.map((ready) => {
      const frame = rendererOf(ready.layer).animate?.(ready.layer, ready.source, nowMs)
      return canChange(ready) ? frame : undefined
    })
    const moment = [this.markers.update(nowMs), ...frames].join()
    if (stack !== painted || moment !== this.paintedMoment) this.paint(renderer, stack, nowMs)
    this.paintedMoment = moment
    this.uniforms.uFade.value = this.fade.at(nowMs)
  }

  dispose(): void {
    for (const part of [this.current, this.old, this.backdrop, this.layerPass]) part.dispose()
    this.painted = this.backdropFor = undefined
  }

  private paint(renderer: WebGLRenderer, stack: readonly ReadyLayer[], nowMs: number): void {
    const visible = stack.filter((ready) => ready.layer.opacity > 0 && hasPicture(ready))
    const draws = visible.map(
      (layer): DrawCall =>
        () =>
          this.layerPass.draw(renderer, layer, nowMs),
    )
    if (!this.markers.isEmpty) draws.push(() => this.markers.draw(renderer))

    const lowestMoving = visible.findIndex(canChange)
    const stillCount = lowestMoving < 0 ? visible.length : lowestMoving
    if (stillCount > 1 && stillCount < draws.length) {
      const still = draws.splice(0, stillCount, () => this.backdrop.copyOut(renderer))
      const isKept = this.backdropFor?.stack === stack && this.backdropFor.stillCount === stillCount
      if (!isKept) this.backdrop.paint(renderer, still)
      this.backdropFor = { stack, stillCount }
    }

    this.current.paint(renderer, draws)
    this.uniforms.uPainted.value = draws.length > 0
    this.painted = stack
    this.paintings++
  }
}

function canChange(ready: ReadyLayer): boolean {
  return ready.source.stream ? ready.layer.opacity > 0 : isAnimated(ready)
}

export function isAnimated({ layer }: ReadyLayer): boolean {
  return layer.opacity > 0 && (rendererOf(layer).isAnimated?.(layer) ?? false)
}

const FADE_MS = 1000

/** How far the picture has come from the old stack to the new. */
export class CrossFade {
  private readonly tween = new Tween({ share: 1 })
  private changedMs = -Infinity
  private slowUntilMs = -Infinity
  private sceneUntilMs = -Infinity

  /**
   * An adjustment takes as long as the wait since the last change. So a stream of them, from a drag
   * or a live vote, plays smoothly and is never more than one step behind.
   */
  start(nowMs: number, isAdjustment: boolean): void {
    if (!isAdjustment) this.sceneUntilMs = nowMs + FADE_MS
    const gapMs = Math.min(nowMs - this.changedMs, FADE_MS)
    const durationMs = Math.max(gapMs, this.sceneUntilMs - nowMs)
    const isSlow = durationMs >= FADE_MS || !isAdjustment
    this.tween.moveTo({ share: 0 }, nowMs, 0)
    this.tween.moveTo({ share: 1 }, nowMs, durationMs, isSlow ? easeInOut : linear)
    this.slowUntilMs = isSlow ? nowMs + durationMs : this.sceneUntilMs
    this.changedMs = nowMs
  }

  finish(): void {
    this.tween.moveTo({ share: 1 }, 0, 0)
    this.slowUntilMs = this.sceneUntilMs = -Infinity
  }

  at(nowMs: number): number {
    return this.tween.at(nowMs).share
  }

  isMoving(nowMs: number): boolean {
    return this.tween.isMoving(nowMs)
  }

  /** Whether replies should wait for the fade. Not in a stream of changes, which may never end. */
  isSlow(nowMs: number): boolean {
    return nowMs < this.slowUntilMs
  }
}
