import type { Viewer } from '@/lib/links/link'

type Watch = (viewer: Viewer) => () => void

/** Shows the first of these streams that has a picture, and has a problem only when all have. */
export function watchEither(streams: readonly Watch[], viewer: Viewer): () => void {
  const states = streams.map((): { frame?: Buffer; problem?: string } => ({}))
  let shown: Buffer | string | undefined

  function update(): void {
    const frame = states.find((state) => state.frame)?.frame
    const problems = states.map((state) => state.problem)
    // A picture that has gone must go at once, also while another stream is still being looked for.
    const isLost = problems.every(Boolean) || shown instanceof Buffer
    const next = frame ?? (isLost ? problems.filter(Boolean).join('. ') : undefined)
    if (next === undefined || next === shown) return
    shown = next
    if (typeof next === 'string') viewer.lost(next)
    else viewer.frame(next)
  }

  const stops = streams.map((watch, at) => {
    const become = (state: (typeof states)[number]): void => {
      states[at] = state
      update()
    }
    return watch({ frame: (frame) => become({ frame }), lost: (problem) => become({ problem }) })
  })
  return () => stops.forEach((stop) => stop())
}
