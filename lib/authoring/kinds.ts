// What checking and editing a show must know of each kind of question.
import { isJsonObject } from '@/lib/protocol/json'
import { ChangeDesign } from '@/lib/protocol/plan'
import type { QuestionKind } from '@/lib/protocol/question'
import type { DraftOf, DraftOption } from './draft'
import { didYouMean, fatal, flaw, quoted, type Mistake } from './mistake'
import { objectIn, objectsIn, type Located } from './values'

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
  build: { newFields: () => ({ pieces: [] }), mistakes: pieceMistakes },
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

/** What a slider gives where its number is taken as it is. All of them start at 0. */
const DRIVEN_RANGES = new Map<unknown, { most: number; gives: string }>([
  ['sun', { most: 24, gives: 'the sun gives the hour' }],
  ['height', { most: 1000, gives: 'a height gives metres' }],
  ['level', { most: 100, gives: 'the water gives metres' }],
  ['rain', { most: 1000, gives: 'the rain gives millimetres' }],
])

function scaleMistakes({ value, path }: Located): Mistake[] {
  const { min = 0, max = 10, step = 1, drives } = value
  if (typeof min !== 'number' || typeof max !== 'number') return []
  if (min >= max) return [fatal([...path, 'max'], `This must be more than the lowest, ${min}.`)]
  if (typeof step === 'number' && step > max - min) {
    return [flaw([...path, 'step'], 'A step is longer than the whole slider.')]
  }
  const range = isJsonObject(drives) && DRIVEN_RANGES.get(drives.target)
  if (range && (min < 0 || max > range.most)) {
    const message = `A slider that moves ${range.gives}, from 0 to ${range.most}.`
    return [flaw([...path, min < 0 ? 'min' : 'max'], message)]
  }
  return []
}

function pieceMistakes(question: Located): Mistake[] {
  return objectsIn(question, 'pieces').flatMap(({ value, path }) => {
    const kind = ChangeDesign.safeParse(value.change).data?.kind
    if (!kind || value.longestM === undefined || kind === 'wall' || kind === 'bridge') return []
    return flaw([...path, 'longestM'], 'Only a wall or a bridge has a length, so this is ignored.')
  })
}
