import { easeInOut, linear, Tween } from '@/lib/twin/tween'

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

  /** Whether replies should wait. In a stream they do not, since it may never end. */
  isSlow(nowMs: number): boolean {
    return nowMs < this.slowUntilMs
  }
}
