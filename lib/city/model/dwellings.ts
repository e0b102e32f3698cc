import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { highest, sum } from '@/lib/geometry/numbers'
import { area, contains, type Polygon } from '@/lib/geometry/polygon'
import type { Area, AreaKind, Solid } from './city-model'
import { isSet, lookUp, type FeatureTags } from './tags'

const words = (...lines: string[]): Set<string> => new Set(lines.join(' ').split(' '))

const HOMES = words(
  'apartments residential house detached semidetached_house semi terrace bungalow dormitory',
  'farm houseboat static_caravan cabin villa flats duplex townhouse',
)
/** These say that something is a building, and nothing of its use. */
const UNTYPED = words('yes true 1 building tower skyscraper mixed mixed_use')
/** These take a whole building, where a shop or a café takes its ground floor. */
const INSTITUTIONS = words(
  'school university college kindergarten hospital place_of_worship townhall courthouse library',
  'theatre cinema police fire_station parking prison hotel hostel museum mall department_store',
)
const BUSINESS_KEYS = ['shop', 'amenity', 'office', 'craft', 'tourism']

/** The share of dwellings in an untyped building, by the land that it stands on. */
const SHARE_BY_LAND: Partial<Record<AreaKind, number>> = {
  residential: 0.9,
  farmland: 0.5,
  commercial: 0.15,
  industrial: 0,
  railway: 0,
  civic: 0,
  parking: 0,
  pier: 0,
  park: 0,
  pitch: 0,
}
const SHARE_ELSEWHERE = 0.6
/** Anything smaller is a shed or a garage. */
const SMALLEST_HOME = { areaM2: 35, heightM: 2.5 }
/** A low building that is larger than this is a hall. */
const HALL = { areaM2: 2500, heightM: 10 }
const STOREY_M = 3.2

type DwellingShare = (tags: FeatureTags, outline: Polygon[], solids: Solid[]) => number

/** Returns the estimate of how much of a building's floor area is dwellings, from 0 to 1. */
export function dwellingShareAmong(areas: readonly Area[]): DwellingShare {
  const telling = areas.filter(({ kind }) => kind in SHARE_BY_LAND)
  const index = new BoxIndex(telling, ({ polygon }) => boxAround(polygon[0]))
  const shareByLand = (outline: Polygon[]): number => {
    const { minX, minZ, maxX, maxZ } = boxAround(outline.flatMap(([ring]) => ring))
    const middle: [number, number] = [(minX + maxX) / 2, (minZ + maxZ) / 2]
    // Areas come largest first, and the smallest says most.
    const land = index.near([middle]).findLast(({ polygon }) => contains(polygon, middle))
    return lookUp(SHARE_BY_LAND, land?.kind) ?? SHARE_ELSEWHERE
  }

  return (tags, outline, solids) => {
    const type = tags.get('building:use') ?? tags.get('building') ?? tags.get('building:part')
    const height = highest(solids.map(({ top }) => top))
    const uses = BUSINESS_KEYS.filter((key) => isSet(tags, key)).map((key) => tags.get(key) ?? '')
    const aboveShops = uses.length > 0 ? Math.max(0, 1 - STOREY_M / height) : 1
    if (HOMES.has(type ?? '') || isSet(tags, 'building:flats')) return aboveShops
    if (!UNTYPED.has(type ?? 'yes') || uses.some((use) => INSTITUTIONS.has(use))) return 0

    const size = sum(outline.map(area))
    const isShed = size < SMALLEST_HOME.areaM2 || height < SMALLEST_HOME.heightM
    const isHall = size > HALL.areaM2 && height < HALL.heightM
    if (isShed || isHall || !solids.some((solid) => solid.hasWindows)) return 0
    return shareByLand(outline) * aboveShops
  }
}
