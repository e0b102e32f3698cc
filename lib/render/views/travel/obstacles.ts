import type { Vector3Like } from 'three'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { distanceToLine, lineLength, subdivide, type Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp, highest } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { closed, ringContains } from '@/lib/geometry/polygon'
import { BRIDGE_WIDTH_M, WALL_WIDTH_M } from '@/lib/plan/footprints'
import type { CityManifest } from '@/lib/protocol/city'
import type { LoadedCity } from '@/lib/render/city/load-city'
import { DECK } from '@/lib/render/city/roof-index'
import type { LaidPlan } from '@/lib/render/plan/plan-source'
import type { Land } from '@/lib/render/terrain/land'

/** The room that a camera keeps beside it and under it. The near plane is well inside that. */
export const CLEARANCE_M = 1.2
/** A deck counts as this much higher, so that its parapets are cleared. */
const PARAPET_M = 0.5
const STOP = { radiusM: 6, heightM: 5 }
const WALL_PIECE_M = 20
/** At this slope, even the highest wall is not felt further off than `feltM`. */
const OVER_FIXTURES = { headroomM: 3, slope: 2, feltM: 60 }

export type TravelledCity = Pick<LoadedCity, 'airspace' | 'streets' | 'trees' | 'waterMask'> & {
  manifest: Pick<CityManifest, 'format' | 'widthM' | 'heightM' | 'tallestM'>
}

/** Something that the plan has built: all within `reachM` of a line, and inside it if it is closed. */
interface PlannedSolid {
  line: Polyline
  reachM: number
  topY: number
}

/**
 * All that a camera near the ground must keep out of. Everything is solid from its top down, and what
 * the plan has cleared still counts, since it takes time to sink and may come back.
 */
export class Obstacles {
  private readonly planned: BoxIndex<PlannedSolid>

  constructor(
    readonly city: TravelledCity,
    readonly land: Land,
    readonly plan?: LaidPlan,
    private readonly solids = plan ? solidsOf(plan, land) : [],
  ) {
    this.planned = new BoxIndex(solids, ({ line, reachM }) => boxAround(line, reachM))
  }

  /** Differs whenever the ground that the plan takes does. */
  get footprints(): string {
    return this.solids.map(({ line }) => line).join()
  }

  /** Without what is about to rise where the camera is, so that it can leave by the shortest way. */
  leaving({ x, y, z }: Vector3Like): Obstacles {
    const others = this.solids.filter((solid) => solid.topY < y || !isNear(solid, [x, z], 0))
    return others.length === this.solids.length
      ? this
      : new Obstacles(this.city, this.land, this.plan, others)
  }

  toMetres({ u, v }: Record<'u' | 'v', number>): PlanePoint {
    return [(u - 0.5) * this.city.manifest.widthM, (v - 0.5) * this.city.manifest.heightM]
  }

  toMap([x, z]: PlanePoint): Record<'u' | 'v', number> {
    return { u: x / this.city.manifest.widthM + 0.5, v: z / this.city.manifest.heightM + 0.5 }
  }

  isOnMap([x, z]: PlanePoint): boolean {
    const { widthM, heightM } = this.city.manifest
    return Math.abs(x) <= widthM / 2 && Math.abs(z) <= heightM / 2
  }

  groundAt([x, z]: PlanePoint): number {
    return this.land.heightAt(x, z)
  }

  isWater([x, z]: PlanePoint): boolean {
    return this.city.waterMask.isWet(x, z)
  }

  /** The highest y of all that is built within `radiusM` of a place. Every `…Near` gives −∞ for nothing. */
  topNear(place: PlanePoint, radiusM: number): number {
    return Math.max(this.buildingNear(place, radiusM), this.deckNear(place, radiusM) + PARAPET_M)
  }

  buildingNear(place: PlanePoint, radiusM: number): number {
    const own = this.city.airspace.roofs.topNear(...place, radiusM, isBuilding)
    return Math.max(own, this.plannedNear(place, radiusM))
  }

  deckNear(place: PlanePoint, radiusM: number): number {
    return this.city.airspace.roofs.topNear(...place, radiusM, isDeck)
  }

  plannedNear(place: PlanePoint, radiusM: number): number {
    const near = this.plannedAround(place, radiusM)
    return highest(near.map((solid) => (isNear(solid, place, radiusM) ? solid.topY : -Infinity)))
  }

  /** How low a camera in the air may be by the plan's walls, bridges and stops, so that it glides over them. */
  lowestOverFixtures(place: PlanePoint): number {
    const fixtures = this.plannedAround(place, OVER_FIXTURES.feltM).filter(
      ({ reachM }) => reachM > 0,
    )
    return highest(
      fixtures.map(({ line, reachM, topY }) => {
        const besideM = Math.max(0, distanceToLine(line, place) - reachM - CLEARANCE_M)
        return topY + OVER_FIXTURES.headroomM - besideM * OVER_FIXTURES.slope
      }),
    )
  }

  /** The highest y of what is to be seen at a place, once the plan has cleared what it clears. */
  shownAt(place: PlanePoint): number {
    const stands = (owner: number): boolean => this.plan?.city.heights.get(owner) !== 0
    const own = this.city.airspace.roofs.topNear(...place, 0, stands)
    return Math.max(own, this.plannedNear(place, 0), this.groundAt(place))
  }

  private plannedAround([x, z]: PlanePoint, radiusM: number): PlannedSolid[] {
    if (this.solids.length === 0) return []
    return this.planned.near([
      [x - radiusM, z - radiusM],
      [x + radiusM, z + radiusM],
    ])
  }
}

const isDeck = (owner: number): boolean => owner === DECK
const isBuilding = (owner: number): boolean => owner !== DECK

function isNear({ line, reachM }: PlannedSolid, place: PlanePoint, radiusM: number): boolean {
  const isInside = line[0] === line.at(-1) && ringContains(line, place)
  return isInside || distanceToLine(line, place) <= reachM + radiusM
}

function solidsOf({ site, city }: LaidPlan, land: Land): PlannedSolid[] {
  const solid = (line: Polyline, reachM: number, heightM: number): PlannedSolid => {
    const groundY = highest(subdivide(line, WALL_PIECE_M).map((point) => land.heightAt(...point)))
    return { line, reachM, topY: groundY + heightM }
  }
  const raised = [...city.heights].flatMap(([index, heightM]) =>
    heightM > 0 ? site.building(index).rings.map((ring) => solid(closed(ring), 0, heightM)) : [],
  )
  return [
    ...raised,
    ...city.buildings.map(({ footprint, heightM }) => solid(closed(footprint), 0, heightM)),
    ...city.walls.flatMap(({ line, heightM }) =>
      pairs(subdivide(line, WALL_PIECE_M)).map((piece) => solid(piece, WALL_WIDTH_M, heightM)),
    ),
    // No footbridge's arches are higher than this.
    ...city.bridges.map(({ line }) =>
      solid(line, BRIDGE_WIDTH_M, clamp(lineLength(line) * 0.2, 8, 35)),
    ),
    ...city.stops.map(({ at }) => solid([at, at], STOP.radiusM, STOP.heightM)),
  ]
}
