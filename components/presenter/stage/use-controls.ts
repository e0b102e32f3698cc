import { useLayoutEffect, useRef, useState } from 'react'
import { dashboardKind, leadersOf } from '@/components/presenter/kinds/table'
import type { LiveShow } from '@/components/presenter/requests'
import type { ShowCommand } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { Position, PresenterStep } from './position'
import type { ClickerKey } from './use-clicker'

export interface Controls {
  /** What the presenter must settle, with the choice that the clicker's forward key would take. */
  decision: (Decision & { lit: DecisionChoice | undefined }) | null
  /** A step has just been taken, and until it has sunk in no other is. */
  isSettling: boolean
  decide: (choice: DecisionChoice | undefined) => void
  take: (step: PresenterStep) => void
  back: () => void
  goTo: (scene: string) => void
  press: (key: Exclude<ClickerKey, 'blank'>) => void
}

/** Turns the presenter's wishes into commands, asking first where one would be regretted. */
export function useControls(
  show: LiveShow,
  position: Position,
  command: (command: ShowCommand) => void,
): Controls {
  const { question } = show
  const { isSettling, ...settling } = useSettling(show.moment)
  const justExpired = useJustExpired(show)
  const [pending, setPending] = useState<(PendingCommand & { lit?: string }) | null>(null)

  // Another presenter, or the countdown, may move the show on while this one is deciding.
  const [lastMoment, setLastMoment] = useState(show.moment)
  if (show.moment !== lastMoment) {
    setLastMoment(show.moment)
    setPending(null)
  }

  const decision = pending && question && decisionFor(pending, question, show.questionDecides)
  const choices = decision?.choices ?? []
  const litAt = Math.max(
    0,
    choices.findIndex(({ key }) => key === pending?.lit),
  )

  function decide(choice: DecisionChoice | undefined): void {
    if (isSettling) return
    settling.begin()
    setPending(null)
    // Answers that have come meanwhile may have made a tie.
    if (choice?.command && pending?.about === 'silence') finish('close')
    else if (choice?.command) command(choice.command)
  }

  function leave(move: ShowCommand): void {
    if (question && !question.revealed) setPending({ about: 'leaving', move })
    else command(move)
  }

  /** A tie is settled by the step that shows the winner. */
  function finish(action: 'close' | 'reveal'): void {
    const isLast = action === 'reveal' || !show.questionHidden
    if (isLast && question && leadersOf(question).length > 1) setPending({ about: 'tie', action })
    else command({ action })
  }

  function take(step: PresenterStep): void {
    if (isSettling) return
    settling.begin()
    if (step === 'close' && question?.answered === 0) setPending({ about: 'silence' })
    else if (step === 'close' || step === 'reveal') finish(step)
    else if (step === 'next') leave({ action: 'next' })
    else command({ action: step === 'open' ? 'open' : 'dismiss' })
  }

  function back(): void {
    if (position.index > 0) leave({ action: 'previous' })
  }

  function press(key: Exclude<ClickerKey, 'blank'>): void {
    if (key === 'escape') return setPending(null)
    if (pending && key === 'forward') return decide(choices[litAt])
    if (pending) {
      // Whoever moves the light has read the choices.
      settling.end()
      return setPending({ ...pending, lit: choices[(litAt + 1) % choices.length]?.key })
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

/** A command that waits until the presenter has settled something. */
type PendingCommand =
  | { about: 'leaving'; move: ShowCommand }
  | { about: 'silence' }
  | { about: 'tie'; action: 'close' | 'reveal' }

interface DecisionChoice {
  key: string
  text: string
  color?: string
  /** A choice without a command leaves things as they are. */
  command?: ShowCommand
}

interface Decision {
  title: string
  text: string
  /** The first is lit to begin with. */
  choices: DecisionChoice[]
}

/** Guests go on answering meanwhile, so the choices can change while the presenter thinks. */
function decisionFor(pending: PendingCommand, question: QuestionView, decides: boolean): Decision {
  if (pending.about === 'silence') {
    const isSilent = question.answered === 0
    return {
      title: isSilent ? 'Nobody has answered yet' : 'Answers are coming in',
      text: dashboardKind(question.kind).closingWarning ?? '',
      choices: [
        { key: 'stay', text: 'Keep it open' },
        {
          key: 'close',
          text: isSilent ? 'Close anyway' : 'Close it now',
          command: { action: 'close' },
        },
      ],
    }
  }
  if (pending.about === 'leaving') {
    return {
      title: question.open ? 'The question is still open' : 'The results are not revealed',
      text: 'If you leave, the audience will not see the outcome.',
      choices: [
        { key: 'stay', text: 'Stay here' },
        { key: 'leave', text: 'Leave anyway', command: pending.move },
      ],
    }
  }

  const leaders = leadersOf(question).map(({ id, label, color }) => ({
    key: `option ${id}`,
    text: inReaderLanguage(label),
    color,
    command: { action: pending.action, tieBreak: id },
  }))
  const mayEndLevel = leaders.length > 1 && !decides
  const level = { key: 'level', text: 'Leave it level', command: { action: pending.action } }
  return {
    title: leaders.length > 1 ? 'It is a tie' : 'The tie is broken',
    text: mayEndLevel ? 'Nothing depends on it, so it needs no winner.' : 'Pick the winner.',
    choices: [
      ...(mayEndLevel ? [level] : []),
      ...leaders,
      { key: 'stay', text: question.open ? 'Keep voting' : 'Not yet' },
    ],
  }
}

/** Longer than a double press, or two presenters' presses on one cue. Shorter than reading a scene. */
const SETTLING_MS = 700

interface Settling {
  /** A forward press now was meant for the step that has just been taken. */
  isSettling: boolean
  begin: () => void
  end: () => void
}

/** The pause after each step of the show, whoever took it, in which no other is taken. */
function useSettling(moment: string): Settling {
  const [pause, setPause] = useState<object | null>(null)
  const [lastMoment, setLastMoment] = useState(moment)
  if (moment !== lastMoment) {
    setLastMoment(moment)
    setPause({})
  }

  useLayoutEffect(() => {
    if (!pause) return
    const timer = setTimeout(() => setPause((now) => (now === pause ? null : now)), SETTLING_MS)
    return () => clearTimeout(timer)
  }, [pause])

  return { isSettling: pause !== null, begin: () => setPause({}), end: () => setPause(null) }
}

const REACTION_MS = 1000

/**
 * Tells whether a countdown is within a moment of its end. A press that comes then was meant to close
 * the question, and must not move on before anybody has seen the result.
 */
function useJustExpired({ question, receivedAt }: LiveShow): () => boolean {
  const expiresAt = useRef(Infinity)

  useLayoutEffect(() => {
    if (question?.open) expiresAt.current = receivedAt + (question.timer?.leftMs ?? Infinity)
    // The question was closed by hand, with time to spare.
    else if (expiresAt.current > receivedAt + REACTION_MS) expiresAt.current = Infinity
  }, [question, receivedAt])

  return () => Math.abs(performance.now() - expiresAt.current) < REACTION_MS
}
