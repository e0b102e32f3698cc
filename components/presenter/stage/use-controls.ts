import { useState } from 'react'
import { leadersOf } from '@/components/presenter/kinds/table'
import type { Command, LiveShow } from '@/components/presenter/use-presenter'
import { decisionFor, type Choice, type Decision, type Dilemma } from './decision'
import type { Position, Step } from './position'
import type { ClickerKey } from './use-clicker'
import { useJustExpired } from './use-just-expired'
import { useSettling } from './use-settling'

export interface Controls {
  /** What the presenter must settle, with the choice that the clicker's forward key would take. */
  decision: (Decision & { lit: Choice | undefined }) | null
  /** A step has just been taken, and until it has sunk in no other is. */
  isSettling: boolean
  decide: (choice: Choice | undefined) => void
  take: (step: Step) => void
  back: () => void
  goTo: (scene: string) => void
  press: (key: Exclude<ClickerKey, 'blank'>) => void
}

/** Turns the presenter's wishes into commands, asking first where one would be regretted. */
export function useControls(
  show: LiveShow,
  position: Position,
  command: (command: Command) => void,
): Controls {
  const { question } = show
  const { isSettling, ...settling } = useSettling(show.moment)
  const justExpired = useJustExpired(show)
  const [dilemma, setDilemma] = useState<(Dilemma & { lit?: string }) | null>(null)

  // Another presenter, or the countdown, may move the show on while this one is deciding.
  const [lastMoment, setLastMoment] = useState(show.moment)
  if (show.moment !== lastMoment) {
    setLastMoment(show.moment)
    setDilemma(null)
  }

  const decision = dilemma && question && decisionFor(dilemma, question, show.questionDecides)
  const choices = decision?.choices ?? []
  const litAt = Math.max(
    0,
    choices.findIndex(({ key }) => key === dilemma?.lit),
  )

  function decide(choice: Choice | undefined): void {
    if (isSettling) return
    settling.begin()
    setDilemma(null)
    // Answers that have come meanwhile may have made a tie.
    if (choice?.command && dilemma?.about === 'silence') finish('close')
    else if (choice?.command) command(choice.command)
  }

  function leave(move: Command): void {
    if (question && !question.revealed) setDilemma({ about: 'leaving', move })
    else command(move)
  }

  /** A tie is settled by the step that shows the winner. */
  function finish(action: 'close' | 'reveal'): void {
    const isLast = action === 'reveal' || !show.questionHidden
    if (isLast && question && leadersOf(question).length > 1) setDilemma({ about: 'tie', action })
    else command({ action })
  }

  function take(step: Step): void {
    if (isSettling) return
    settling.begin()
    if (step === 'close' && question?.answered === 0) setDilemma({ about: 'silence' })
    else if (step === 'close' || step === 'reveal') finish(step)
    else if (step === 'next') leave({ action: 'next' })
    else command({ action: step === 'open' ? 'open' : 'dismiss' })
  }

  function back(): void {
    if (position.index > 0) leave({ action: 'previous' })
  }

  function press(key: Exclude<ClickerKey, 'blank'>): void {
    if (key === 'escape') return setDilemma(null)
    if (dilemma && key === 'forward') return decide(choices[litAt])
    if (dilemma) {
      // Whoever moves the light has read the choices.
      settling.end()
      return setDilemma({ ...dilemma, lit: choices[(litAt + 1) % choices.length]?.key })
    }
    if (key === 'back') return back()
    if (position.step && !justExpired()) take(position.step)
  }

  return {
    decision: decision && { ...decision, lit: choices[litAt] },
    isSettling,
    decide,
    take,
    back,
    goTo: (scene) => leave({ action: 'goto', scene }),
    press,
  }
}
