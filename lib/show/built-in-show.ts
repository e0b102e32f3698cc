import { Show, SHOW_FORMAT } from '@/lib/protocol/show-file'
import { AFTERNOON } from './built-in/afternoon'
import { say } from './built-in/cues'
import { EVENING } from './built-in/evening'
import { MORNING } from './built-in/morning'
import { PROJECTS } from './built-in/projects'

/** A day as a city's planners, in ten minutes by either branch, which ends on the city that they made. */
export const BUILT_IN_SHOW: Show = Show.parse({
  format: SHOW_FORMAT,
  title: say('The city is yours', 'Staden är er'),
  languages: ['en', 'sv'],
  scenes: [...MORNING, ...PROJECTS, ...AFTERNOON, ...EVENING],
})
