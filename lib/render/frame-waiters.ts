/** Longer than any fade. It only matters where frames stop while the page counts as visible. */
const PATIENCE_MS = 10_000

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
      const timer = setTimeout(finish, PATIENCE_MS)
      document.addEventListener('visibilitychange', finish)
      this.waiting.add(finish)
    })
  }

  release(): void {
    for (const finish of this.waiting) finish()
  }
}
