import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { BUS_LENGTH_M, colorOfLine, LONGEST_ID, type Vehicle } from './fleet'

export const TOPIC = 'PublicTraffic'

export type Sighting = { seen: Vehicle } | { removed: string } | { problem: string }

const LENGTHS_M: [kind: RegExp, length: number][] = [
  [/train|rail|tåg/i, 40],
  [/tram|spårv/i, 26],
  [/^(car|bil|taxi)$/i, 4.5],
]

const Id = z.union([z.string().min(1).max(LONGEST_ID), z.number().transform(String)])
const Removal = z.object({
  id: Id,
  Status: z.string().trim().toLowerCase().pipe(z.literal('remove')),
})
const Position = z.object({
  id: Id,
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  heading: z.number().nullable().catch(null),
  type: z.string().catch(''),
  color: z.string().catch(''),
})

/** Reads one frame: the topic, a space, and a vehicle as JSON. */
export function readSighting(frame: string): Sighting {
  // Python writes a missing heading as NaN, which JSON does not have.
  const json = parseJson(frame.slice(TOPIC.length).replace(/:\s*NaN\b/g, ':null'))
  if (json === undefined) return { problem: 'A message is not JSON' }
  const removal = Removal.safeParse(json).data
  if (removal) return { removed: removal.id }
  const parsed = Position.safeParse(json)
  if (!parsed.success) return { problem: `A vehicle was skipped. ${describeProblem(parsed.error)}` }

  const { type, color, ...place } = parsed.data
  const lengthM = LENGTHS_M.find(([kind]) => kind.test(type))?.[1] ?? BUS_LENGTH_M
  return { seen: { ...place, lengthM, color: colorOf(color) ?? colorOfLine(color || type) } }
}

const NAMED_COLORS = new Map(
  Object.entries({
    red: 0xff4d4d,
    green: 0x3ddc84,
    blue: 0x3d9bff,
    yellow: 0xffe14d,
    orange: 0xff9a3d,
    purple: 0xb57bff,
    white: 0xffffff,
  }),
)

function colorOf(text: string): number | undefined {
  const name = text.trim().toLowerCase()
  const [, long, short] = /^#?(?:([\da-f]{6})(?:[\da-f]{2})?|([\da-f]{3}))$/.exec(name) ?? []
  const digits = long ?? short?.replace(/./g, '$&$&')
  return digits ? parseInt(digits, 16) : NAMED_COLORS.get(name)
}
