import * as z from 'zod'
import { Persona } from './guide'
import { IMPACT_NAMES } from './impacts'
import { Legend } from './legend'
import { upToFirstWrong } from './long-list'
import { Look } from './look'
import { Cues, haveUniqueIds, Id, ImpactList, OptionalText, Question, Seconds } from './question'
import { Music, Narration } from './sound'
import { Text } from './text'

export const SHOW_FORMAT = 1

/** The name of the show that comes with Kupol. No file can have it. */
export const BUILT_IN_SHOW_NAME = 'built-in'

/** What a city may lack: the figure of an impact, or a sea, river or lake. */
export const CityNeed = z.enum([...IMPACT_NAMES, 'water'])
export type CityNeed = z.infer<typeof CityNeed>

export const Scene = z.object({
  id: Id,
  title: Text,
  /** For the phones. */
  text: OptionalText,
  /** For the presenter alone. */
  notes: OptionalText,
  /** Without one, the dome and the phones show that of the topmost layer that has one. */
  legend: z.optional(Legend),
  /** The dome shows the code, its QR code and who has joined. */
  lobby: z.boolean().default(false),
  cues: Cues,
  /** Moves the camera after the cues. If there is no such target, it stays where they put it. */
  look: Look.optional(),
  /** The dome and the phones show these figures. */
  impacts: ImpactList.optional(),
  /** The story passes over it on a city that lacks one of these. */
  needs: z.array(CityNeed).max(CityNeed.options.length).optional(),
  /** Spoken once, from the start of the scene. */
  narration: Narration.optional(),
  /** Loops, and goes on unbroken into a next scene that has the same. */
  music: Music.optional(),
  question: Question.optional(),
  /** In seconds. An exhibit moves on after it. For a presenter it is only a guide. */
  duration: Seconds.optional(),
  /** The scene that follows, if not the next in the list. A winning option's `next` goes first. */
  next: Id.optional(),
})
export type Scene = z.infer<typeof Scene>

const Language = z.string().min(2).max(35)

export const Show = z.object({
  format: z.literal(SHOW_FORMAT),
  title: Text,
  /** The languages that it is written in. */
  languages: z.preprocess(upToFirstWrong(Language), z.array(Language).min(1)).default(['en']),
  guide: Persona.optional(),
  scenes: z
    .tuple([Scene], Scene)
    .refine(haveUniqueIds, 'two scenes share an id')
    .refine(
      (scenes) => haveUniqueIds(scenes.flatMap((scene) => scene.question ?? [])),
      'two questions share an id',
    ),
})
export type Show = z.infer<typeof Show>
