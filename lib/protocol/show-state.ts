import * as z from 'zod/mini'
import { Text } from './text'

const OptionView = z.object({ id: z.string(), label: Text, color: z.string() })
export type OptionView = z.infer<typeof OptionView>

/** Answers by option id. Every option is listed. */
const Tally = z.record(z.string(), z.number())
export type Tally = z.infer<typeof Tally>

const asked = {
  id: z.string(),
  kind: z.literal('choice'),
  prompt: Text,
  options: z.array(OptionView),
}
const progress = { open: z.boolean(), answered: z.number(), winner: z.nullable(z.string()) }
const scene = { id: z.string(), title: Text, text: Text, lobby: z.boolean() }

const common = {
  type: z.literal('ShowState'),
  title: Text,
  /** How many guests are connected now. */
  guests: z.number(),
  scene: z.object(scene),
}

export const GuestQuestion = z.object({
  ...asked,
  ...progress,
  /** `null` until the question closes. */
  tally: z.nullable(Tally),
  /** This guest's own counted answer. */
  answer: z.nullable(z.string()),
})
export type GuestQuestion = z.infer<typeof GuestQuestion>

export const GuestShowState = z.object({
  ...common,
  code: z.string(),
  question: z.nullable(GuestQuestion),
})
export type GuestShowState = z.infer<typeof GuestShowState>

export const LiveQuestion = z.object({ ...asked, ...progress, tally: Tally })
export type LiveQuestion = z.infer<typeof LiveQuestion>

export const GuestName = z.object({ user: z.string(), name: z.string() })
export type GuestName = z.infer<typeof GuestName>

const stage = {
  ...common,
  /** The latest arrivals that are still connected, oldest first. Its length is capped. */
  roster: z.array(GuestName),
  question: z.nullable(LiveQuestion),
}

export const HostShowState = z.object({
  ...stage,
  code: z.string(),
  /** What the QR code holds. */
  joinUrl: z.string(),
})
export type HostShowState = z.infer<typeof HostShowState>

export const SceneOutline = z.object({
  ...scene,
  notes: Text,
  question: z.nullable(z.object(asked)),
  /** The option that won this scene's question, once one has. */
  winner: z.nullable(z.string()),
})
export type SceneOutline = z.infer<typeof SceneOutline>

export const PresenterShowState = z.object({
  ...stage,
  /** `null` until a dome connects, since a session is its host's. */
  code: z.nullable(z.string()),
  joinUrl: z.nullable(z.string()),
  hostConnected: z.boolean(),
  scenes: z.array(SceneOutline),
  /** What is wrong right now, such as a full disk or a cue that the host refused. */
  problems: z.array(z.string()),
})
export type PresenterShowState = z.infer<typeof PresenterShowState>
