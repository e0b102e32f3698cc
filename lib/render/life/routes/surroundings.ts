import Flatbush from 'flatbush'
import type { BufferGeometry } from 'three'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { nearestStation } from '@/lib/geometry/line'
import { smoothstep } from '@/lib/geometry/numbers'
import { distance, dot, type PlanePoint } from '@/lib/geometry/point'
import { ringContains } from '@/lib/geometry/polygon'
import { takenGround, type PlannedCity, type PlannedDisc } from '@/lib/plan/planned-city'
import { BUILDING } from '@/lib/render/city/geometry'
import type { LoadedCity } from '@/lib/render/city/load-city'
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
  private roofIndex?: Flatbush
  private roadSurface?: RoadSurface

  constructor(city: Pick<LoadedCity, 'streets' | 'roofs'>, land: Land) {
    this.streets = city.streets
    this.roofs = city.roofs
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
    if (deckY !== undefined) return Math.max(deckY, this.land.heightAt(...at))
    // A flat city's list of roads says nothing of its bridges.
    const isUnknown = this.streets.isRoadsOnly && this.land.isFlat
    return isUnknown ? this.road.heightAt(at, ahead) : this.land.heightAt(...at)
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

  /** Bridges and canopies have no walls, and do not count. */
  isIndoors(point: PlanePoint, y: number): boolean {
    const { index, attributes } = this.roofs
    const { position, [BUILDING]: building } = attributes
    if (!index?.count || !position || !building) return false
    this.roofIndex ??= triangleIndex(index.array, position.array)
    return this.roofIndex.search(...point, ...point).some((triangle) => {
      const corners = [0, 1, 2].map((corner) => index.getX(triangle * 3 + corner))
      const isOver = corners.some(
        (corner) => building.getY(corner) > 0 && position.getY(corner) > y + 1,
      )
      const outline = corners.map((corner): PlanePoint => [
        position.getX(corner),
        position.getZ(corner),
      ])
      return isOver && ringContains(outline, point)
    })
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

function triangleIndex(corners: ArrayLike<number>, positions: ArrayLike<number>): Flatbush {
  const index = new Flatbush(corners.length / 3, 16, Float32Array)
  const along = (corner: number, axis: number): number =>
    positions[(corners[corner] ?? 0) * 3 + axis] ?? 0
  for (let first = 0; first < corners.length; first += 3) {
    const [ax, bx, cx] = [along(first, 0), along(first + 1, 0), along(first + 2, 0)]
    const [az, bz, cz] = [along(first, 2), along(first + 1, 2), along(first + 2, 2)]
    index.add(
      Math.min(ax, bx, cx),
      Math.min(az, bz, cz),
      Math.max(ax, bx, cx),
      Math.max(az, bz, cz),
    )
  }
  index.finish()
  return index
}
