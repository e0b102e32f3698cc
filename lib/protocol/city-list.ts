import * as z from 'zod'

/** Each needs a client token. */
export const CITY_ROUTES = {
  /** GET lists them. PUT with a `CityChoice` shows another, and then lists them. */
  list: '/api/cities',
  /** A small WebP of the city that `?name=` names, or of the built-in town. */
  preview: '/api/cities/preview',
} as const

/** `null` is the built-in town. */
export const CityChoice = z.object({ name: z.string().nullable() })
export type CityChoice = z.infer<typeof CityChoice>

export const CitySummary = CityChoice.extend({
  title: z.string(),
  current: z.boolean(),
  /** Missing until the town has been built, and from a city with a problem. */
  size: z.object({ buildings: z.number(), widthM: z.number(), heightM: z.number() }).optional(),
  /** Differs between imports of it. */
  version: z.string().optional(),
  /** An older Kupol imported it. It is shown as ever, but has no terrain and takes no plan. */
  isOutdated: z.boolean().optional(),
  /** Why it cannot be shown. */
  problem: z.string().optional(),
})
export type CitySummary = z.infer<typeof CitySummary>

export const CityList = z.object({ cities: z.array(CitySummary) })
export type CityList = z.infer<typeof CityList>
