import { useState, type ReactElement, type SubmitEvent } from 'react'
import { isolated } from '@/components/presenter/format'
import type { Command, Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Field } from '@/components/ui/field'
import { MAX_NAME_LENGTH } from '@/lib/protocol/relay'
import type { GuestName } from '@/lib/protocol/show-state'

interface GuestDialogProps {
  presenter: Presenter
  guest: GuestName
  onClose: () => void
}

/** The list moves as people arrive, so nobody is removed by a tap on the list itself. */
export function GuestDialog({ presenter, guest, onClose }: GuestDialogProps): ReactElement {
  const { user } = guest
  const [name, setName] = useState(guest.name)
  const [error, setError] = useState<string>()

  function attempt(command: Command): void {
    void presenter.attempt(command).then((refusal) => (refusal ? setError(refusal) : onClose()))
  }

  function rename(event: SubmitEvent): void {
    event.preventDefault()
    attempt({ action: 'rename', user, name })
  }

  return (
    <div className="contents wrap-anywhere">
      <Dialog
        title={isolated(guest.name)}
        text="A guest who is removed stays out until you readmit them."
        cancelLabel="Cancel"
        onCancel={onClose}
      >
        <form onSubmit={rename} className="grid gap-2.5">
          <Field
            label="Name"
            dir="auto"
            required
            autoComplete="off"
            maxLength={MAX_NAME_LENGTH}
            value={name}
            error={error}
            onChange={(event) => setName(event.target.value)}
          />
          <Button type="submit" tone="primary" size="large">
            Rename
          </Button>
        </form>
        <Button
          size="large"
          className="text-bad"
          onClick={() => attempt({ action: 'remove', user })}
        >
          Remove from the show
        </Button>
      </Dialog>
    </div>
  )
}
