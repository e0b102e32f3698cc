import { useEffect, useState, type ReactElement } from 'react'
import { percent, stopwatch } from '@/components/presenter/format'
import type { LiveShow } from '@/components/presenter/requests'
import { classNames } from '@/components/ui/class-names'

interface ClocksProps {
  show: LiveShow
  /** The scene's, in seconds. */
  duration: number | null
}

export function Clocks({ show: { elapsed, receivedAt }, duration }: ClocksProps): ReactElement {
  const since = useSince(receivedAt)
  const inScene = (elapsed.sceneMs + since) / 1000
  const inShow = elapsed.showMs === null ? 0 : (elapsed.showMs + since) / 1000
  const overdue = duration !== null && inScene > duration

  return (
    <div className="flex shrink-0 items-start gap-5 text-sm whitespace-nowrap text-muted tabular-nums">
      <div role="timer" aria-label="Time in this scene">
        Scene{' '}
        <span className={classNames('ms-1 text-lg', overdue ? 'text-glow' : 'text-ink')}>
          {stopwatch(inScene)}
        </span>
        {duration !== null && (
          <>
            {' / '}
            {stopwatch(duration)}
            <div className="h-0.5 overflow-hidden rounded-full bg-line">
              <div
                className={classNames('h-full', overdue ? 'bg-glow' : 'bg-muted')}
                style={{ width: percent(Math.min(1, inScene / duration)) }}
              />
            </div>
          </>
        )}
      </div>
      <div role="timer" aria-label="Time in the show">
        Show <span className="ms-1 text-lg text-ink">{stopwatch(inShow)}</span>
      </div>
    </div>
  )
}

const TICK_MS = 250

/** Milliseconds since a `performance.now()`, kept running. */
export function useSince(startMs: number): number {
  const [now, setNow] = useState(startMs)
  useEffect(() => {
    const ticker = setInterval(() => setNow(performance.now()), TICK_MS)
    return () => clearInterval(ticker)
  }, [])
  return Math.max(0, now - startMs)
}
