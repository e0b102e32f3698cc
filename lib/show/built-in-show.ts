import { Show, SHOW_FORMAT } from '@/lib/protocol/show-file'
import type { Bed } from '@/lib/protocol/sound'
import { AFTERNOON } from './built-in/afternoon'
import { say } from './built-in/cues'
import { EVENING } from './built-in/evening'
import { MORNING } from './built-in/morning'
import { PROJECTS } from './built-in/projects'

/** Low enough for a presenter to speak over. */
const MUSIC_LEVEL = 0.5

const over = (bed: Bed, scenes: object[]): object[] =>
  scenes.map((scene) => ({ ...scene, music: { bed, level: MUSIC_LEVEL } }))

/** A day as a city's planners, in ten minutes by either branch, which ends on the city that they made. */
export const BUILT_IN_SHOW: Show = Show.parse({
  format: SHOW_FORMAT,
  title: say('The city is yours', 'Staden är er'),
  languages: ['en', 'sv'],
  scenes: [
    ...over('day', [...MORNING, ...PROJECTS]),
    ...over('dusk', AFTERNOON),
    ...over('night', EVENING),
  ],
})
