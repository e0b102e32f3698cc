import { Check, Copy } from 'lucide-react'
import { useEffect, useState, type ReactElement, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { copyText } from './clipboard'
import { IconButton } from './icon-button'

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
