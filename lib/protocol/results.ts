import * as z from 'zod/mini'
import { Impacts } from './impacts'
import { Approval } from './participation'
import { Scenario } from './plan'
import { QuestionView } from './question-view'
import { Text } from './text'

/** All need a client token, and tell of that service alone. */
export const RESULT_ROUTES = {
  list: '/api/results',
  retention: '/api/results/retention',
  /** Followed by an audience's id, and for an export by a slash and the file's name. */
  audience: '/api/results/',
} as const

export const EXPORTS = [
  'answers.csv',
  'totals.csv',
  'questions.csv',
  'places.geojson',
  'plan.geojson',
] as const
export type ExportName = (typeof EXPORTS)[number]

export const Audience = z.object({
  id: z.string(),
  title: Text,
  /** Milliseconds since 1970. */
  startedAt: z.number(),
  /** `null` while it is live. */
  endedAt: z.nullable(z.number()),
  /** The most that were connected at once. */
  guests: z.number(),
  questions: z.number(),
  answers: z.number(),
})
export type Audience = z.infer<typeof Audience>

/** Days from an audience's end until it is deleted, or `null` for never. */
export const Retention = z.object({ days: z.nullable(z.int().check(z.gte(1), z.lte(36_500))) })
export type Retention = z.infer<typeof Retention>

/** How many audiences are too old for that setting. */
export const RetentionEffect = z.extend(Retention, { expired: z.number() })

/** The date has leapt from `since` to `now`. So many audiences stay until the limit is set again. */
export const RetentionPause = z.object({ since: z.number(), now: z.number(), expired: z.number() })
export type RetentionPause = z.infer<typeof RetentionPause>

export const AudienceList = z.object({
  audiences: z.array(Audience),
  retention: Retention,
  retentionPause: z.optional(RetentionPause),
})
export type AudienceList = z.infer<typeof AudienceList>

export const PastPost = z.object({
  text: z.string(),
  approval: Approval,
  postedAt: z.number(),
  votes: z.number(),
})
export type PastPost = z.infer<typeof PastPost>

/** The plan that an audience left, in the water of that moment, and its figures if they were ready. */
export const PastPlan = z.object({ ...Scenario.shape, impacts: z.nullable(Impacts) })
export type PastPlan = z.infer<typeof PastPlan>

export const AudienceSummary = z.object({
  /** `sameCity` is false if it was asked over another map than the server shows now. */
  rounds: z.array(z.object({ question: QuestionView, sameCity: z.boolean() })),
  posts: z.array(PastPost),
  plan: z.optional(z.extend(PastPlan, { sameCity: z.boolean() })),
  /** How many stored values are damaged, and left out here and in the exports. */
  unreadable: z.optional(z.number()),
})
export type AudienceSummary = z.infer<typeof AudienceSummary>
