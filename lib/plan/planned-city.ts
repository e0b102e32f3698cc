import {
  boxArea,
  boxAround,
  boxesMeet,
  boxHolds,
  BoxIndex,
  type BoundingBox,
} from '@/lib/geometry/box'
import type { Polyline } from '@/lib/geometry/line'
import type { PlanePoint } from '@/lib/geometry/point'
import { ringContains, type Ring } from '@/lib/geometry/polygon'
import type { Change, ChangeOf } from '@/lib/protocol/plan'
import {
  affectedAmong,
  disc,
  footprintOf,
  lineOf,
  platformOf,
  reachOf,
  type Standing,
} from './footprints'
import { parkPaths, plantGrove, plantPark, plantPond, type NewTree } from './planting'
import type { PlaceOnWay, Site } from './site'
import { COVER } from './site-file'

/** Each part of a planned city has the id of the change that made it. */
export interface NewBuilding {
  id: string
  middle: PlanePoint
  /** A rectangle. */
  footprint: Ring
  heightM: number
  use: ChangeOf<'building'>['use']
}

export interface PlannedDisc {
  id: string
  at: PlanePoint
  radiusM: number
}

/** What a plan makes of a city, in metres from the middle of the map. The dome draws it, and the impacts measure it. */
export interface PlannedCity {
  /** The new heights of the city's own buildings, by their index. One that is gone has 0. */
  heights: Map<number, number>
  buildings: NewBuilding[]
  /** Streets and water inside a park stay. */
  parks: (PlannedDisc & { paths: Polyline[] })[]
  ponds: (PlannedDisc & { depthM: number })[]
  /** Where `trees` has planted. */
  groves: PlannedDisc[]
  trees: NewTree[]
  /** Streets in these have no cars. */
  calmed: PlannedDisc[]
  walls: { id: string; line: Polyline; heightM: number }[]
  bridges: { id: string; line: Polyline }[]
  stops: (PlaceOnWay & { id: string })[]
}

/** Applies the changes in turn, so that a later one replaces what an earlier one built. */
export function applyPlan(site: Site, changes: readonly Change[]): PlannedCity {
  const layout = new PlanLayout(site)
  for (const change of changes) layout.add(change)
  return layout.finish()
}

/** Whether a building or a pond of the plan has taken a place, so that no tree can stand there. */
export function takenGround({ buildings, ponds }: PlannedCity): (point: PlanePoint) => boolean {
  const rings = [
    ...buildings.map(({ footprint }) => footprint),
    ...ponds.map(({ at, radiusM }) => disc(at, radiusM * POND_WATER_SHARE)),
  ]
  const plots = rings.map((ring) => ({ ring, box: boxAround(ring) }))
  // A large one would be listed in thousands of the index's cells.
  const large = plots.filter(({ box }) => boxArea(box) > LARGEST_INDEXED_M2)
  const small = new BoxIndex(
    plots.filter(({ box }) => boxArea(box) <= LARGEST_INDEXED_M2),
    ({ box }) => box,
  )
  return (point) =>
    [large, small.near([point])].some((near) =>
      near.some(({ ring, box }) => boxHolds(box, point) && ringContains(ring, point)),
    )
}

const LARGEST_INDEXED_M2 = 400 ** 2

/** How much of a pond's radius is water. The rest is its green bank. */
export const POND_WATER_SHARE = 0.7

/** A building that stands at some point in the plan, old or new. */
interface StandingLot extends Standing {
  setHeight(heightM: number): void
}

class PlanLayout {
  private readonly city: PlannedCity = {
    heights: new Map(),
    buildings: [],
    parks: [],
    ponds: [],
    groves: [],
    trees: [],
    calmed: [],
    walls: [],
    bridges: [],
    stops: [],
  }
  private readonly boxes = new Map<NewBuilding, BoundingBox>()

  constructor(private readonly site: Site) {}

  add(change: Change): void {
    const { city, site } = this
    const { id } = change
    if ('line' in change) {
      const line = lineOf(change, site)
      if (line.length < 2) return
      if (change.kind === 'wall') city.walls.push({ id, line, heightM: change.heightM })
      else city.bridges.push({ id, line })
      return
    }

    const at = site.toMetres(change)
    if (change.kind === 'stop') {
      city.stops.push({ id, at, along: [1, 0], widthM: 0, ...platformOf(change, site) })
      return
    }
    if (change.kind === 'trees' || change.kind === 'calm') {
      ;(change.kind === 'trees' ? city.groves : city.calmed).push({
        id,
        at,
        radiusM: change.radiusM,
      })
      return
    }

    for (const lot of affectedAmong(change, site, this.lotsIn(boxAround(reachOf(change, site))))) {
      lot.setHeight(change.kind === 'raise' ? change.heightM : 0)
    }
    if (change.kind === 'building') {
      const { heightM, use } = change
      const building = { id, middle: at, footprint: footprintOf(change, site), heightM, use }
      this.boxes.set(building, boxAround(building.footprint))
    } else if (change.kind === 'park') {
      const park = { id, at, radiusM: change.radiusM }
      city.parks.push({ ...park, paths: parkPaths(park) })
    } else if (change.kind === 'pond') {
      city.ponds.push({ id, at, radiusM: change.radiusM, depthM: change.depthM })
    }
  }

  /** Trees come last, since they take whatever ground the rest has left open. */
  finish(): PlannedCity {
    const { city, site } = this
    city.buildings = [...this.boxes.keys()].filter(({ heightM }) => heightM > 0)
    const isTaken = takenGround(city)
    const isOpen = (point: PlanePoint): boolean => {
      const cover = site.coverAt(point)
      const isCleared = (): boolean =>
        site.buildingsAt(point).every(({ index }) => city.heights.get(index) === 0)
      const isBare = cover === COVER.open || (cover === COVER.building && isCleared())
      return isBare && site.holds(point) && !isTaken(point)
    }
    const planted = [
      ...city.parks.map((park) => () => plantPark(park)),
      ...city.ponds.map((pond) => () => plantPond(pond)),
      ...city.groves.map((grove) => () => plantGrove(grove, site)),
    ]
    let tried = 0
    for (const plant of planted) {
      if (city.trees.length >= MOST_TREES.planted || tried >= MOST_TREES.tried) break
      const trees = plant()
      tried += trees.length
      city.trees.push(...trees.filter(({ at }) => isOpen(at)))
    }
    return city
  }

  private lotsIn(box: BoundingBox): StandingLot[] {
    const { heights } = this.city
    const old = this.site
      .buildingsIn(box, (index) => heights.get(index) !== 0)
      .map((building): StandingLot => ({
        ...building,
        setHeight: (heightM) => heights.set(building.index, heightM),
      }))
    const added = [...this.boxes]
      .filter(([{ heightM }, own]) => heightM > 0 && boxesMeet(own, box))
      .map(([building]): StandingLot => ({
        middle: building.middle,
        rings: [building.footprint],
        setHeight: (heightM) => (building.heightM = heightM),
      }))
    return [...added, ...old]
  }
}

/** A thousand large parks would otherwise plant more than a dome can draw, or search on where there is no room. */
const MOST_TREES = { planted: 30_000, tried: 120_000 }
