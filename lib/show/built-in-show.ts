import { Show, SHOW_FORMAT } from '@/lib/protocol/show-file'
import { say } from './built-in/cues'
import { EVENING } from './built-in/evening'
import { MORNING } from './built-in/morning'
import { PROJECTS } from './built-in/projects'

/** One day as a city's planners, from dawn to night, in ten minutes by either branch. */
export const BUILT_IN_SHOW: Show = Show.parse({
  format: SHOW_FORMAT,
  title: say('The city is yours', 'Staden är er'),
  languages: ['en', 'sv'],
  scenes: [...MORNING, ...PROJECTS, ...EVENING],
})
