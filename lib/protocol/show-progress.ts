// This is stored, so it is part of the database's format. Times are milliseconds since 1970.
import * as z from 'zod'
import { Change } from './plan'
import { ImpactEffect } from './plan-view'
import { Question } from './question'

export const BuiltChange = z.intersection(Change, z.object({ piece: z.string(), support: z.int() }))
export type BuiltChange = z.infer<typeof BuiltChange>

/** One asking of a question. Its answers are stored under its number. */
export const Round = z.object({
  number: z.int(),
  question: Question,
  /** The scene that it belongs to. `null` if it was asked on the spot, or the scene asks anew. */
  scene: z.string().nullable(),
  askedAt: z.number(),
  open: z.boolean(),
  revealed: z.boolean(),
  timer: z.object({ totalMs: z.number(), closesAt: z.number() }).nullable(),
  winner: z.string().nullable(),
  /** The presenter picked the winner among equal leaders. */
  picked: z.boolean().optional(),
  /** In a quiz whose answer has been shown, the time of the last answer before that. Later ones earn nothing. */
  spoiledAfterMs: z.number().optional(),
  /** Settled when a `build` question closes, since it depends on the city and the plan just then. */
  built: z.array(BuiltChange).optional(),
  /** What its result did to its `impacts`, when it was last on show. */
  effect: z.optional(ImpactEffect),
})
export type Round = z.infer<typeof Round>

/** How far one audience has come. */
export const Progress = z.object({
  /** The name of the show. */
  show: z.string(),
  scene: z.string(),
  /** The scenes that led here. */
  path: z.array(z.string()),
  /** Those since the show last started over. */
  rounds: z.array(Round),
  /** The number of the round on show, which is the only one that can be open. */
  current: z.int().nullable(),
  nextRound: z.int(),
  /** When the show left its first scene. */
  startedAt: z.number().nullable(),
  enteredAt: z.number(),
  /** When the scene or the state of its question last changed. */
  changedAt: z.number(),
  blackout: z.boolean(),
  /** The id of the post on the dome. */
  featured: z.string().nullable(),
  /** The guest who has the marker. */
  steering: z.string().nullable(),
  /** Older posts are in the results, but no longer in the show. */
  postsSince: z.number(),
  /** Names the map on which the plan was last changed. */
  planMap: z.string().optional(),
})
export type Progress = z.infer<typeof Progress>
