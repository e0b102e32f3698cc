import { Presentation } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { counted } from '@/components/presenter/format'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'

interface StageButtonProps extends PresenterProps {
  name: string
  disabled?: boolean
  /** Runs first, and stops it by resolving to false. */
  prepare?: () => Promise<boolean>
}

export function StageButton(props: StageButtonProps): ReactElement {
  const { presenter, show, name, disabled, prepare } = props
  const [isAsking, setAsking] = useState(false)

  async function stage(): Promise<void> {
    setAsking(false)
    if (prepare && !(await prepare())) return
    presenter.command({ action: 'configure', settings: { show: name } })
  }

  if (show.settings.show === name) {
    return (
      <span className="flex h-11 shrink-0 items-center gap-2 px-3 text-sm font-medium text-good">
        <span className="size-2 rounded-full bg-good" />
        On stage
      </span>
    )
  }

  return (
    <>
      <Button
        disabled={disabled || presenter.status.state !== 'connected'}
        className="shrink-0"
        onClick={() => (show.guests > 0 ? setAsking(true) : void stage())}
      >
        <Presentation className="size-4" />
        Put on stage
      </Button>
      {isAsking && (
        <Dialog
          title="Change the show?"
          text={`The dome and ${counted(show.guests, 'guest')} go to its first scene at once.`}
          cancelLabel="Not now"
          onCancel={() => setAsking(false)}
        >
          <Button tone="primary" size="large" onClick={() => void stage()}>
            Change show
          </Button>
        </Dialog>
      )}
    </>
  )
}
