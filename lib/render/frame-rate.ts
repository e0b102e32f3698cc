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
