import { useState } from 'react'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import { leadersOf, type Position, type Step } from './position'
import type { Command } from './use-presenter'

/** Something the presenter must settle before a command is sent. */
export type Decision = { about: 'leaving'; move: Command } | { about: 'tie' } | { about: 'ending' }

export interface Controls {
  decision: Decision | null
  /** Ends the decision, with the command that it came to, if any. */
  decide: (command?: Command) => void
  take: (step: Step) => void
  back: () => void
  goTo: (scene: string) => void
  end: () => void
}

/** Turns the presenter's wishes into commands, asking first where one would be regretted. */
export function useControls(
  show: PresenterShowState,
  position: Position,
  command: (command: Command) => void,
): Controls {
  const { question } = show
  const [decision, setDecision] = useState<Decision | null>(null)

  // Another presenter may move the show on while this one is deciding.
  const moment = JSON.stringify([show.code, show.scene.id, question?.id, question?.open])
  const [lastMoment, setLastMoment] = useState(moment)
  if (moment !== lastMoment) {
    setLastMoment(moment)
    setDecision(null)
  }

  function leave(move: Command): void {
    if (question?.open) setDecision({ about: 'leaving', move })
    else command(move)
  }

  function close(): void {
    if (question && leadersOf(question).length > 1) setDecision({ about: 'tie' })
    else command({ action: 'close' })
  }

  const goTo = (scene: string): void => leave({ action: 'goto', scene })
  const steps: Record<Step, () => void> = {
    open: () => command({ action: 'open' }),
    close,
    return: () => goTo(show.scene.id),
    next: () => leave({ action: 'next' }),
  }

  return {
    decision,
    decide(outcome) {
      setDecision(null)
      if (outcome) command(outcome)
    },
    take: (step) => steps[step](),
    back() {
      if (position.index > 0) leave({ action: 'previous' })
    },
    goTo,
    end: () => setDecision({ about: 'ending' }),
  }
}
