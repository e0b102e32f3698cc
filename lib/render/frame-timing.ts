/**
 * Milliseconds that never run backwards. The page hands the renderer one, which is read once for
 * each frame or message, and everything that moves is worked out from that `nowMs`.
 */
export type RenderClock = () => number

const WINDOW_MS = 2000

/** How many frames a second have been drawn lately. A still scene draws none. */
export class FrameRate {
  private frames: number[] = []

  count(nowMs: number): void {
    this.frames = [...this.recent(nowMs), nowMs]
  }

  at(nowMs: number): number {
    return (this.recent(nowMs).length * 1000) / WINDOW_MS
  }

  private recent(nowMs: number): number[] {
    return this.frames.filter((drawnMs) => drawnMs > nowMs - WINDOW_MS)
  }
}

/** Longer than any fade. It only matters where frames stop while the page counts as visible. */
const TIMEOUT_MS = 10_000

/** Promises that wait for a frame, but not in a background tab, which is given none. */
export class FrameWaiters {
  private readonly waiting = new Set<() => void>()

  wait(): Promise<void> {
    if (document.hidden) return Promise.resolve()
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer)
        document.removeEventListener('visibilitychange', finish)
        this.waiting.delete(finish)
        resolve()
      }
      const timer = setTimeout(finish, TIMEOUT_MS)
      document.addEventListener('visibilitychange', finish)
      this.waiting.add(finish)
    })
  }

  release(): void {
    for (const finish of this.waiting) finish()
  }
}
