import * as z from 'zod'
import { LinkRefusal } from '@/lib/links/link'
import type { LinkClient } from '@/lib/links/link-client'
import { isOff, type Query } from '@/lib/protocol/igloo-uri'
import { describeProblem } from '@/lib/protocol/problem'
import type { TwinState } from '@/lib/twin/state'

export type PathAction = (client: LinkClient, query: Query) => Promise<void> | void

export interface Property {
  get: (client: LinkClient, query: Query) => Query
  set?: PathAction
  /** Each of these layers or changes has its own, named by `id`. */
  itemsIn?: (twin: TwinState) => readonly { id: string }[]
}

/** What a controller can reach. */
export interface Paths {
  properties: Record<string, Property>
  /** Actions take no value, so a button's release does nothing. */
  actions: Record<string, PathAction>
}

export const Name = z.string('is missing').min(1, 'is empty')

/** A desk set to another language writes a decimal comma. */
export const Amount = Name.transform((text) => Number(text.replace(',', '.').trim() || NaN)).pipe(
  z.number('expected a number'),
)

/** Decimal hours, or a time such as 18:30. */
export const Hours = Name.transform((text) => {
  const [, hours, minutes] = /^(\d{1,2}):([0-5]\d)$/.exec(text) ?? []
  return hours ? String(Number(hours) + Number(minutes) / 60) : text
})
  .pipe(Amount)
  .pipe(z.number().min(0).max(24))

export const Switch = Name.transform((text) => !isOff(text))

/** A button sends its message twice: with 1 when it is pressed, and with 0 when it is let go. */
export function isRelease(query: Query): boolean {
  const value = query.findLast(([key]) => key === 'value')?.[1]
  return typeof value === 'string' && isOff(value)
}

export function readArguments<Shape extends z.ZodRawShape>(
  query: Query,
  shape: Shape,
): z.infer<z.ZodObject<Shape>> {
  // Compiling a schema that is used once costs more than it saves.
  const parsed = z.object(shape).safeParse(Object.fromEntries(query), { jitless: true })
  if (parsed.success) return parsed.data
  throw new LinkRefusal('invalidAddress', describeProblem(parsed.error))
}

export function queryOf(fields: Record<string, string | number | boolean>): Query {
  return Object.entries(fields).map(([key, value]) => [
    key,
    String(typeof value === 'boolean' ? Number(value) : value),
  ])
}
