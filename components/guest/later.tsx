// Loads later-views.ts, which the first visit does without.
import {
  createElement,
  useEffect,
  useState,
  type ComponentType,
  type ReactElement,
  type ReactNode,
} from 'react'
import { Button } from '@/components/ui/button'
import { useStrings } from './language/use-strings'
import type * as laterViews from './later-views'
import type { FiguresProps } from './plan/figures'

type LaterViews = typeof laterViews

/** After joining. It is spread out, and leaves the Wi-Fi to those who are still getting in. */
const AHEAD_MS = 4000 * (1 + Math.random())
const RETRY_MS = 2000
const PATIENCE_MS = 6000

let loaded: LaterViews | null = null

/** `null` until they have arrived. It keeps trying through a network drop. */
function useLaterViews(afterMs = 0): LaterViews | null {
  const [views, setViews] = useState(loaded)
  const [failures, setFailures] = useState(0)

  useEffect(() => {
    if (views) return
    const load = (): void =>
      void import('./later-views').then(
        (arrived) => setViews((loaded = arrived)),
        () => setFailures(failures + 1),
      )
    const timer = setTimeout(load, failures > 0 ? RETRY_MS : afterMs)
    return () => clearTimeout(timer)
  }, [views, failures, afterMs])

  return views
}

export function useLaterViewsAhead(): void {
  useLaterViews(AHEAD_MS)
}

/** Stands in for one of the views, and fetches them at once if they are not here yet. */
export function later<Props extends object>(
  pick: (views: LaterViews) => ComponentType<Props>,
  meanwhile: ReactNode = <Loading />,
): (props: Props) => ReactElement {
  return function Later(props) {
    const views = useLaterViews()
    return views ? createElement(pick(views), props) : <>{meanwhile}</>
  }
}

/** A reload keeps the seat. It mends a fetch that hangs, and one for scripts that an update has replaced. */
function Loading(): ReactElement {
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

const FigureList = later((views) => views.FigureList, null)

/** The figures that the question or the scene asks for, if any. */
export function Figures(props: FiguresProps): ReactElement | null {
  const { show } = props.guest
  const hasAny = show?.question?.impacts?.length || show?.scene.impacts?.length
  return hasAny ? <FigureList {...props} /> : null
}
