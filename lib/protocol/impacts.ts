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
})
export type ImpactReport = z.infer<typeof ImpactReport>

/** `impact/sun` is the map of an impact, and `impact/sun-change` what the plan has changed in it. */
export const IMPACT_RASTER_PREFIX = 'impact/'

/** Each takes a `Scenario` by POST, with a host or client token. */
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
