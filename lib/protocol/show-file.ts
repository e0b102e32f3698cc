import * as z from 'zod'
import { HexColor } from './layer'
import { Text } from './text'
import { TwinRequest } from './twin'

export const SHOW_FORMAT = 1
export const MAX_OPTIONS = 12

const Id = z.string().min(1).max(100)
const OptionalText = z.optional(Text).default('')
const Cues = z.array(TwinRequest).default([])

const haveUniqueIds = (items: { id: string }[]): boolean =>
  new Set(items.map((item) => item.id)).size === items.length

export const Option = z.object({
  id: Id,
  label: Text,
  color: HexColor.optional(),
  /** Sent to the host if this option wins. */
  cues: Cues,
})
export type Option = z.infer<typeof Option>

export const Question = z.object({
  id: Id,
  kind: z.literal('choice'),
  prompt: Text,
  options: z.array(Option).min(1).max(MAX_OPTIONS).refine(haveUniqueIds, 'two options share an id'),
})
export type Question = z.infer<typeof Question>

export const Scene = z.object({
  id: Id,
  title: Text,
  /** For the phones. */
  text: OptionalText,
  /** For the presenter alone. */
  notes: OptionalText,
  /** The dome shows the code, its QR code and who has joined. */
  lobby: z.boolean().default(false),
  cues: Cues,
  question: Question.optional(),
})
export type Scene = z.infer<typeof Scene>

export const Show = z.object({
  format: z.literal(SHOW_FORMAT),
  title: Text,
  scenes: z
    .tuple([Scene], Scene)
    .refine(haveUniqueIds, 'two scenes share an id')
    .refine(
      (scenes) => haveUniqueIds(scenes.flatMap((scene) => scene.question ?? [])),
      'two questions share an id',
    ),
})
export type Show = z.infer<typeof Show>
