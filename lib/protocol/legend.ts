import * as z from 'zod/mini'
import { upToFirstWrong } from './long-list'
import { Text } from './text'

const Stop = z.object({ color: z.string().check(z.regex(/^#[\da-f]{6}$/i)), label: Text })

export const Legend = z.object({
  title: Text,
  /** A `ramp` blends between evenly spaced stops; `swatches` lists them apart. */
  kind: z.enum(['ramp', 'swatches']),
  stops: z.nonoptional(z.pipe(z.transform(upToFirstWrong(Stop)), z.array(Stop))),
  /** A caveat that must be shown with the legend, such as that the layer is an estimate. */
  note: z.optional(Text),
})
export type Legend = z.infer<typeof Legend>
