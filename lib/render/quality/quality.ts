import type { ViewOptions } from '@/lib/render/views/view-options'

/** How the city is drawn. Text always gets all the pixels. */
export interface Sampling {
  /** The city's pixels for each of the picture's, along one side. Its levels of detail follow them. */
  resolution: number
  /** For anti-aliasing. */
  samples: number
}

interface Quality extends Sampling {
  /** The most pixels a side for shadows and layers. */
  detail: number
}

const HIGH = { resolution: 1, samples: 4, detail: 4096 }

export const QUALITIES: Record<ViewOptions['quality'], Quality> = {
  /** In a still picture. */
  auto: HIGH,
  low: { resolution: 0.6, samples: 0, detail: 1024 },
  medium: { resolution: 0.8, samples: 4, detail: 2048 },
  high: HIGH,
}

/** Each has about 70% of the pixels of the one before. Anti-aliasing goes last, since edges then crawl. */
const STEPS: readonly Sampling[] = [
  ...[1, 0.85, 0.72, 0.6, 0.5].map((resolution) => ({ resolution, samples: 4 })),
  ...[0.5, 0.4].map((resolution) => ({ resolution, samples: 0 })),
]

/** A frame is late when it takes this many of the display's. */
const LATE = 1.4
/** Frames are judged together over at least this long, so that one hitch changes nothing. */
const WINDOW = { ms: 600, frames: 4 }
/** More late frames than this share are seen as stutter. */
const STUTTER = 0.2
/** How long the rate must hold before a better step is tried. Each failed try doubles it. */
const PATIENCE_MS = { least: 5000, most: 160_000 }

/** Chooses the best sampling at which moving pictures keep a frame rate. */
export class AutoQuality {
  private step = 0
  private intervals: number[] = []
  private lastMs?: number
  private heldMs = 0
  private patienceMs = PATIENCE_MS.least
  /** The last change was a step up, which has yet to prove itself. */
  private isTrying = false

  /** Call for each frame of a moving picture. */
  sampling(nowMs: number, fps: number): Sampling {
    if (this.lastMs !== undefined) this.intervals.push(nowMs - this.lastMs)
    this.lastMs = nowMs
    const spanMs = this.intervals.reduce((sum, interval) => sum + interval, 0)
    if (spanMs >= WINDOW.ms && this.intervals.length >= WINDOW.frames)
      this.judge(spanMs, 1000 / fps)
    return STEPS[this.step] ?? HIGH
  }

  /** Call for a still picture, after which no frame may come for long. */
  rest(): void {
    this.lastMs = undefined
  }

  private judge(spanMs: number, frameMs: number): void {
    const intervals = this.intervals.splice(0).sort((a, b) => a - b)
    const late = intervals.filter((interval) => interval > frameMs * LATE).length
    if (late > Math.max(1, intervals.length * STUTTER)) {
      // A display rounds a frame's time up to whole frames, so up to two of them say little.
      const excess = (intervals[intervals.length >> 1] ?? 0) / frameMs - 1
      const steps = this.isTrying ? 1 : Math.max(1, Math.floor(Math.log(excess) / Math.log(1.4)))
      this.step = Math.min(this.step + (steps || 1), STEPS.length - 1)
      if (this.isTrying) this.patienceMs = Math.min(this.patienceMs * 2, PATIENCE_MS.most)
      this.isTrying = false
      this.heldMs = 0
      return
    }

    this.heldMs += Math.min(spanMs, WINDOW.ms * 2)
    if (this.isTrying && this.heldMs >= PATIENCE_MS.least) this.patienceMs = PATIENCE_MS.least
    this.isTrying &&= this.heldMs < PATIENCE_MS.least
    if (this.step === 0 || this.heldMs < this.patienceMs) return
    this.step--
    this.isTrying = true
    this.heldMs = 0
  }
}
