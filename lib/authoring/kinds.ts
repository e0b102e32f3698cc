// What checking and editing a show must know of each kind of question.
import { isJsonObject } from '@/lib/protocol/json'
import type { QuestionKind } from '@/lib/protocol/question'
import type { DraftOf, DraftOption } from './draft'
import { didYouMean, fatal, flaw, quoted, type Mistake } from './mistake'
import { objectIn, type Located } from './values'

interface AuthoringKind<Kind extends QuestionKind> {
  /** The fields of a new question that the schema has no default for. */
  newFields?: (options: DraftOption[]) => Partial<DraftOf<Kind>>
  /** Such a question always has a time limit, which another kind does not inherit. */
  isTimed?: boolean
  /** Reads leniently, since the question may have other mistakes. */
  mistakes?: (question: Located, options: Located[]) => Mistake[]
  /** The part of the question that may name a `layer` of its scene. */
  layerUse?: (question: Located) => Located | undefined
  /** The fields to change in a question that has just lost these options. */
  afterRemoving?: (question: DraftOf<Kind>, removed: DraftOption[]) => Partial<DraftOf<Kind>>
  /** Whether the options that are left will do, if having any is not enough. */
  isAnswerable?: (question: DraftOf<Kind>) => boolean
}

const KINDS: { [Kind in QuestionKind]: AuthoringKind<Kind> } = {
  choice: {
    newFields: (options) => ({ options }),
    afterRemoving: ({ max, options }) => ({ max: Math.min(max, options.length) }),
  },
  quiz: {
    newFields: (options) => ({ options, correct: '' }),
    isTimed: true,
    mistakes: quizMistakes,
    afterRemoving: ({ correct }, removed) =>
      removed.some(({ id }) => id === correct) ? { correct: '' } : {},
    isAnswerable: ({ correct, options }) => options.some(({ id }) => id === correct),
  },
  scale: { mistakes: scaleMistakes, layerUse: (question) => objectIn(question, 'drives') },
  place: {},
  rank: { newFields: (options) => ({ options }) },
  words: {},
  build: {
    newFields: () => ({
      pieces: [{ id: 'park', label: 'A park', change: { kind: 'park', radiusM: 50 } }],
    }),
  },
}

export function authoringKind<Kind extends QuestionKind>(kind: Kind): AuthoringKind<Kind> {
  return KINDS[kind]
}

/** The checks for a question as it is written, whose `kind` may be anything. */
export function checksFor({ value }: Located): Pick<AuthoringKind<never>, 'mistakes' | 'layerUse'> {
  return Object.entries(KINDS).find(([kind]) => kind === value.kind)?.[1] ?? {}
}

function quizMistakes({ value: { correct }, path }: Located, options: Located[]): Mistake[] {
  const ids = options.map(({ value }) => value.id)
  if (typeof correct !== 'string' || correct === '' || ids.includes(correct)) return []
  const message = `No option has the id ${quoted(correct)}.${didYouMean(correct, ids)}`
  return [fatal([...path, 'correct'], message)]
}

const HOURS_IN_A_DAY = 24

function scaleMistakes({ value, path }: Located): Mistake[] {
  const { min = 0, max = 10, step = 1, drives } = value
  if (typeof min !== 'number' || typeof max !== 'number') return []
  if (min >= max) return [fatal([...path, 'max'], `This must be more than the lowest, ${min}.`)]
  if (typeof step === 'number' && step > max - min) {
    return [flaw([...path, 'step'], 'A step is longer than the whole slider.')]
  }
  if (isJsonObject(drives) && drives.target === 'sun' && (min < 0 || max > HOURS_IN_A_DAY)) {
    const message = 'A slider that moves the sun gives the hour, from 0 to 24.'
    return [flaw([...path, min < 0 ? 'min' : 'max'], message)]
  }
  return []
}
