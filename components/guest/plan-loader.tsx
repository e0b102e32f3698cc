// All that shows the plan is in ./plan, which the first visit does not load.
import { useEffect, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { useStrings } from './language/use-strings'
import { RETRY_MS } from './map/city-map'
import type { FiguresProps } from './plan/figures'
import type * as planViews from './plan/views'

/** After joining. It is spread out, and leaves the Wi-Fi to those who are still getting in. */
const AHEAD_MS = 4000 * (1 + Math.random())
const PATIENCE_MS = 6000

let loaded: typeof planViews | null = null

/** `null` until they have arrived. It keeps trying through a network drop. */
export function usePlanViews(afterMs = 0): typeof planViews | null {
  const [views, setViews] = useState(loaded)
  const [failures, setFailures] = useState(0)

  useEffect(() => {
    if (views) return
    const load = (): void =>
      void import('./plan/views').then(
        (arrived) => setViews((loaded = arrived)),
        () => setFailures(failures + 1),
      )
    const timer = setTimeout(load, failures > 0 ? RETRY_MS : afterMs)
    return () => clearTimeout(timer)
  }, [views, failures, afterMs])

  return views
}

export function usePlanViewsAhead(): void {
  usePlanViews(AHEAD_MS)
}

/** A reload keeps the seat. It mends a fetch that hangs, and one for scripts that an update has replaced. */
export function PlanLoading(): ReactElement {
  const { map, cannotStart } = useStrings()
  const [isLate, setLate] = useState(false)
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), PATIENCE_MS)
    return () => clearTimeout(timer)
  }, [])

  return (
    <div className="flex flex-1 flex-col items-center justify-center gap-4 py-6 text-sm text-muted">
      <p role="status">{map.loading}</p>
      {isLate && <Button onClick={() => location.reload()}>{cannotStart.notLoaded.action}</Button>}
    </div>
  )
}

/** The figures that the question or the scene asks for, if any. */
export function Figures(props: FiguresProps): ReactElement | null {
  const { show } = props.guest
  const hasAny = show?.question?.impacts?.length || show?.scene.impacts?.length
  return hasAny ? <LoadedFigures {...props} /> : null
}

function LoadedFigures(props: FiguresProps): ReactElement | null {
  const views = usePlanViews()
  return views && <views.FigureList {...props} />
}
