import type { QuestionKind } from '@/lib/protocol/question'
import type { OptionView, QuestionView } from '@/lib/protocol/question-view'
import { build } from './build'
import { choice } from './choice'
import type { DashboardKind } from './kind'
import { place } from './place'
import { quiz } from './quiz'
import { rank } from './rank'
import { scale } from './scale'
import { words } from './words'

const KINDS: { [Kind in QuestionKind]: DashboardKind<Kind> } = {
  choice,
  quiz,
  scale,
  place,
  rank,
  words,
  build,
}

/** In the order that the editor offers them. */
export const QUESTION_KINDS = Object.keys(KINDS) as QuestionKind[]

export function dashboardKind<Kind extends QuestionKind>(kind: Kind): DashboardKind<Kind> {
  return KINDS[kind]
}

/** The options that the room likes best. More than one is a tie; without answers there are none. */
export function leadersOf(question: QuestionView): OptionView[] {
  return dashboardKind(question.kind).leaders?.(question) ?? []
}
