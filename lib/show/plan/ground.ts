import { Site } from '@/lib/plan/site'
import { COVER } from '@/lib/plan/site-file'
import type { Change } from '@/lib/protocol/plan'

/** Where guests build: the city on show, and the plan so far. */
export interface BuildingGround {
  readonly site: Site
  /** Without it the site is bare and only as large as the map, so no place can be checked. */
  readonly isSurveyed: boolean
  readonly plan: readonly Change[]
}

/** Stands in for the site of a city that was imported before there were plans. */
export function bareSite({ widthM, heightM }: Pick<Site, 'widthM' | 'heightM'>): Site {
  const none = new Float32Array()
  return new Site({
    frame: Float32Array.of(widthM, heightM, 1),
    buildings: none,
    rings: new Uint32Array(),
    points: none,
    segments: none,
    cover: Uint8Array.of(COVER.open),
  })
}
