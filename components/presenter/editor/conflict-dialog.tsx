import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'

interface ConflictDialogProps {
  isDeleted: boolean
  onKeep: () => void
  onDiscard: () => void
  onCancel: () => void
}

export function ConflictDialog(props: ConflictDialogProps): ReactElement {
  const { isDeleted, onKeep, onDiscard, onCancel } = props
  return (
    <Dialog
      title={`Somebody else has ${isDeleted ? 'deleted' : 'changed'} this show`}
      text={
        isDeleted
          ? 'Your version is still here, and can be saved as a new show.'
          : 'Nothing has been overwritten. Your version can be saved as a show of its own, beside theirs.'
      }
      cancelLabel="Decide later"
      onCancel={onCancel}
    >
      <Button tone="primary" size="large" onClick={onKeep}>
        {isDeleted ? 'Keep my version' : 'Keep both'}
      </Button>
      <Button size="large" onClick={onDiscard}>
        Drop my changes
      </Button>
    </Dialog>
  )
}
