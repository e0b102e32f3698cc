import type { Question } from '@/lib/protocol/question'
import type { BallotBox } from './ballot-box'
import { ChoiceBox } from './choice'
import { PlaceBox } from './place'
import { QuizBox } from './quiz'
import { RankBox } from './rank'
import { ScaleBox } from './scale'
import { WordsBox } from './words'

export function boxFor(question: Question): BallotBox {
  switch (question.kind) {
    case 'choice':
      return new ChoiceBox(question)
    case 'quiz':
      return new QuizBox(question)
    case 'scale':
      return new ScaleBox(question)
    case 'place':
      return new PlaceBox(question)
    case 'rank':
      return new RankBox(question)
    case 'words':
      return new WordsBox(question)
  }
}
