import { linear, nearestTurn, Tween } from '@/lib/twin/tween'

export const DRIFT_SECONDS = 4
const CYCLE_MS = DRIFT_SECONDS * 1000

/** Frames that are closer than this, such as a stream's, leave the water no rest. */
const SHORTEST_REST_MS = 500

/**
 * The ripples' phase, which is the clock's. A still scene draws nothing, so its water falls behind.
 * It then catches up within one cycle, because a jump would be seen.
 */
export class WaterClock {
  readonly uniforms = { uDrift: { value: 0 } }
  private readonly lag = new Tween({ ms: 0 })
  private restsSinceMs = Infinity

  /** `keepsMoving` says that another frame follows at once. */
  set(nowMs: number, keepsMoving: boolean): void {
    const { lag, restsSinceMs } = this
    if (nowMs - restsSinceMs > SHORTEST_REST_MS) {
      const behindMs = nowMs - restsSinceMs + lag.at(restsSinceMs).ms
      lag.moveTo({ ms: nearestTurn(0, behindMs, CYCLE_MS) }, nowMs, 0)
      lag.moveTo({ ms: 0 }, nowMs, CYCLE_MS, linear)
    }
    this.uniforms.uDrift.value = ((nowMs - lag.at(nowMs).ms + CYCLE_MS) % CYCLE_MS) / CYCLE_MS
    this.restsSinceMs = keepsMoving ? Infinity : nowMs
  }
}
