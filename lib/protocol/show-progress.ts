import * as z from 'zod'
import { Question } from './question'

/** One asking of a question. Its answers are stored under its place in `rounds`. */
export const Round = z.object({
  question: Question,
  /** The scene that it belongs to, or `null` if it was asked on the spot. */
  scene: z.string().nullable(),
  open: z.boolean(),
  winner: z.string().nullable(),
})
export type Round = z.infer<typeof Round>

/** How far one audience has come. This is stored, so it is part of the database's format. */
export const Progress = z.object({
  scene: z.string(),
  rounds: z.array(Round),
  /** The round on show, which is the only one that can be open. */
  current: z.int().nullable(),
})
export type Progress = z.infer<typeof Progress>
