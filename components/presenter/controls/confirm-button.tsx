import { useState, type ComponentProps, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'

export interface Confirmation {
  title: string
  text: string
  goAhead: string
}

interface ConfirmDialogProps {
  confirmation: Confirmation
  onConfirm: () => void
  onClose: () => void
}

export function ConfirmDialog(props: ConfirmDialogProps): ReactElement {
  const { confirmation, onConfirm, onClose } = props
  function confirm(): void {
    onClose()
    onConfirm()
  }

  return (
    <Dialog
      title={confirmation.title}
      text={confirmation.text}
      cancelLabel="Cancel"
      onCancel={onClose}
    >
      <Button tone="danger" size="large" onClick={confirm}>
        {confirmation.goAhead}
      </Button>
    </Dialog>
  )
}

type ConfirmButtonProps = ComponentProps<typeof Button> & Omit<ConfirmDialogProps, 'onClose'>

/** For what cannot be undone. */
export function ConfirmButton({
  confirmation,
  onConfirm,
  ...button
}: ConfirmButtonProps): ReactElement {
  const [asking, setAsking] = useState(false)
  return (
    <>
      <Button {...button} onClick={() => setAsking(true)} />
      {asking && (
        <ConfirmDialog
          confirmation={confirmation}
          onConfirm={onConfirm}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  )
}
