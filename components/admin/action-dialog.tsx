import { useEffect, useRef, type ReactElement, type ReactNode, type SubmitEvent } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import { useAttempt } from './use-attempt'

interface ActionDialogProps {
  title: string
  text: string
  submitLabel: string
  tone?: 'primary' | 'danger'
  /** Returns nothing if the fields are not ready to be sent. */
  onSubmit: () => Promise<void> | undefined
  onClose: () => void
  /** Fields, of which the first gets the focus. */
  children?: ReactNode
}

/** Stays open until the server has agreed, so that a refusal loses nothing that was typed. */
export function ActionDialog(props: ActionDialogProps): ReactElement {
  const { title, text, submitLabel, tone = 'primary', onSubmit, onClose, children } = props
  const { busy, error, run } = useAttempt()
  const form = useRef<HTMLFormElement>(null)

  useEffect(() => {
    const field = form.current?.querySelector('input')
    field?.focus()
    field?.select()
  }, [])

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    run(async () => onSubmit()?.then(onClose))
  }

  return (
    <div className="contents wrap-anywhere">
      <Dialog title={title} text={text} cancelLabel="Cancel" onCancel={onClose}>
        <form ref={form} onSubmit={submit} className="flex min-w-0 flex-col gap-5">
          {children}
          {error && <Notice tone="error">{error}</Notice>}
          <Button type="submit" tone={tone} size="large" disabled={busy}>
            {submitLabel}
          </Button>
        </form>
      </Dialog>
    </div>
  )
}
