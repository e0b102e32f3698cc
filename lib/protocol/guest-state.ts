// All that the director tells a phone.
import * as z from 'zod/mini'
import { AnswerValue } from './answer'
import { ImpactName, Impacts } from './impacts'
import { Legend } from './legend'
import { Approval, Post } from './participation'
import { OwnPiece } from './plan-view'
import { QuestionView } from './question-view'
import { Text } from './text'

/** What every role's `ShowState` has. */
export const commonState = {
  type: z.literal('ShowState'),
  title: Text,
  /** How many guests are connected now. */
  guests: z.number(),
  scene: z.object({
    id: z.string(),
    title: Text,
    text: Text,
    lobby: z.boolean(),
    /** The figures to show in it. */
    impacts: z.optional(z.array(ImpactName)),
  }),
  /** The scene's own, else that of the topmost layer that has one. */
  legend: z.nullable(Legend),
  /** Differs once another city is on show, whose map must be fetched. */
  city: z.optional(z.string()),
  /** Simulated guests are taking part, and nothing is kept. */
  rehearsal: z.boolean(),
  /** What the whole plan does, in the water as it stands. */
  impacts: z.optional(Impacts),
  /** The plan or the flood has changed, and `impacts` has yet to follow. */
  impactsPending: z.optional(z.boolean()),
}

export const GuestQuestion = z.intersection(
  QuestionView,
  z.object({
    /** This guest's own counted answer. */
    answer: z.nullable(AnswerValue),
  }),
)
export type GuestQuestion = z.infer<typeof GuestQuestion>

export const GuestShowState = z.object({
  ...commonState,
  code: z.string(),
  question: z.nullable(GuestQuestion),
  /** Whether reactions are on. */
  reactions: z.boolean(),
  /** A few of the most upvoted and the newest posts, or `null` while posts are off. */
  posts: z.nullable(z.array(Post)),
})
export type GuestShowState = z.infer<typeof GuestShowState>

/** What concerns one guest alone. It is sent on joining, and when it changes. */
export const GuestState = z.object({
  type: z.literal('GuestState'),
  /** As others see it, after the word filter and the presenter's renaming. */
  name: z.string(),
  /** Why `name` is not the one that the guest typed, unless the presenter gave it. */
  nameReason: z.optional(z.enum(['pending', 'generated', 'refused', 'locked'])),
  /** For a guest who came late: every round with a lower number had closed by then. */
  firstRound: z.optional(z.number()),
  /** This guest has the marker. */
  steering: z.boolean(),
  /** Over all revealed quizzes. `gained` is from the one on show or the latest, and `place` starts at 1. */
  score: z.nullable(z.object({ points: z.number(), gained: z.number(), place: z.number() })),
  posts: z.array(
    z.object({ id: z.string(), key: z.string(), text: z.string(), approval: Approval }),
  ),
  /** The ids of the posts that this guest has upvoted. */
  upvoted: z.array(z.string()),
  piece: z.optional(OwnPiece),
})
export type GuestState = z.infer<typeof GuestState>
