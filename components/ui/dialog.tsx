import { useId, useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react'
import { Button } from './button'

interface DialogProps {
  title: string
  text: string
  cancelLabel: string
  onCancel: () => void
  /** The buttons that go ahead. */
  children: ReactNode
}

/** Modal while mounted. The focus starts on the harmless button. */
export function Dialog(props: DialogProps): ReactElement {
  const { title, text, cancelLabel, onCancel, children } = props
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  const cancelButton = useRef<HTMLButtonElement>(null)

  // A layout effect closes it while it is still in the page, which hands the focus back.
  useLayoutEffect(() => {
    const element = dialog.current
    element?.showModal()
    cancelButton.current?.focus({ preventScroll: true })
    return () => element?.close()
  }, [])

  return (
    <dialog
      ref={dialog}
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-text`}
      onCancel={onCancel}
      className="m-auto w-md max-w-[calc(100%-2rem)] animate-rise rounded-3xl border border-line bg-panel p-7 text-ink backdrop:bg-night/80"
    >
      <h2 id={`${id}-title`} className="font-display text-2xl font-medium">
        {title}
      </h2>
      <p id={`${id}-text`} className="mt-2 text-muted">
        {text}
      </p>
      <div className="mt-6 grid gap-2.5">
        {children}
        <Button ref={cancelButton} tone="quiet" size="large" onClick={onCancel}>
          {cancelLabel}
        </Button>
      </div>
    </dialog>
  )
}
