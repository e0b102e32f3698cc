type TweenValues<Key extends string> = Readonly<Record<Key, number>>

export const linear = (progress: number): number => progress

/** Starts and ends with no speed and no jolt, which a dome's audience would feel. */
export function easeInOut(progress: number): number {
  return progress ** 3 * (progress * (progress * 6 - 15) + 10)
}

/** Answers at once and lands softly, for what follows a hand or a vote. */
export function easeOut(progress: number): number {
  return 1 - (1 - progress) ** 3
}

/** The value equal to `target`, give or take whole periods, that lies nearest to `from`. */
export function nearestTurn(from: number, target: number, period: number): number {
  return target + Math.round((from - target) / period) * period
}

/** Named numbers that move by the clock, so that a slow machine only draws fewer frames. */
export class Tween<Key extends string> {
  private from: TweenValues<Key>
  private startMs = -Infinity
  private durationMs = 0
  private ease = easeInOut

  constructor(private to: TweenValues<Key>) {
    this.from = to
  }

  /** Sets off from wherever it is now. */
  moveTo(to: TweenValues<Key>, nowMs: number, durationMs: number, ease = easeInOut): void {
    this.from = this.at(nowMs)
    this.to = to
    this.startMs = nowMs
    this.durationMs = durationMs
    this.ease = ease
  }

  at(nowMs: number): TweenValues<Key> {
    if (!this.isMoving(nowMs)) return this.to
    const share = this.ease(Math.max(0, nowMs - this.startMs) / this.durationMs)
    const values: Record<Key, number> = { ...this.to }
    for (const key in values) values[key] = this.from[key] + (this.to[key] - this.from[key]) * share
    return values
  }

  msLeft(nowMs: number): number {
    return Math.max(0, this.startMs + this.durationMs - nowMs)
  }

  isMoving(nowMs: number): boolean {
    return this.durationMs > 0 && nowMs < this.startMs + this.durationMs
  }
}

export type NamedValues = Readonly<Record<string, number>>

const GLIDE_MS = 550

/** Numbers that chase their targets. A new number starts where it is wanted. */
export class AnimatedValues {
  private tween = new Tween<string>({})
  private targets = ''

  /** Returns where they are now. `starts` has other starting points for new ones. */
  towards(targets: NamedValues, nowMs: number, starts: NamedValues = {}): NamedValues {
    const wanted = JSON.stringify(targets)
    if (wanted !== this.targets) {
      const durationMs = this.targets === '' ? 0 : GLIDE_MS
      this.tween = new Tween({ ...targets, ...starts, ...this.tween.at(nowMs) })
      this.tween.moveTo(targets, nowMs, durationMs, easeOut)
      this.targets = wanted
    }
    return this.tween.at(nowMs)
  }

  isMoving(nowMs: number): boolean {
    return this.tween.isMoving(nowMs)
  }
}
