import { Check } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Floor } from '@/components/guest/frame'
import { useStrings } from '@/components/guest/language/use-strings'
import type { Choice } from '@/components/guest/state/ballot'

interface ReceiptProps {
  /** Without it, the hint is shown. */
  progress?: Choice['progress']
  hint: string
  /** These replace the usual lines about a counted answer. */
  counted?: string
  note?: string
  /** Goes above the lines. */
  children?: ReactNode
}

/** Says whether the answer counted. Two lines fit its least height, so that nothing moves under a thumb. */
export function Receipt({ progress, hint, counted, note, children }: ReceiptProps): ReactElement {
  const words = useStrings().question
  return (
    <Floor>
      {children}
      <div role="status" className="flex min-h-12 flex-col justify-center text-center text-sm">
        {progress === 'counted' ? (
          <>
            <p className="flex items-center justify-center gap-1.5 text-base font-medium text-good">
              <Check className="size-4.5 shrink-0 animate-pop" strokeWidth={3} />
              {counted ?? words.counted}
            </p>
            <p className="text-muted">{note ?? words.changeable}</p>
          </>
        ) : (
          <p className={progress === 'held' ? 'text-balance text-glow' : 'text-balance text-muted'}>
            {progress ? words[progress] : hint}
          </p>
        )}
      </div>
    </Floor>
  )
}
