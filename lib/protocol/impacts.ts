// What a city, with its plan, does to the people in it. docs/impacts.md has the methods.
import * as z from 'zod/mini'

export const IMPACT_NAMES = ['homes', 'sun', 'walk', 'green', 'noise', 'flood'] as const
export const ImpactName = z.enum(IMPACT_NAMES)
export type ImpactName = z.infer<typeof ImpactName>

/** `before` is without the plan, in the same water. `sun` counts hectares, and the rest residents. */
export const ImpactFigure = z.object({ before: z.number(), now: z.number() })
export type ImpactFigure = z.infer<typeof ImpactFigure>

/** An impact that the city's data cannot give is `null`. */
export const Impacts = z.record(ImpactName, z.nullable(ImpactFigure))
export type Impacts = z.infer<typeof Impacts>

export const ImpactReport = z.object({
  impacts: Impacts,
  /** Why each of those that are `null` is so, and what would mend it. */
  missing: z.partialRecord(ImpactName, z.string()),
  /** The middle of the 300 m where most residents are now badly off, or for `homes` where most live. */
  worst: z.optional(z.partialRecord(ImpactName, z.object({ u: z.number(), v: z.number() }))),
  /** The computing failed, so this says nothing of what the city can give. */
  failed: z.optional(z.boolean()),
})
export type ImpactReport = z.infer<typeof ImpactReport>

export const OLD_CITY_REASON =
  'The city was imported by an older Kupol, which kept no model of it. Import it again.'

export const FLAT_CITY_REASON =
  'The city has no terrain. Import it again with an elevation model, such as a GeoTIFF.'

export function noImpacts(): Impacts {
  return { homes: null, sun: null, walk: null, green: null, noise: null, flood: null }
}

/** For when every impact is missing for one reason. */
export function reportWithout(reason: string): ImpactReport {
  const missing = Object.fromEntries(IMPACT_NAMES.map((name) => [name, reason]))
  return { impacts: noImpacts(), missing }
}

/** `impact/sun` is the map of an impact, and `impact/sun-change` what the plan has changed in it. */
export const IMPACT_RASTER_PREFIX = 'impact/'

/** Each takes a `Scenario` by POST, with a host or client token. With `?lane=`, a request that still
 * waits when a later one comes gets 409. */
export const IMPACT_ROUTES = {
  /** Gives an `ImpactReport`. */
  figures: '/api/impacts',
  /** Takes `?name=`, such as `impact/sun`, and gives that map as a PNG. */
  map: '/api/impacts/map',
  /** Gives the flood as the dome draws it: an opaque PNG whose red × 256 + green is its depth in cm. */
  water: '/api/impacts/water',
} as const

export interface ImpactRaster {
  impact: ImpactName
  isChange: boolean
}

export const IMPACT_RASTERS = IMPACT_NAMES.flatMap((impact) => [
  `${IMPACT_RASTER_PREFIX}${impact}`,
  `${IMPACT_RASTER_PREFIX}${impact}-change`,
])

/** What a layer's `raster` shows, if it is one of `IMPACT_RASTERS` in any letter case. */
export function impactRasterOf(raster: string): ImpactRaster | undefined {
  const index = IMPACT_RASTERS.indexOf(raster.toLowerCase())
  const impact = IMPACT_NAMES[index >> 1]
  return impact && { impact, isChange: index % 2 === 1 }
}
