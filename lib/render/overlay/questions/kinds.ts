import type { QuestionView } from '@/lib/protocol/question-view'
import { build } from './build'
import { choice } from './choice'
import { place } from './place'
import type { QuestionDisplay } from './question-display'
import { quiz } from './quiz'
import { rank } from './rank'
import { scale } from './scale'
import { words } from './words'

export const QUESTION_DISPLAYS: { [Kind in QuestionView['kind']]: QuestionDisplay<Kind> } = {
  choice,
  quiz,
  rank,
  scale,
  place,
  words,
  build,
}
