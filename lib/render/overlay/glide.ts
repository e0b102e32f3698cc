import { easeOut, Tween } from '@/lib/twin/tween'

export type Values = Readonly<Record<string, number>>

const GLIDE_MS = 550

/** Numbers that chase their targets. One that is new starts where it is wanted. */
export class Glide {
  private tween = new Tween<string>({})
  private targets = ''

  /** Returns where they are now. `starts` has other starting points for new ones. */
  towards(targets: Values, nowMs: number, starts: Values = {}): Values {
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
