import type { QuestionKind } from '@/lib/protocol/question'
import { choice } from './choice'
import type { PhoneKind } from './kind'
import { build, place } from './on-map'
import { quiz } from './quiz'
import { rank } from './rank'
import { scale } from './scale'
import { words } from './words'

const KINDS: { [Kind in QuestionKind]: PhoneKind<Kind> } = {
  choice,
  quiz,
  scale,
  place,
  rank,
  words,
  build,
}

export const phoneKind = <Kind extends QuestionKind>(kind: Kind): PhoneKind<Kind> => KINDS[kind]
