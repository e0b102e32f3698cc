import * as z from 'zod'
import { degrees } from '@/lib/protocol/units'

function numberFrom(least: number, most: number): z.ZodCoercedNumber {
  const error = `must be a number from ${least} to ${most}`
  return z.coerce.number({ error }).min(least, { error }).max(most, { error })
}

const ViewOptions = z.object({
  view: z.enum(['flat', 'dome', 'table'], { error: 'must be flat, dome or table' }).default('flat'),
  fov: numberFrom(180, 220).default(180).transform(degrees),
  tilt: numberFrom(0, 45).default(0).transform(degrees),
  size: numberFrom(64, 4096).transform(Math.round).optional(),
  overlay: z.stringbool({ error: 'must be 0 or 1' }).default(true),
})
export type ViewOptions = z.infer<typeof ViewOptions>

/** Reads the query string of the dome's address. */
export function parseViewOptions(search: string): { options: ViewOptions } | { problem: string } {
  const given = [...new URLSearchParams(search)].filter(([, value]) => value.trim() !== '')
  const values = Object.fromEntries(
    given.map(([name, value]) => [name, value.trim().toLowerCase()]),
  )
  const parsed = ViewOptions.safeParse(values)
  if (parsed.success) return { options: parsed.data }

  const problems = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0])
    return `“${name}” ${message}, not “${values[name]}”.`
  })
  return { problem: problems.join(' ') }
}
