import { MessageSquarePlus } from 'lucide-react'
import { lazy, Suspense, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { canCommand, type DeskProps } from './use-presenter'

const AskDialog = lazy(async () => ({
  default: (await import('@/components/presenter/editor/ask-dialog')).AskDialog,
}))

export function AskButton({ presenter, show }: DeskProps): ReactElement {
  const [asking, setAsking] = useState(false)
  const disabled = !canCommand(presenter)

  return (
    <>
      <Button
        tone="quiet"
        disabled={disabled}
        aria-expanded={asking}
        onClick={() => setAsking(true)}
      >
        <MessageSquarePlus className="size-4" />
        Ask a question
      </Button>
      <Suspense>
        {asking && <AskDialog presenter={presenter} show={show} onClose={() => setAsking(false)} />}
      </Suspense>
    </>
  )
}
