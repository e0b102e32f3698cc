import { quantile } from '@/lib/geometry/numbers'

/** Rounds that ready shaders and caches, and do not count. */
export const WARM_UP = 1

/** Something whose frames are timed. */
export interface Contender {
  /** Whatever comes before a round's frame, and is not timed. */
  prepare?(round: number): void
  /** Rounds count from 0, the warm-up included. */
  draw(round: number): void
  /** Returns once the frame's pixels can be read. */
  finish(): void
  dispose?(): void
}

export interface FrameTime {
  frameMs: number
  /** The part of it that is the page's own script. */
  scriptMs: number
}

export function finish(gl: WebGLRenderingContext | WebGL2RenderingContext): void {
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
}

/** The medians of each, which are then disposed of. They take turns in every round. */
export function race(contenders: readonly Contender[], rounds: number): FrameTime[] {
  const times = contenders.map((): FrameTime[] => [])
  for (let round = 0; round < WARM_UP + rounds; round++) {
    for (const [at, contender] of contenders.entries()) {
      contender.prepare?.(round)
      contender.finish()
      const startMs = performance.now()
      contender.draw(round)
      const scriptMs = performance.now() - startMs
      contender.finish()
      if (round >= WARM_UP) times[at]?.push({ frameMs: performance.now() - startMs, scriptMs })
    }
  }
  for (const contender of contenders) contender.dispose?.()
  const median = (list: FrameTime[], key: keyof FrameTime): number =>
    quantile(
      list.map((time) => time[key]),
      0.5,
    )
  return times.map((list) => ({
    frameMs: median(list, 'frameMs'),
    scriptMs: median(list, 'scriptMs'),
  }))
}
