// The loops that people walk. Each goes up one side of a street or path and down the other.
import { boxAround } from '@/lib/geometry/box'
import { lineLength, subdivide, type Polyline } from '@/lib/geometry/line'
import { at, times } from '@/lib/geometry/lists'
import { hashPlace, highest, mix } from '@/lib/geometry/numbers'
import { direction, distance, moved, type PlanePoint } from '@/lib/geometry/point'
import { area, closed, contains } from '@/lib/geometry/polygon'
import type { PlannedCity } from '@/lib/plan/planned-city'
import { PARK_PATH_M } from '@/lib/plan/planting'
import type { StreetArea, StreetWay } from '@/lib/protocol/street-map'
import {
  beside,
  TravelRoute,
  type RoutePoint,
  type RouteSpot,
} from '@/lib/render/life/routes/route'
import { alongside, type Stroke, type StrokePoint } from '@/lib/render/life/routes/strokes'
import type { Surroundings } from '@/lib/render/life/routes/surroundings'

/** On a shorter way, people would do little but turn round. */
const SHORTEST_M = 30
const SQUARE_M2_A_WALK = 350
const MOST_WALKS_A_SQUARE = 16

/** How full each kind of way is, from 0 to 1. */
const CROWDS: Partial<Record<StreetWay['kind'], number>> = {
  primary: 0.75,
  secondary: 0.75,
  tertiary: 0.65,
  street: 0.55,
  pedestrian: 1,
  sidewalk: 0.25,
  crossing: 0.25,
  path: 0.22,
}

interface WalkTraits {
  /** From 0 to 1. */
  crowd: number
  /** How far to either side of its line people spread. */
  spreadM: number
  /** For a walk that the plan brings about: from 0 to 1, how far it is there at a place. */
  shareAt?: (point: PlanePoint) => number
  isPavement?: boolean
}

export class Walk extends TravelRoute {
  constructor(
    points: readonly RoutePoint[],
    readonly traits: WalkTraits,
    around: Surroundings,
    seed: number,
  ) {
    const isBlocked = (spot: RouteSpot): boolean =>
      (traits.isPavement === true && around.runsInRoad(spot)) ||
      [-1, 1].some((side) =>
        around.isIndoors(beside(spot, side * traits.spreadM), around.heightAt(spot)),
      )
    super([...points, at(points, 0)], seed, isBlocked)
  }
}

/** Lays out the walks of a city and of its plan. */
export class WalkLayout {
  constructor(
    private readonly around: Surroundings,
    private readonly seed: number,
  ) {}

  along({ ways, points }: Stroke): Walk[] {
    const { kind, widthM, pavementM, traffic } = at(ways, 0)
    const crowd = CROWDS[kind]
    if (!crowd || lineLength(points.map((point) => point.at)) < SHORTEST_M) return []
    const inner = this.clearOfJunctions(points)
    const inRoad = thereAndBack(inner, (way) => Math.max(way.widthM / 4, 0.4))
    const spreadM = Math.max(widthM / 4 - 0.2, 0.3)
    if (!traffic) return [this.walk(inRoad, { crowd, spreadM })]

    const shareAt = (point: PlanePoint): number => this.around.calmAt(point)
    const calmed = this.walk(inRoad, { crowd: 1, spreadM, shareAt })
    if (!pavementM) return [calmed]
    // Lamp posts stand by the kerb.
    const pavement = thereAndBack(inner, (way) => way.widthM / 2 + (way.pavementM ?? 1) * 0.58)
    return [calmed, this.walk(pavement, { crowd, spreadM: pavementM * 0.22, isPavement: true })]
  }

  /** People cross a square between three points of it. */
  over({ kind, polygon }: StreetArea): Walk[] {
    if (kind !== 'square') return []
    const { minX, minZ, maxX, maxZ } = boxAround(polygon[0])
    const dice = (cast: number): number => hashPlace([minX, minZ], cast)
    const wanted = Math.min(Math.ceil(area(polygon) / SQUARE_M2_A_WALK), MOST_WALKS_A_SQUARE)
    const places = times(wanted * 24, (place): PlanePoint => [
      mix(minX, maxX, dice(place * 2)),
      mix(minZ, maxZ, dice(place * 2 + 1)),
    ]).filter((place) => contains(polygon, place))
    return times(Math.floor(places.length / 3), (loop) => places.slice(loop * 3, loop * 3 + 3))
      .filter((loop) => lineLength(closed(loop)) > SHORTEST_M)
      .filter((loop) => subdivide(closed(loop), 4).every((point) => contains(polygon, point)))
      .slice(0, wanted)
      .map((loop) =>
        this.walk(
          loop.map((point) => ({ at: point })),
          { crowd: 0.5, spreadM: 0.8 },
        ),
      )
  }

  inParks({ parks }: PlannedCity): Walk[] {
    return parks.flatMap((park) => {
      const traits = { crowd: 0.8, spreadM: 0.5, shareAt: () => this.around.grown(park) }
      const pathOf = (line: Polyline): StrokePoint[] =>
        line.map((point) => ({ at: point, way: { kind: 'path', line, widthM: PARK_PATH_M } }))
      return park.paths.map((line) =>
        this.walk(
          thereAndBack(pathOf(line), () => PARK_PATH_M / 4),
          traits,
        ),
      )
    })
  }

  private walk(points: readonly RoutePoint[], traits: WalkTraits): Walk {
    return new Walk(points, traits, this.around, this.seed)
  }

  /** Where a street ends at a road, people cross its mouth and keep off that road. */
  private clearOfJunctions(points: readonly StrokePoint[]): StrokePoint[] {
    const shortened = (line: readonly StrokePoint[]): StrokePoint[] => {
      const end = at(line, -1)
      const met = this.around.streets.wayIndex
        .near([end.at])
        .filter(
          (way) =>
            way !== end.way &&
            way.traffic &&
            way.line.some((point) => distance(point, end.at) < 0.1),
        )
      const backM = highest(met.map(({ widthM }) => widthM / 2 + 1.5))
      const kept = line.findLastIndex((point) => distance(point.at, end.at) > backM)
      if (met.length === 0 || kept < 0) return [...line]
      const { at: from } = at(line, kept)
      const last = moved(
        from,
        direction(from, at(line, kept + 1).at),
        distance(from, end.at) - backM,
      )
      return [...line.slice(0, kept + 1), { ...end, at: last }]
    }
    return shortened(shortened(points).reverse()).reverse()
  }
}

function thereAndBack(
  points: readonly StrokePoint[],
  rightM: (way: StreetWay) => number,
): RoutePoint[] {
  return [...alongside(points, rightM), ...alongside(points.toReversed(), rightM)]
}
