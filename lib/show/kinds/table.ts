import type { QuestionKind, QuestionOf } from '@/lib/protocol/question'
import type { BallotBox } from './ballot-box'
import { BuildBox } from './build/build'
import { ChoiceBox } from './choice'
import { PlaceBox } from './place'
import { QuizBox } from './quiz'
import { RankBox } from './rank'
import { ScaleBox } from './scale'
import { WordsBox } from './words'

/** Every kind of question, by the class that has all of its behaviour on the server. */
const KINDS: { [Kind in QuestionKind]: new (question: QuestionOf<Kind>) => BallotBox } = {
  choice: ChoiceBox,
  quiz: QuizBox,
  scale: ScaleBox,
  place: PlaceBox,
  rank: RankBox,
  words: WordsBox,
  build: BuildBox,
}

export function boxFor<Kind extends QuestionKind>(
  question: QuestionOf<Kind> & { kind: Kind },
): BallotBox {
  return new KINDS[question.kind](question)
}
