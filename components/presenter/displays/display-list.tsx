import { Monitor, MonitorX } from 'lucide-react'
import { useRef, type ReactElement } from 'react'
import { usePopover } from '@/components/presenter/controls/use-popover'
import { counted, frameRate } from '@/components/presenter/format'
import { Button } from '@/components/ui/button'
import { StatusLight } from '@/components/ui/status-light'
import type { ListedDisplay } from '@/lib/protocol/displays'

const STATES = {
  drawing: { tone: 'good', children: 'Drawing' },
  loading: { tone: 'waiting', children: 'Loading' },
  problem: { tone: 'bad', children: 'Problem' },
  silent: { tone: 'bad', children: 'Not responding' },
} as const

/** Its panel is no dialog, so that the clicker works on while it is open. */
export function DisplaysControl({ displays }: { displays: ListedDisplay[] }): ReactElement {
  const control = useRef<HTMLDivElement>(null)
  const [isOpen, setOpen] = usePopover(control)
  const troubled = displays.filter(({ state }) => STATES[state].tone === 'bad').length
  const label = counted(displays.length, 'display') + (troubled ? `, ${troubled} in trouble` : '')

  return (
    <div ref={control} className="ms-auto -me-2 xl:-me-4">
      <Button
        aria-label={label}
        aria-expanded={isOpen}
        title={label}
        onClick={() => setOpen(!isOpen)}
        className="gap-1.5! px-3! tabular-nums"
      >
        {troubled ? <MonitorX className="size-4.5 text-bad" /> : <Monitor className="size-4.5" />}
        <span className={troubled ? 'text-bad' : undefined}>{displays.length}</span>
      </Button>
      {isOpen && (
        <section
          aria-label="Displays"
          tabIndex={0}
          className="absolute end-4 z-30 mt-3 max-h-[calc(100dvh-8rem)] w-96 max-w-[calc(100vw-2rem)] animate-rise overflow-y-auto rounded-2xl border border-line bg-panel px-5 pt-5 pb-2 shadow-2xl shadow-black"
        >
          <h2 className="eyebrow text-muted">Displays</h2>
          <ul className="divide-y divide-line/70">
            {displays.map((display, at) => (
              <DisplayRow
                key={display.user}
                {...display}
                name={display.name ?? `Display ${at + 1}`}
              />
            ))}
          </ul>
        </section>
      )}
    </div>
  )
}

function DisplayRow({
  name,
  state,
  problem,
  view,
  width,
  height,
  fps,
}: ListedDisplay): ReactElement {
  const facts = [
    view,
    width && height && `${width} × ${height}`,
    fps !== undefined && state !== 'loading' && frameRate(fps),
  ]
  return (
    <li className="py-3 text-sm">
      <div className="flex items-center justify-between gap-4">
        <bdi className="truncate font-medium">{name}</bdi>
        <StatusLight {...STATES[state]} />
      </div>
      <p className="mt-0.5 text-muted tabular-nums empty:hidden">
        {facts.filter(Boolean).join(' · ')}
      </p>
      {problem && <p className="mt-1.5 wrap-anywhere">{problem}</p>}
    </li>
  )
}
