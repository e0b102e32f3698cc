import { Check, Copy, type LucideIcon } from 'lucide-react'
import { useEffect, useState, type ReactElement, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'

interface AdminIconButtonProps {
  icon: LucideIcon
  label: string
  /** Shown beside the icon where there is room. */
  caption?: string
  onClick: () => void
}

export function IconButton({
  icon: Icon,
  label,
  caption = label,
  onClick,
}: AdminIconButtonProps): ReactElement {
  return (
    <button
      type="button"
      aria-label={label}
      onClick={onClick}
      className="flex h-11 min-w-11 shrink-0 cursor-pointer items-center justify-center gap-2 rounded-xl text-sm text-muted transition hover:bg-raised hover:text-ink md:px-3"
    >
      <Icon className="size-4" />
      <span className="max-md:hidden">{caption}</span>
    </button>
  )
}

const CONFIRMATION_MS = 2000

interface CopyButtonProps {
  /** Such as "host token". */
  what: string
  text: string
  /** A caption, which makes it a full button. */
  children?: ReactNode
}

export function CopyButton({ what, text, children }: CopyButtonProps): ReactElement {
  const [outcome, setOutcome] = useState<'copied' | 'refused'>()
  const copied = outcome === 'copied'
  const label = `Copy ${what}`
  const Icon = copied ? Check : Copy

  useEffect(() => {
    if (!copied) return
    const timer = setTimeout(() => setOutcome(undefined), CONFIRMATION_MS)
    return () => clearTimeout(timer)
  }, [copied])

  function copy(): void {
    void copyText(text).then((worked) => setOutcome(worked ? 'copied' : 'refused'))
  }

  return (
    <div className="relative">
      {children ? (
        <Button aria-label={label} onClick={copy}>
          <Icon className="size-4 text-muted" />
          {children}
        </Button>
      ) : (
        <IconButton icon={Icon} label={label} caption="Copy" onClick={copy} />
      )}
      <span
        role="status"
        className="pointer-events-none absolute inset-x-0 -top-6 flex justify-center"
      >
        {copied && (
          <span className="animate-rise rounded-full bg-good px-2.5 py-1 text-xs font-semibold text-night">
            Copied
          </span>
        )}
      </span>
      {outcome === 'refused' && (
        <Dialog
          title={`Copy the ${what}`}
          text="This browser does not let the page copy. Select the text and copy it yourself."
          cancelLabel="Done"
          onCancel={() => setOutcome(undefined)}
        >
          <code className="rounded-xl bg-night p-4 text-sm wrap-anywhere select-all">{text}</code>
        </Dialog>
      )}
    </div>
  )
}

/** Returns whether it worked. Browsers allow it only straight after a click. */
async function copyText(text: string): Promise<boolean> {
  // Over plain http there is no navigator.clipboard.
  if (!window.isSecureContext) return copyBySelecting(text)
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    return copyBySelecting(text)
  }
}

function copyBySelecting(text: string): boolean {
  const focused = document.activeElement
  // Read-only, so that no keyboard slides up on a phone.
  const field = Object.assign(document.createElement('textarea'), { value: text, readOnly: true })
  field.className = 'fixed top-0 opacity-0'
  document.body.append(field)
  field.select()
  field.setSelectionRange(0, text.length)
  const copied = document.execCommand('copy')
  field.remove()
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true })
  return copied
}
