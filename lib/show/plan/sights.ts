// The best stretch of street or water that a city has, for a show that cannot know the city. Each is
// found once, among a fixed number of places, so a large city takes no longer than a small one.
import { boxAround } from '@/lib/geometry/box'
import { distanceToLine, subdivide, type Segment } from '@/lib/geometry/line'
import { sortedBy, steps, times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import {
  bearingTo,
  between,
  direction,
  distance,
  moved,
  plus,
  quarterTurn,
  towardsBearing,
  type PlanePoint,
} from '@/lib/geometry/point'
import { closed } from '@/lib/geometry/polygon'
import type { Site, SiteBuilding } from '@/lib/plan/site'
import { COVER, WAY_USE } from '@/lib/plan/site-file'
import type { Camera } from '@/lib/protocol/camera'
import type { SightName } from '@/lib/protocol/look'

export interface Sight {
  /** It leads towards the more built-up end. */
  ends: Segment
  along: NonNullable<Camera['along']>
  /** The height that shows it best. */
  eyeM: number
}

const FINDERS: Record<SightName, (site: Site) => Sight | undefined> = {
  street: fineStreet,
  river: waterfront,
  towers: amongTowers,
}

const found = new WeakMap<Site, Partial<Record<SightName, Sight | undefined>>>()

export function sightOf(name: SightName, site: Site): Sight | undefined {
  const known = found.get(site) ?? {}
  if (!(name in known)) found.set(site, Object.assign(known, { [name]: FINDERS[name](site) }))
  return known[name]
}

/** About twenty seconds of travel. */
const LENGTH_M = { street: 110, towers: 200, river: 130 }
/** The water must go on this far past both ends, or the journey would end facing a bank. */
const VISTA_M = 90
/** Only so many of the stretches that look best from the map's cover have their buildings measured. */
const SHORTLIST = 10
/** Over this, a house does not make a street any finer. */
const HOUSE_M = 45
/** Streets are sought at so many of the most built-up places. */
const STREET_PLACES = 200
/** A house whose front is this near the middle of a street stands on it. */
const FRONT_M = 15

/** Straight, and lined with houses on both sides. */
function fineStreet(site: Site): Sight | undefined {
  const stretches = streetsNear(mostBuiltUp(site), LENGTH_M.street, site)
  // On a hillside, a house that stands back from the road may lie wholly below it.
  const lining = (ends: Segment): number => frontage(ends, site) * frontage(ends, site, FRONT_M)
  const listed = best(stretches, 2 * SHORTLIST, (ends) => lining(ends) * nearMiddle(ends, site))
  const ends = firstOpen(
    best(listed, SHORTLIST, (each) => lining(each) * skyline(each, 45, site, HOUSE_M)),
    site,
  )
  return ends && { ends: towardsCity(ends, site), along: 'streets', eyeM: 3 }
}

/** Between houses that are lower than this there is only sky to see, so the camera goes over them. */
const LEAST_TOWER_M = 30
const OVER_ROOFS_M = 60

function amongTowers(site: Site): Sight | undefined {
  const towers = tallest(site, SHORTLIST)
  const lowestM = towers.at(-1)?.heightM ?? 0
  if (lowestM < LEAST_TOWER_M) return overRoofs(site)
  const around = towers.flatMap(({ middle }) =>
    times(4, (side) => moved(middle, towardsBearing(45 + side * 90), 45)),
  )
  const stretches = streetsNear(around, LENGTH_M.towers, site)
  const ends = firstOpen(
    best(stretches, SHORTLIST, (each) => skyline(each, 90, site)),
    site,
  )
  // A fifth of the way up, the towers still rise all round, and the roofs between them are below.
  return ends && { ends: towardsCity(ends, site), along: 'streets', eyeM: Math.round(lowestM / 5) }
}

/** Where the roofs are thickest. */
function overRoofs(site: Site): Sight | undefined {
  const stretches = streetsNear(mostBuiltUp(site), LENGTH_M.towers, site)
  const [ends] = best(stretches, 1, (each) =>
    sum(placesOn(each).map((place) => builtAround(place, site))),
  )
  return ends && { ends: towardsCity(ends, site), along: 'streets', eyeM: OVER_ROOFS_M }
}

const WATER_PLACES = 70
const WATER_DIRECTIONS = 12
/** Bridges hide some of a river from the map's cover. */
const LEAST_WET_SHARE = 0.75

/** Water with the most city around it. */
function waterfront(site: Site): Sight | undefined {
  const wet = spreadOver(site, 60).filter((place) => site.coverAt(place) === COVER.water)
  const shores = best(wet, WATER_PLACES, (place) => builtAround(place, site))
  const stretches = shores.flatMap((place) => {
    const ways = times(WATER_DIRECTIONS, (step) => towardsBearing((180 * step) / WATER_DIRECTIONS))
    const afloat = ways.filter((way) =>
      stretchThrough(place, way, LENGTH_M.river).every((end) => isOn(COVER.water, end, site)),
    )
    const vistaOf = (way: PlanePoint): Segment =>
      stretchThrough(place, way, LENGTH_M.river + 2 * VISTA_M)
    return best(afloat, 1, (way) => shareOn(COVER.water, vistaOf(way), site) - LEAST_WET_SHARE).map(
      (way) => stretchThrough(place, way, LENGTH_M.river),
    )
  })
  const listed = best(
    stretches,
    2 * SHORTLIST,
    (ends) => frontage(ends, site, 100) * nearMiddle(ends, site),
  )
  const [ends] = best(listed, 1, (each) => 1 + skyline(each, 160, site))
  return ends && { ends: towardsCity(ends, site), along: 'river', eyeM: 6 }
}

const AROUND = [70, 140].flatMap((rangeM) =>
  times(6, (step) => moved([0, 0], towardsBearing(60 * step + rangeM), rangeM)),
)

function builtAround(place: PlanePoint, site: Site): number {
  return 1 + AROUND.filter((offset) => isOn(COVER.building, plus(place, offset), site)).length
}

function mostBuiltUp(site: Site): PlanePoint[] {
  return best(spreadOver(site, 48), STREET_PLACES, (place) => builtAround(place, site))
}

/** Those with the highest merit, of those that have any. */
function best<Item>(items: readonly Item[], count: number, merit: (item: Item) => number): Item[] {
  const rated = items.map((item) => ({ item, merit: merit(item) })).filter((each) => each.merit > 0)
  return sortedBy(rated, (each) => -each.merit)
    .slice(0, count)
    .map(({ item }) => item)
}

/** A grid of places that keeps off the map's edges, where the city ends. */
function spreadOver(site: Site, across: number): PlanePoint[] {
  const shares = times(across, (step) => 0.15 + (0.7 * (step + 0.5)) / across)
  return shares.flatMap((u) => shares.map((v) => site.toMetres({ u, v })))
}

function tallest(site: Site, count: number): SiteBuilding[] {
  let indexes: number[] = []
  let lowestM = 0
  for (let index = 0; index < site.buildingCount; index++) {
    if (site.heightOf(index) <= lowestM) continue
    indexes = best([...indexes, index], count, (each) => site.heightOf(each))
    if (indexes.length === count) lowestM = site.heightOf(indexes.at(-1) ?? index)
  }
  return indexes.map((index) => site.building(index))
}

const stretchThrough = (middle: PlanePoint, way: PlanePoint, lengthM: number): Segment => [
  moved(middle, way, -lengthM / 2),
  moved(middle, way, lengthM / 2),
]

/** The straight stretches of road by some places, or shorter ones in a city of crooked streets. */
function streetsNear(places: readonly PlanePoint[], lengthM: number, site: Site): Segment[] {
  const roads = places.flatMap((place) => site.nearestWay(place, WAY_USE.driving, 75) ?? [])
  // A railway over a street hides the sky.
  const open = roads.filter(({ at }) => !site.nearestWay(at, WAY_USE.rails, 8))
  for (const share of [1, 0.5]) {
    const stretches = open
      .map(({ at, along }) => stretchThrough(at, along, lengthM * share))
      .filter(
        (ends) => shareOn(COVER.way, ends, site) > 0.9 && ends.every((end) => site.holds(end)),
      )
    if (stretches.length > 0) return stretches
  }
  return []
}

const ROOM_M = 3

/** A camera would go round a skybridge or a narrow passage, which the map's cover does not show. */
function firstOpen(stretches: readonly Segment[], site: Site): Segment | undefined {
  const isOpen = (ends: Segment): boolean => {
    const places = subdivide(ends, ROOM_M)
    const walls = site
      .buildingsIn(boxAround(ends, ROOM_M))
      .flatMap(({ rings }) => rings.map(closed))
    return walls.every((wall) => places.every((place) => distanceToLine(wall, place) > ROOM_M))
  }
  return stretches.find(isOpen) ?? stretches[0]
}

const placesOn = ([from, to]: Segment): PlanePoint[] =>
  times(13, (step) => between(from, to, step / 12))

const isOn = (cover: number, place: PlanePoint, site: Site): boolean =>
  site.holds(place) && site.coverAt(place) === cover

function shareOn(cover: number, ends: Segment, site: Site): number {
  const places = placesOn(ends)
  return places.filter((place) => isOn(cover, place, site)).length / places.length
}

/** From 0 to 1: how much of a stretch has a building within `reachM`, on its barer side. */
function frontage(ends: Segment, site: Site, reachM = 24): number {
  const aside = quarterTurn(direction(...ends))
  const offsets = steps(reachM / 3, reachM, reachM / 3)
  const places = placesOn(ends)
  const built = [1, -1].map(
    (side) =>
      places.filter((place) =>
        offsets.some((offsetM) => isOn(COVER.building, moved(place, aside, side * offsetM), site)),
      ).length,
  )
  return (1 + Math.min(...built)) / (1 + places.length)
}

function nearMiddle([from]: Segment, { widthM }: Site): number {
  return 1 - Math.hypot(...from) / widthM
}

const SKYLINE_SECTORS = 16

/** The mean altitude, in radians, of the roofs around the middle of a stretch. */
function skyline(ends: Segment, reachM: number, site: Site, highestM = Infinity): number {
  const middle = between(...ends, 0.5)
  const altitudes = times(SKYLINE_SECTORS, () => 0)
  for (const { middle: at, heightM } of site.buildingsIn(boxAround([middle], reachM))) {
    const sector =
      Math.floor(((bearingTo(middle, at) + 360) / 360) * SKYLINE_SECTORS) % SKYLINE_SECTORS
    const altitude = Math.atan2(Math.min(heightM, highestM), distance(middle, at))
    altitudes[sector] = Math.max(altitudes[sector] ?? 0, altitude)
  }
  return sum(altitudes) / SKYLINE_SECTORS
}

function towardsCity([a, b]: Segment, site: Site): Segment {
  return skyline([a, a], 120, site) > skyline([b, b], 120, site) ? [b, a] : [a, b]
}
