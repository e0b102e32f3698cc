import { Joystick, MessageSquareQuote, type LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'

/** What guests have on the dome, so that it is not forgotten there. */
export function OnTheDome({
  presenter: { command },
  show: { featured, steering },
}: DeskProps): ReactElement {
  return (
    <>
      {featured && (
        <Reminder
          icon={MessageSquareQuote}
          action="Take it down"
          onAct={() => command({ action: 'feature', post: null })}
        >
          On the dome: <bdi className="text-ink">{featured.text}</bdi>
        </Reminder>
      )}
      {steering && (
        <Reminder
          icon={Joystick}
          action="Take it back"
          onAct={() => command({ action: 'steer', user: null })}
        >
          <bdi className="text-ink">{steering.name}</bdi> has the marker
        </Reminder>
      )}
    </>
  )
}

interface ReminderProps {
  icon: LucideIcon
  action: string
  onAct: () => void
  children: ReactNode
}

function Reminder({ icon: Icon, action, onAct, children }: ReminderProps): ReactElement {
  return (
    <div className="flex items-center gap-3 rounded-2xl border border-line bg-panel ps-4">
      <Icon className="size-4.5 shrink-0 text-glow" />
      <p className="min-w-0 flex-1 py-2 text-sm text-muted">{children}</p>
      <Button tone="quiet" onClick={onAct} className="shrink-0">
        {action}
      </Button>
    </div>
  )
}
