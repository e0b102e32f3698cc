import type { DisplayReport } from '@/lib/protocol/displays'
import type { DomeRenderer } from '@/lib/render/dome-renderer'

/** What a display says of itself, for the dashboard's list. */
export function displayReport(dome: DomeRenderer, view: string): DisplayReport {
  const { width = 0, height = 0 } = document.querySelector<HTMLCanvasElement>('main canvas') ?? {}
  const loading = dome.isLoading || !dome.pipeline
  return { view, width, height, loading, problem: problemOf(dome) }
}

function problemOf(dome: DomeRenderer): string {
  const { failure, warpProblem } = dome.getStatus()
  if (failure) return `The city could not be loaded. ${failure}`
  if (warpProblem) return `The mirror has no warp mesh. ${warpProblem}`
  return document.hidden ? 'Its page is hidden, so the browser does not draw it.' : ''
}
