import type { ReactElement } from 'react'
import type { PreloadProgress as Progress } from '@/lib/render/datasets/preloader'

/** In the very corner, which on a dome master is outside the circle. */
export function PreloadProgress({ done, total }: Progress): ReactElement {
  return (
    <div
      role="progressbar"
      aria-label="Loading datasets"
      aria-valuenow={done}
      aria-valuemax={total}
      className="fixed top-1 right-1 overflow-hidden rounded-lg bg-night/80 text-xs text-muted tabular-nums"
    >
      <p className="px-2.5 py-0.5">
        Datasets {done} of {total}
      </p>
      <div className="h-0.5 bg-glow" style={{ width: `${(done / total) * 100}%` }} />
    </div>
  )
}
