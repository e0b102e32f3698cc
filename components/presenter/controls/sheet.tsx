import { X } from 'lucide-react'
import { useLayoutEffect, useRef, type ReactElement, type ReactNode } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { classNames } from '@/components/ui/class-names'

interface SheetProps {
  title: string
  subtitle?: string
  /** Its size. */
  className: string
  footer: ReactNode
  onClose: () => void
  children: ReactNode
}

/** A modal with room for a form. The focus starts in its first field. */
export function Sheet(props: SheetProps): ReactElement {
  const { title, subtitle, className, footer, onClose, children } = props
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    const element = dialog.current
    element?.showModal()
    element?.querySelector<HTMLElement>('input:not([type]), select')?.focus()
    return () => element?.close()
  }, [])

  return (
    <dialog
      ref={dialog}
      aria-label={title}
      onCancel={(event) => {
        event.stopPropagation()
        onClose()
      }}
      // Keys pressed in here must not move the show on.
      onKeyDown={(event) => event.stopPropagation()}
      className={classNames(
        'm-auto max-h-[calc(100dvh-2rem)] max-w-[calc(100%-2rem)] animate-rise flex-col open:flex',
        'rounded-3xl border border-line bg-panel text-ink backdrop:bg-night/80',
        className,
      )}
    >
      <div className="flex items-center justify-between py-3 ps-6 pe-3">
        <h2 className="font-display text-2xl font-medium">{title}</h2>
        <IconButton icon={X} label="Close" onClick={onClose} />
      </div>
      {subtitle && <p className="-mt-3 px-6 pb-2 text-sm text-muted">{subtitle}</p>}
      <div className="relative flex min-h-0 flex-auto flex-col gap-4 overflow-y-auto px-6 pt-1 pb-5">
        {children}
      </div>
      <div className="flex flex-wrap items-center justify-end gap-2 border-t border-line/70 px-6 py-4">
        {footer}
      </div>
    </dialog>
  )
}
