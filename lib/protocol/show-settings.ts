import * as z from 'zod'
import { GuideTool } from './guide'
import { BUILT_IN_SHOW_NAME } from './show-file'
import { SoundLevel } from './sound'

/** Which names guests are shown by: their own, their own once approved, or made-up ones. */
export const NamePolicy = z.enum(['typed', 'approved', 'generated'])
export type NamePolicy = z.infer<typeof NamePolicy>

/** How a service runs its shows. They are stored, and outlast an audience. */
export const ShowSettings = z.object({
  /** The show on stage, by its file's name without `.json`. */
  show: z.string(),
  /** What the dome writes in. `null` is the show's first language. */
  language: z.string().min(2).max(35).nullable(),
  /** Guests' free text waits for the presenter. */
  approval: z.boolean(),
  names: NamePolicy,
  reactions: z.boolean(),
  posts: z.boolean(),
  /** The show runs and starts over by itself. */
  exhibit: z.boolean(),
  /** What the voice guide may do. */
  guideTools: z.array(GuideTool).max(GuideTool.options.length),
  /** The guide may change the plan and the water. Until it is set, it may if it may show layers. */
  guideBuilds: z.boolean().optional(),
  /** Of all that the dome plays. */
  volume: SoundLevel.optional(),
  muted: z.boolean().optional(),
  /** Scenes play their music. */
  music: z.boolean().optional(),
  /** Votes, building and the reveal make sounds. */
  effects: z.boolean().optional(),
  /** The dome writes out the narration. */
  captions: z.boolean().optional(),
})
export type ShowSettings = z.infer<typeof ShowSettings>

export const DEFAULT_SETTINGS: ShowSettings = {
  show: BUILT_IN_SHOW_NAME,
  language: null,
  approval: true,
  names: 'typed',
  reactions: true,
  posts: true,
  exhibit: false,
  guideTools: GuideTool.options,
}

export function domeLanguage(
  { language }: Pick<ShowSettings, 'language'>,
  showLanguages: readonly string[],
): string {
  return language ?? showLanguages[0] ?? 'en'
}

export function guideMayBuild(settings: Pick<ShowSettings, 'guideTools' | 'guideBuilds'>): boolean {
  return settings.guideBuilds ?? settings.guideTools.includes('show_layers')
}

export type SoundSwitch = 'muted' | 'music' | 'effects' | 'captions'
type SoundSettings = Required<Pick<ShowSettings, 'volume' | SoundSwitch>>

/** With the usual value for each that has never been set. */
export function soundSettings(settings: Partial<ShowSettings>): SoundSettings {
  const { volume = 0.8, muted = false, music = true, effects = true, captions = true } = settings
  return { volume, muted, music, effects, captions }
}
