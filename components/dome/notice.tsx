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
    <div role="alert" className="fixed inset-0 flex overflow-auto bg-night/85 p-6">
      <div className="m-auto flex w-full max-w-md flex-col items-start gap-5">
        <Wordmark />
        <h1 className="font-display text-3xl font-medium">{title}</h1>
        <p className="max-w-full wrap-break-word text-muted">{children}</p>
        {action && (
          <Button tone="primary" size="large" onClick={action.run}>
            {action.label}
          </Button>
        )}
      </div>
    </div>
  )
}
