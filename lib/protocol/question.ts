// Questions as a show file or an `ask` has them. What each role sees is in question-view.ts.
import * as z from 'zod'
import { EyeHeight } from './camera'
import { IMPACT_NAMES } from './impacts'
import { HexColor } from './layer'
import { upToFirstWrong } from './long-list'
import { MediaName } from './media'
import { ChangeDesign, ChangeId, MAX_CHANGES } from './plan'
import { isBlank, Text } from './text'
import { Cue } from './twin'

export const MAX_OPTIONS = 12
const MAX_WORDS_LENGTH = 60

export const Id = z.string().min(1).max(100)
export const OptionalText = z.optional(Text).default('')
export const Cues = z.preprocess(upToFirstWrong(Cue), z.array(Cue)).default([])
export const Seconds = z.number().min(1).max(3600)

export const ImpactList = z.array(z.enum(IMPACT_NAMES)).max(IMPACT_NAMES.length)

export const haveUniqueIds = (items: { id: string }[]): boolean =>
  new Set(items.map((item) => item.id)).size === items.length

export const Option = z.object({
  id: Id,
  label: Text,
  color: HexColor.optional(),
  picture: z.optional(MediaName),
  /** Sent to the host if this option wins. */
  cues: Cues,
  /** The scene that comes next if this option wins. */
  next: Id.optional(),
})
export type Option = z.infer<typeof Option>

const options = z
  .array(Option)
  .min(1)
  .max(MAX_OPTIONS)
  .refine(haveUniqueIds, 'two options share an id')

const common = {
  id: Id,
  prompt: Text,
  picture: z.optional(MediaName),
  /** It closes by itself after this long. */
  seconds: Seconds.optional(),
  /** Only the presenter sees the results, and the city stays as it is, until the reveal. */
  hidden: z.boolean().default(false),
  /** The dome and the phones show these figures, and what the result does to them. */
  impacts: ImpactList.optional(),
}

/**
 * What a scale's median moves. The sun takes it as the hour, a height and the level as metres, the
 * rain as millimetres, and a layer as a share of the scale.
 */
export const Drive = z.discriminatedUnion('target', [
  z.object({ target: z.literal('sun') }),
  z.object({ target: z.literal('opacity'), layer: Id }),
  z.object({
    target: z.literal('crop'),
    layer: Id,
    field: z.enum(['min_u', 'max_u', 'min_v', 'max_v', 'radius']),
  }),
  z.object({ target: z.literal('height'), change: ChangeId }),
  z.object({ target: z.literal('level') }),
  z.object({ target: z.literal('rain') }),
])
export type Drive = z.infer<typeof Drive>

const Choice = z.object({
  ...common,
  kind: z.literal('choice'),
  options,
  /** How many options a guest may pick. */
  max: z.int().min(1).max(MAX_OPTIONS).default(1),
  /** While it is open, the layers and changes in each option's cues show as strongly as its share of the votes. */
  fade: z.boolean().default(false),
})

const Quiz = z
  .object({
    ...common,
    kind: z.literal('quiz'),
    options,
    seconds: Seconds.default(20),
    /** The option that wins, whatever the room answers. */
    correct: Id,
    /** Shown with the correct answer. */
    explanation: OptionalText,
  })
  .refine((quiz) => quiz.options.some(({ id }) => id === quiz.correct), {
    path: ['correct'],
    error: 'must be the id of one of the options',
  })

const Scale = z
  .object({
    ...common,
    kind: z.literal('scale'),
    min: z.number().default(0),
    max: z.number().default(10),
    step: z.number().positive().default(1),
    unit: OptionalText,
    minLabel: OptionalText,
    maxLabel: OptionalText,
    drives: Drive.optional(),
  })
  .refine(({ min, max }) => min < max, { path: ['max'], error: 'must be greater than min' })

const Place = z.object({ ...common, kind: z.literal('place') })

const Rank = z.object({ ...common, kind: z.literal('rank'), options })

const Words = z.object({
  ...common,
  kind: z.literal('words'),
  maxLength: z.int().min(1).max(MAX_WORDS_LENGTH).default(24),
})

export const Piece = z.object({
  id: Id,
  label: Text,
  color: HexColor.optional(),
  picture: z.optional(MediaName),
  change: ChangeDesign,
  /** Of a wall or a bridge. */
  longestM: z.number().min(10).optional(),
})
export type Piece = z.infer<typeof Piece>

const Build = z.object({
  ...common,
  kind: z.literal('build'),
  pieces: z.array(Piece).min(1).max(MAX_OPTIONS).refine(haveUniqueIds, 'two pieces share an id'),
  /** How many of the proposals with most support are built, or every guest's own. */
  builds: z.union([z.int().min(1).max(MAX_CHANGES), z.literal('all')]).default(1),
  /** The camera goes to what was built. */
  look: z.boolean().default(true),
  /** It stands this many metres over the ground at the foot of it, and makes no tour. */
  eye: EyeHeight.optional(),
})

export const Question = z.discriminatedUnion('kind', [
  Choice,
  Quiz,
  Scale,
  Place,
  Rank,
  Words,
  Build,
])
export type Question = z.infer<typeof Question>
export type QuestionKind = Question['kind']
export type QuestionOf<Kind extends QuestionKind> = Extract<Question, { kind: Kind }>

export function optionsOf(question: Question): Option[] {
  return 'options' in question ? question.options : []
}

export function piecesOf(question: Question): Piece[] {
  return 'pieces' in question ? question.pieces : []
}

/** Says which option or piece would be a blank button, or returns `''`. */
export function emptyOptionIn(question: Question): string {
  const index = [...optionsOf(question), ...piecesOf(question)].findIndex(({ label }) =>
    isBlank(label),
  )
  return index < 0 ? '' : `${'pieces' in question ? 'Piece' : 'Option'} ${index + 1} is empty`
}
