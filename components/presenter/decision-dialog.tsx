import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import { leadersOf } from './position'
import type { Decision } from './use-controls'
import type { Command } from './use-presenter'

interface DecisionDialogProps {
  decision: Decision
  show: PresenterShowState
  onDecide: (command?: Command) => void
}

export function DecisionDialog({ decision, show, onDecide }: DecisionDialogProps): ReactElement {
  const cancel = (): void => onDecide()

  switch (decision.about) {
    case 'leaving':
      return (
        <Dialog
          title="The vote is still open"
          text="Leaving closes it, and the dome will not show what won. To show it, stay and close the vote first."
          cancelLabel="Stay here"
          onCancel={cancel}
        >
          <Button tone="danger" size="large" onClick={() => onDecide(decision.move)}>
            Leave anyway
          </Button>
        </Dialog>
      )
    case 'ending':
      return (
        <Dialog
          title="End the show?"
          text="Every guest is sent away, and the show returns to its first scene with a new code. This cannot be undone."
          cancelLabel="Keep going"
          onCancel={cancel}
        >
          <Button tone="danger" size="large" onClick={() => onDecide({ action: 'end' })}>
            End for everyone
          </Button>
        </Dialog>
      )
    case 'tie':
      return <TieDialog show={show} onDecide={onDecide} />
  }
}

/** Voting goes on behind it, so the leaders may change while the presenter thinks. */
function TieDialog({ show, onDecide }: Omit<DecisionDialogProps, 'decision'>): ReactElement {
  const leaders = show.question ? leadersOf(show.question) : []
  return (
    <Dialog
      title={leaders.length > 1 ? 'It is a tie' : 'The tie is broken'}
      text="Pick the winner to close the vote. Until then, guests can still change their minds."
      cancelLabel="Keep voting"
      onCancel={() => onDecide()}
    >
      {leaders.map(({ id, label, color }) => (
        <Button
          key={id}
          size="large"
          className="py-3 wrap-anywhere"
          onClick={() => onDecide({ action: 'close', tieBreak: id })}
        >
          <Swatch color={color} />
          <bdi>{inReaderLanguage(label)}</bdi>
        </Button>
      ))}
    </Dialog>
  )
}
