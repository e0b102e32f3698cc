import type { BufferGeometry } from 'three'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { nearestStation } from '@/lib/geometry/line'
import { smoothstep } from '@/lib/geometry/numbers'
import { distance, dot, type PlanePoint } from '@/lib/geometry/point'
import { takenGround, type PlannedCity, type PlannedDisc } from '@/lib/plan/planned-city'
import type { LoadedCity } from '@/lib/render/city/load-city'
import { DECK, type RoofIndex } from '@/lib/render/city/roof-index'
import type { StreetMap } from '@/lib/render/streets/street-map'
import type { Land } from '@/lib/render/terrain/land'
import { RoadSurface } from '@/lib/render/traffic/road-surface'
import type { RouteSpot } from './route'

/** Cars fade out over this far at the edge of the streets that are closed to them. */
const CALM_EDGE_M = 12
/** The cosine of the widest angle at which one walks along a road, and not across it. */
const ALONG = 0.85

/** How far a part of the plan has grown, from 0 to 1. */
export type GrownShare = (part: { id: string }) => number

/** What people and cars stand on, and what is in their way. */
export class Surroundings {
  readonly streets: StreetMap
  readonly land: Land
  plan?: PlannedCity
  grown: GrownShare = () => 0
  isTaken: (point: PlanePoint) => boolean = () => false
  private readonly roofs: BufferGeometry
  private calmed?: BoxIndex<PlannedDisc>
  private readonly roofIndex: RoofIndex
  private roadSurface?: RoadSurface

  constructor(city: Pick<LoadedCity, 'streets' | 'roofs' | 'airspace'>, land: Land) {
    this.streets = city.streets
    this.roofs = city.roofs
    this.roofIndex = city.airspace.roofs
    this.land = land
  }

  get road(): RoadSurface {
    return (this.roadSurface ??= new RoadSurface(this.roofs, this.land))
  }

  follow(plan: PlannedCity, grown: GrownShare): void {
    this.plan = plan
    this.grown = grown
    this.isTaken = takenGround(plan)
    this.calmed =
      plan.calmed.length > 0
        ? new BoxIndex(plan.calmed, ({ at, radiusM }) => boxAround([at], radiusM))
        : undefined
  }

  heightAt({ at, ahead, deckY }: RouteSpot): number {
    // Not every way that crosses a bridge has its heights.
    if (deckY === undefined) return this.road.heightAt(at, ahead)
    return Math.max(deckY, this.land.heightAt(...at))
  }

  /** 1 where the plan has closed the streets to cars, and 0 where it has not. */
  calmAt(point: PlanePoint): number {
    let open = 1
    for (const zone of this.calmed?.near([point]) ?? [])
      open *= smoothstep(
        -CALM_EDGE_M,
        0,
        distance(point, zone.at) - zone.radiusM * this.grown(zone),
      )
    return 1 - open
  }

  isIndoors(point: PlanePoint, y: number): boolean {
    return this.roofIndex.topNear(...point, 0, (owner) => owner !== DECK) > y + 1
  }

  /** As the pavement between the halves of a divided road is, where the data assumes one. */
  runsInRoad({ at, ahead, deckY }: RouteSpot): boolean {
    return this.streets.wayIndex.near([at]).some(({ traffic, kind, line, widthM, heights }) => {
      if (!traffic || kind === 'service' || !heights !== (deckY === undefined)) return false
      const { point, forward } = nearestStation(line, at)
      return distance(point, at) < widthM / 2 - 0.3 && Math.abs(dot(forward, ahead)) > ALONG
    })
  }
}
