import { Listeners } from '@/lib/protocol/listeners'
import type { PreloadProgress } from './datasets/raster-cache'
import type { OverlayContent } from './overlay/overlay-content'

export interface RendererStatus {
  /** Set from the first frame on. */
  content?: OverlayContent
  /** Why nothing can be drawn. */
  failure?: string
  /** Why the mirror view has no mesh. */
  warpProblem?: string
  preloading?: PreloadProgress
  /** The last frame is drawn, and nothing is loading or changing. People and rain may still move. */
  settled: boolean
}

/** What the renderer tells its page: how it is doing, and when it wants a frame. */
export class DomeStatus {
  current: RendererStatus = { settled: false }
  readonly listeners = new Listeners()
  /** Set while there is a canvas. */
  requestFrame?: () => void
  private frameTimer?: ReturnType<typeof setTimeout>

  report(change: Partial<RendererStatus>): void {
    const fields = Object.keys(change) as (keyof RendererStatus)[]
    if (fields.every((field) => change[field] === this.current[field])) return
    this.current = { ...this.current, ...change }
    this.listeners.tell()
  }

  /** The page renders its text again only for content that reads differently. */
  reportContent(content: OverlayContent): void {
    if (JSON.stringify(content) !== JSON.stringify(this.current.content)) this.report({ content })
  }

  /** The picture would differ now. */
  readonly invalidate = (): void => {
    this.report({ settled: false })
    this.requestFrame?.()
  }

  /** In place of any frame that was asked for in this way before. */
  drawAgainIn(delayMs: number): void {
    clearTimeout(this.frameTimer)
    if (delayMs === 0) this.requestFrame?.()
    else if (delayMs < Infinity) this.frameTimer = setTimeout(this.invalidate, delayMs)
  }
}
