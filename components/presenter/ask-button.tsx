import { MessageSquarePlus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { AskDialog } from './editor/ask-dialog'
import { canCommand, type DeskProps } from './use-presenter'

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
      {asking && <AskDialog presenter={presenter} show={show} onClose={() => setAsking(false)} />}
    </>
  )
}
