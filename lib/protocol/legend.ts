import * as z from 'zod/mini'
import { Text } from './text'

export const Legend = z.object({
  title: Text,
  /** A `ramp` blends between evenly spaced stops; `swatches` lists them apart. */
  kind: z.enum(['ramp', 'swatches']),
  stops: z.array(z.object({ color: z.string().check(z.regex(/^#[\da-f]{6}$/i)), label: Text })),
  /** A caveat that must be shown with the legend, such as that the layer is an estimate. */
  note: z.optional(Text),
})
export type Legend = z.infer<typeof Legend>
