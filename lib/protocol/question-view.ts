// A question in `ShowState`. Each result is `null` for a role that may not see it yet: the
// presenter sees all, the dome sees live results unless they are hidden or a quiz's, and phones see
// them once the question is closed and revealed. No field grows with the crowd.
import * as z from 'zod/mini'
import { MapPoint, PlacedPiece } from './answer'
import { ImpactName } from './impacts'
import { BuiltView, DesignView, ImpactEffect } from './plan-view'
import { Text } from './text'

/**
 * A copy of a picture in the media folder, in a size that suits the role. Its `url` is on the same
 * origin and needs no token. A picture that is missing or broken is left out of the view.
 */
const PictureView = z.object({ url: z.string(), width: z.number(), height: z.number() })
export type PictureView = z.infer<typeof PictureView>
const picture = z.optional(PictureView)

const OptionView = z.object({ id: z.string(), label: Text, color: z.string(), picture })
export type OptionView = z.infer<typeof OptionView>

const PieceView = z.object({
  id: z.string(),
  label: Text,
  color: z.string(),
  picture,
  change: DesignView,
  /** It takes a `line` of two points, and not `u` and `v`. */
  onLine: z.boolean(),
  longestM: z.optional(z.number()),
})
export type PieceView = z.infer<typeof PieceView>

/** By option id, with every option listed: its votes, or in a `rank` its points. */
const Tally = z.record(z.string(), z.number())
export type Tally = z.infer<typeof Tally>

const Leader = z.object({ name: z.string(), points: z.number() })
export type Leader = z.infer<typeof Leader>

/** `counts` has up to 25 evenly spaced bins, centred on values from `min` to `max`. */
const Spread = z.object({ median: z.nullable(z.number()), counts: z.array(z.number()) })

const Word = z.object({ text: z.string(), count: z.number() })
export type Word = z.infer<typeof Word>

/** Equal leaders. With nobody to settle it and nothing to decide, it ends level: `settledBy` is `null`. */
const Tie = z.object({
  options: z.array(z.string()),
  settledBy: z.nullable(z.enum(['presenter', 'order'])),
})
export type Tie = z.infer<typeof Tie>

const common = {
  id: z.string(),
  /** Differs for each asking and each reset, but not when it is reopened. */
  round: z.number(),
  prompt: Text,
  picture,
  open: z.boolean(),
  /** It is closed, and its results are out. */
  revealed: z.boolean(),
  answered: z.number(),
  /** While it counts down: its whole length, and what was left when this state was sent. */
  timer: z.nullable(z.object({ totalMs: z.number(), leftMs: z.number() })),
  /** An option's id. In a quiz it is the correct one, and in a `rank` the first. */
  winner: z.nullable(z.string()),
  /** The figures to show with it. */
  impacts: z.optional(z.array(ImpactName)),
  /** What its result has done to those: `before` is the plan without it. It is a result too. */
  effect: z.optional(ImpactEffect),
}
const voted = {
  ...common,
  options: z.array(OptionView),
  tally: z.nullable(Tally),
  /** Once a `choice` or a `rank` has closed on one. */
  tie: z.optional(Tie),
}

export const QuestionView = z.discriminatedUnion('kind', [
  z.object({ ...voted, kind: z.literal('choice'), max: z.number() }),
  z.object({
    ...voted,
    kind: z.literal('quiz'),
    explanation: z.nullable(Text),
    /** The best five over all revealed quizzes. */
    leaders: z.nullable(z.array(Leader)),
    /** It is open although the room has seen the answer, so answers earn no points. */
    spoiled: z.optional(z.boolean()),
  }),
  z.object({ ...voted, kind: z.literal('rank') }),
  z.object({
    ...common,
    kind: z.literal('scale'),
    min: z.number(),
    max: z.number(),
    step: z.number(),
    unit: Text,
    minLabel: Text,
    maxLabel: Text,
    /** Its values are hours of the day. */
    clock: z.boolean(),
    spread: z.nullable(Spread),
  }),
  z.object({
    ...common,
    kind: z.literal('place'),
    /** Where the answers are densest. */
    hotspot: z.nullable(MapPoint),
    /** The latest answers, for the presenter alone. The city gets its pins and heat as cues. */
    pins: z.nullable(z.array(MapPoint)),
  }),
  z.object({
    ...common,
    kind: z.literal('words'),
    maxLength: z.number(),
    /** The commonest approved answers, commonest first. */
    cloud: z.nullable(z.array(Word)),
  }),
  z.object({
    ...common,
    kind: z.literal('build'),
    pieces: z.array(PieceView),
    builds: z.union([z.number(), z.literal('all')]),
    map: z.object({ widthM: z.number(), heightM: z.number() }),
    /** How many guests have picked each piece. */
    tally: z.nullable(Tally),
    /** Most support first. Phones get only the first few, and `builtCount` says of how many. */
    built: z.nullable(z.array(BuiltView)),
    builtCount: z.nullable(z.number()),
    /** The latest answers, for the presenter alone. The city gets them as proposals. */
    placed: z.nullable(z.array(PlacedPiece)),
  }),
])
export type QuestionView = z.infer<typeof QuestionView>
export type QuestionViewOf<Kind extends QuestionView['kind']> = Extract<
  QuestionView,
  { kind: Kind }
>
