import { createRequire } from 'node:module'
import { toProj4, type GeoKeys } from 'geotiff-geokeys-to-proj4'
import proj4 from 'proj4'
import * as z from 'zod'
import { distance, type Point } from '@/lib/city/geometry/point'
import { radians, toDegrees } from '@/lib/protocol/units'

/** About ten metres. */
const SAME_DEGREES = 1e-4

const Parameters = z.object({
  projName: z.string(),
  a: z.number(),
  x0: z.number().catch(0),
  y0: z.number().catch(0),
  long0: z.number().catch(0),
  lat0: z.number().catch(0),
  lat1: z.number().optional().catch(undefined),
  to_meter: z.number().catch(1),
  datum: z.object({ datum_type: z.number() }),
})

/** Throws for a definition that proj4 cannot read. */
export function parametersOf(definition: string): z.infer<typeof Parameters> {
  return Parameters.parse(new proj4.Proj(definition))
}

function olderList(): Record<string, [name: string, definition: string]> {
  return createRequire(import.meta.url)('proj4-list') as ReturnType<typeof olderList>
}

/** The older list knows how national datums lie. The newer one has the systems added since. */
export function definitionOfCode(code: number): string | undefined {
  return olderList()[`EPSG:${code}`]?.[1] ?? definitionOfKeys({ ProjectedCSTypeGeoKey: code })
}

export function definitionOfKeys(keys: GeoKeys): string | undefined {
  try {
    const { proj4: definition, errors } = toProj4(keys)
    // GDAL always names both, and rightly so.
    if (Object.keys(errors).some((error) => error !== 'bothGCSAndPCSAreSet')) return undefined
    return definition.replace(/\+axis=\w+/, '')
  } catch {
    return undefined
  }
}

/**
 * A shapefile's .prj has no code and does not say how its datum lies. This finds the listed system
 * with the same projection, unless there are several that would put the data in different places.
 */
export function listedTwinOf(wkt: string): string | undefined {
  const own = parametersOf(wkt)
  const middle = [own.long0, own.lat1 ?? own.lat0].map((angle) => toDegrees(radians(angle)) + 0.5)
  const probe = proj4('WGS84', wkt, middle)
  const placeBy = (definition: string): Point => proj4(definition, 'WGS84', [...probe] as Point)
  const rough = placeBy(wkt)

  function isTwin(definition: string): boolean {
    try {
      const { a, x0, y0, long0 } = parametersOf(definition)
      const gaps = [a - own.a, x0 - own.x0, y0 - own.y0, (long0 - own.long0) * a]
      // No datum is shifted by much more than a kilometre.
      return gaps.every((gap) => Math.abs(gap) < 0.5) && distance(placeBy(definition), rough) < 0.02
    } catch {
      return false
    }
  }
  const [first, ...others] = Object.values(olderList())
    .map(([, definition]) => definition)
    .filter((definition) => definition.includes('+towgs84') && isTwin(definition))
  const agree =
    first && others.every((other) => distance(placeBy(other), placeBy(first)) < SAME_DEGREES)
  return agree ? first : undefined
}
