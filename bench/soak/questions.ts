import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionView } from '@/lib/protocol/question-view'

export type Tally = Record<string, number>

export interface SoakQuestion {
  question: { id: string; kind: string } & Record<string, unknown>
  /** `chance` is from 0 to 1. */
  answerFor(chance: number): AnswerValue
}

const NAMES = ['park', 'homes', 'school', 'harbour']
const options = NAMES.map((id) => ({ id, label: id }))
const nameFor = (chance: number): string => NAMES[Math.floor(chance ** 2 * NAMES.length)] ?? ''

const soakQuestion = (
  kind: string,
  fields: object,
  answerFor: SoakQuestion['answerFor'] = nameFor,
): SoakQuestion => ({ question: { id: kind, kind, prompt: 'Well?', ...fields }, answerFor })

export const QUESTIONS = [
  soakQuestion('choice', { options }),
  soakQuestion('quiz', { options, correct: 'park', seconds: 600 }),
  soakQuestion('words', {}),
  soakQuestion('place', {}, (chance) => ({ u: chance, v: 1 - chance })),
]

/** The count that the server's is checked against. It shares no code with it. */
export function countOf(answers: AnswerValue[]): Tally {
  const tally: Tally = { answered: answers.length }
  for (const answer of answers) {
    if (typeof answer === 'string') tally[answer] = (tally[answer] ?? 0) + 1
  }
  return tally
}

/** The server's count, in the same form. Places are only counted. */
export function tallyIn(view: QuestionView): Tally {
  const counts =
    'cloud' in view
      ? (view.cloud ?? []).map(({ text, count }) => [text, count] as const)
      : Object.entries(('tally' in view && view.tally) || {})
  return { answered: view.answered, ...Object.fromEntries(counts.filter(([, count]) => count > 0)) }
}
