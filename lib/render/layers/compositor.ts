import { Vector2, Vector4, type WebGLRenderer } from 'three'
import type { NearWindow } from '@/lib/render/city/near-window'
import { MIPMAPPED } from '@/lib/render/fullscreen-quad'
import { ANISOTROPY } from '@/lib/render/image-texture'
import { easeInOut, linear, Tween } from '@/lib/twin/tween'
import { hasPicture, haveSameSources, type ReadyLayer } from './layer-loader'
import { LayerPass } from './layer-pass'
import { rendererOf } from './layer-types'
import type { MarkerPass } from './marker-pass'
import { PackedPaint, WHOLE_MAP } from './packed-paint'
import type { DrawCall, MapRegion } from './paint-target'
import { StackPicture, type StackDraws } from './stack-picture'

const SEEN_ASLANT = { ...MIPMAPPED, anisotropy: ANISOTROPY }
const FLAT = { depthBuffer: false }

/**
 * Flattens layers and markers in map space whenever they change, so a frame costs the same with
 * any number of them. The picture before a change is kept, to fade from. A near window is painted
 * a second time, more finely.
 */
export class Compositor {
  readonly fade = new CrossFade()
  private readonly map = {
    current: new StackPicture(SEEN_ASLANT),
    old: new PackedPaint(SEEN_ASLANT),
  }
  /** Its fade is mixed into `shown`, which spares every shader two more reads. */
  private readonly near = {
    current: new StackPicture(FLAT),
    old: new PackedPaint(FLAT),
    shown: new PackedPaint(SEEN_ASLANT),
  }
  private readonly layerPass = new LayerPass()
  private painted?: readonly ReadyLayer[]
  private paintedMoment = ''
  private paintings = 0
  private nearPainted?: { region: MapRegion; paintings: number; fade: number }

  readonly uniforms = {
    uLit: this.map.current.picture.lit,
    uEmitted: this.map.current.picture.emitted,
    uOldPaint: { value: this.map.old.texture },
    uNearPaint: { value: this.near.shown.texture },
    uNearPlace: { value: new Vector4() },
    uNearStrength: { value: 0 },
    uFade: { value: 1 },
    uPainted: { value: false },
  }

  constructor(private readonly markers: MarkerPass) {}

  /** Differs whenever what shaders read from it does, other than by the camera. */
  get revision(): number[] {
    return [this.paintings, this.uniforms.uFade.value]
  }

  /** The next stack is painted afresh, with no fade. */
  resize(pixels: Vector2, mapMetres: Vector2, nearSide: number): void {
    for (const picture of Object.values(this.map)) picture.resize(pixels)
    for (const picture of Object.values(this.near)) picture.resize(new Vector2(nearSide, nearSide))
    this.layerPass.mapMetres.copy(mapMetres)
    this.markers.mapMetres.copy(mapMetres)
    this.painted = this.nearPainted = undefined
    this.fade.finish()
  }

  update(
    renderer: WebGLRenderer,
    stack: readonly ReadyLayer[],
    nowMs: number,
    window?: NearWindow,
  ): void {
    const { painted, map, near, uniforms } = this
    if (stack !== painted) {
      // What is on show, even halfway through another fade, becomes the picture to fade from. The
      // first time there is none, but the copy still readies its shader before the show needs it.
      map.old.mixIn(renderer, map.current.picture, this.fade.at(nowMs))
      if (this.nearPainted) near.old.mixIn(renderer, near.current.picture, this.fade.at(nowMs))
      if (painted) this.fade.start(nowMs, haveSameSources(stack, painted))
    }

    const frames = stack.map((ready) => {
      const frame = rendererOf(ready.layer).animate?.(ready.layer, ready.source, nowMs)
      return canChange(ready) ? frame : undefined
    })
    const moment = [this.markers.update(nowMs), ...frames].join()
    const draws = this.drawsOf(renderer, stack, nowMs)
    if (stack !== painted || moment !== this.paintedMoment) {
      map.current.paint(renderer, draws, WHOLE_MAP)
      this.paintings++
    }
    this.painted = stack
    this.paintedMoment = moment
    uniforms.uPainted.value = draws.draws.length > 0
    uniforms.uFade.value = this.fade.at(nowMs)

    const isNeeded = window && (uniforms.uPainted.value || uniforms.uFade.value < 1)
    uniforms.uNearStrength.value = isNeeded ? window.strength : 0
    if (isNeeded) this.paintNear(renderer, draws, window)
    else this.nearPainted = undefined
  }

  dispose(): void {
    const { map, near, layerPass } = this
    for (const part of [...Object.values(map), ...Object.values(near), layerPass]) part.dispose()
    this.painted = this.nearPainted = undefined
  }

  private drawsOf(
    renderer: WebGLRenderer,
    stack: readonly ReadyLayer[],
    nowMs: number,
  ): StackDraws {
    const visible = stack.filter((ready) => ready.layer.opacity > 0 && hasPicture(ready))
    const draws = visible.map(
      (layer): DrawCall =>
        (region) =>
          this.layerPass.draw(renderer, layer, region, nowMs),
    )
    if (!this.markers.isEmpty) draws.push((region) => this.markers.draw(renderer, region))
    const lowestMoving = visible.findIndex(canChange)
    return { stack, draws, stillCount: lowestMoving < 0 ? visible.length : lowestMoving }
  }

  private paintNear(renderer: WebGLRenderer, draws: StackDraws, { x, z, sideM }: NearWindow): void {
    const { near, paintings, nearPainted: before } = this
    const { mapMetres } = this.layerPass
    const [u, v] = [x / mapMetres.x + 0.5, z / mapMetres.y + 0.5]
    const [width, height] = [sideM / mapMetres.x, sideM / mapMetres.y]
    const region = new Vector4(u - width / 2, v - height / 2, width, height)
    const fade = this.uniforms.uFade.value
    const hasMoved = !before?.region.equals(region)
    const isRepainted = hasMoved || before?.paintings !== paintings
    this.nearPainted = { region, paintings, fade }
    this.uniforms.uNearPlace.value.set(u, v, 2 / width, 2 / height)
    if (!isRepainted && before?.fade === fade) return

    // The old stack may be gone by now, so a window that moves in a fade takes it from the map's.
    if (hasMoved && fade < 1) near.old.mixIn(renderer, this.map.old, 1, region)
    if (isRepainted) near.current.paint(renderer, draws, region)
    near.shown.mixIn(renderer, near.current.picture)
    if (fade < 1) near.shown.mixIn(renderer, near.old, 1 - fade)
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
