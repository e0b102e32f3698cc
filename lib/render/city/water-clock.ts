export const DRIFT_SECONDS = 4
/** A longer wait than this was a still scene, and the water takes up where it stopped. */
const LONGEST_STEP_MS = 100

/** Runs while the city is being drawn anyway, so that a still scene need draw nothing. */
export class WaterClock {
  readonly uniforms = { uDrift: { value: 0 } }
  private drawnMs = -Infinity

  advance(nowMs: number): void {
    const seconds = Math.min(nowMs - this.drawnMs, LONGEST_STEP_MS) / 1000
    this.uniforms.uDrift.value = (this.uniforms.uDrift.value + seconds / DRIFT_SECONDS) % 1
    this.drawnMs = nowMs
  }
}
