import type { ReactElement, ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'

interface NoticeProps {
  title: string
  children: ReactNode
  action?: { label: string; run: () => void }
}

/** For what stops the dome until somebody acts. */
export function Notice({ title, children, action }: NoticeProps): ReactElement {
  return (
    <>
      <div className="fixed inset-0 bg-night/85" />
      {/* Above the operator's panel, which comes out as the mouse heads for the button. */}
      <div
        role="alert"
        className="fixed inset-0 z-10 m-auto flex h-fit max-h-full w-full max-w-md flex-col items-start gap-5 overflow-auto rounded-3xl border border-line bg-night p-8 *:shrink-0"
      >
        <Wordmark />
        <h1 className="font-display text-3xl font-medium">{title}</h1>
        <p className="max-w-full wrap-break-word text-muted">{children}</p>
        {action && (
          <Button tone="primary" size="large" onClick={action.run}>
            {action.label}
          </Button>
        )}
      </div>
    </>
  )
}
