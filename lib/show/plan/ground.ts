import { bareSite } from '@/lib/plan/bare-site'
import type { ImpactService } from '@/lib/plan/impact-service'
import type { Site } from '@/lib/plan/site'
import { COVER } from '@/lib/plan/site-file'
import type { CityManifest } from '@/lib/protocol/city'
import type { ImpactReport } from '@/lib/protocol/impacts'
import type { Change } from '@/lib/protocol/plan'

export type MapSize = Pick<Site, 'widthM' | 'heightM'>

export type ShownMap = MapSize & Pick<CityManifest, 'latitude' | 'longitude' | 'format' | 'terrain'>

export interface SurveyedCity {
  readonly site: Site
  /** Without it the site is bare and only as large as the map, so no place can be checked. */
  readonly isSurveyed: boolean
}

/** Where guests build: the city on show, and the plan so far. */
export interface BuildingGround extends SurveyedCity {
  readonly plan: readonly Change[]
  readonly worst?: ImpactReport['worst']
  /** `worst` has yet to follow the plan or the flood. */
  readonly isPending?: boolean
}

const bareSites = new WeakMap<MapSize, Site>()

/** A city that was imported before there were plans has no site, and gets a bare one. */
export function surveyOf(map: MapSize, impacts?: Pick<ImpactService, 'site'>): SurveyedCity {
  if (impacts?.site) return { site: impacts.site, isSurveyed: true }
  const site = bareSites.get(map) ?? bareSite(map)
  bareSites.set(map, site)
  return { site, isSurveyed: false }
}

const WATER_SAMPLES = 128
/** A fountain or a park's pond is no water to raise. */
const LEAST_WATER_SHARE = 0.002
const wetSites = new WeakMap<Site, boolean>()

export function hasWater(site: Site): boolean {
  const known = wetSites.get(site)
  if (known !== undefined) return known
  let wet = 0
  for (let row = 0.5; row < WATER_SAMPLES; row++) {
    for (let column = 0.5; column < WATER_SAMPLES; column++) {
      const point = site.toMetres({ u: column / WATER_SAMPLES, v: row / WATER_SAMPLES })
      if (site.coverAt(point) === COVER.water) wet++
    }
  }
  const isWet = wet / WATER_SAMPLES ** 2 >= LEAST_WATER_SHARE
  wetSites.set(site, isWet)
  return isWet
}
