import * as z from 'zod'
import { cleanText } from '@/lib/protocol/clean-text'
import { MAX_NAME_LENGTH } from '@/lib/protocol/relay'
import { degrees } from '@/lib/protocol/units'

export const VIEWS = ['flat', 'dome', 'mirror', 'table', 'panorama'] as const
export const QUALITY_NAMES = ['auto', 'low', 'medium', 'high'] as const
export const FOV_RANGE = [180, 220] as const
export const TILT_RANGE = [0, 45] as const
export const LARGEST_MASTER = 4096

function numberFrom(least: number, most: number): z.ZodCoercedNumber {
  const error = `must be a number from ${least} to ${most}`
  return z.coerce.number({ error }).min(least, { error }).max(most, { error })
}

function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  const error = `must be ${words.slice(0, -1).join(', ')} or ${words.at(-1)}`
  return z.string().toLowerCase().pipe(z.enum(words, { error }))
}

const Flag = z.stringbool({ error: 'must be 0 or 1' })

const ViewOptions = z.object({
  view: oneOf(VIEWS).default('flat'),
  fov: numberFrom(...FOV_RANGE)
    .default(180)
    .transform(degrees),
  tilt: numberFrom(...TILT_RANGE)
    .default(0)
    .transform(degrees),
  size: numberFrom(64, LARGEST_MASTER).transform(Math.round).optional(),
  mesh: z.string().optional(),
  quality: oneOf(QUALITY_NAMES).default('auto'),
  /** The frame rate that `auto` holds. The page fills in the display's. */
  fps: numberFrom(10, 240).optional(),
  overlay: Flag.default(true),
  grid: Flag.default(false),
  /** The water moves even when nothing else does. */
  water: Flag.default(false),
  sound: Flag.default(true),
  /** Follows the show beside the host, in silence. */
  display: Flag.default(false),
  /** What the dashboard calls a display. A long one would not fit in the greeting. */
  name: z
    .string()
    .transform((name) => cleanText(name, MAX_NAME_LENGTH))
    .optional(),
})
export type ViewOptions = z.infer<typeof ViewOptions>

/** Reads the dome's address, over the `remembered` settings. Both are query strings. */
export function parseViewOptions(
  search: string,
  remembered = '',
): { options: ViewOptions } | { problem: string } {
  const stored = valuesIn(remembered)
  // What is remembered cannot be seen or mended, so it never counts as a mistake.
  const values = { ...(ViewOptions.safeParse(stored).success && stored), ...valuesIn(search) }
  const parsed = ViewOptions.safeParse(values)
  if (parsed.success) return { options: parsed.data }

  const problems = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0])
    return `“${name}” ${message}, not “${values[name]}”.`
  })
  return { problem: problems.join(' ') }
}

function valuesIn(query: string): Record<string, string> {
  const given = [...new URLSearchParams(query)].filter(([, value]) => value.trim() !== '')
  return Object.fromEntries(given.map(([name, value]) => [name, value.trim()]))
}
