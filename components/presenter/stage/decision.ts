import { dashboardKind, leadersOf } from '@/components/presenter/kinds/table'
import type { Command } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { QuestionView } from '@/lib/protocol/question-view'

/** A command that waits until the presenter has settled something. */
export type Dilemma =
  | { about: 'leaving'; move: Command }
  | { about: 'silence' }
  | { about: 'tie'; action: 'close' | 'reveal' }

export interface Choice {
  key: string
  text: string
  color?: string
  /** Without one, it leaves things as they are. */
  command?: Command
}

export interface Decision {
  title: string
  text: string
  /** The first is lit to begin with. */
  choices: Choice[]
}

/** Guests go on answering meanwhile, so the choices can change while the presenter thinks. */
export function decisionFor(dilemma: Dilemma, question: QuestionView, decides: boolean): Decision {
  if (dilemma.about === 'silence') {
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
  if (dilemma.about === 'leaving') {
    return {
      title: question.open ? 'The question is still open' : 'The results are not revealed',
      text: 'If you leave, the audience will not see the outcome.',
      choices: [
        { key: 'stay', text: 'Stay here' },
        { key: 'leave', text: 'Leave anyway', command: dilemma.move },
      ],
    }
  }

  const leaders = leadersOf(question).map(({ id, label, color }) => ({
    key: `option ${id}`,
    text: inReaderLanguage(label),
    color,
    command: { action: dilemma.action, tieBreak: id },
  }))
  const mayEndLevel = leaders.length > 1 && !decides
  const level = { key: 'level', text: 'Leave it level', command: { action: dilemma.action } }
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
