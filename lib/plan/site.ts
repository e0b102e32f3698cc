import Flatbush from 'flatbush'
import { boxAround, type BoundingBox } from '@/lib/geometry/box'
import { nearestOnSegment, type Segment } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import { direction, distance, type PlanePoint } from '@/lib/geometry/point'
import { contains, type Ring } from '@/lib/geometry/polygon'
import type { MapPoint } from '@/lib/protocol/answer'
import { BUILDING_FIELDS, COVER, SEGMENT_FIELDS, type SiteArrays } from './site-file'

/** A building of the city, as it stands before any plan. */
export interface SiteBuilding {
  /** Its place in the city's model, and its number in the mesh. */
  index: number
  middle: PlanePoint
  heightM: number
  /** Outlines and courtyards alike. */
  rings: Ring[]
}

export interface WaySegment {
  ends: Segment
  widthM: number
  /** Bits of `WAY_USE`. */
  uses: number
}

export interface PlaceOnWay {
  at: PlanePoint
  along: PlanePoint
  widthM: number
}

export type SiteIndexes = Partial<Record<'buildings' | 'segments', ArrayBufferLike>>

/** The city as a plan finds it: what stands where, in metres from the middle of the map. */
export class Site {
  readonly widthM: number
  readonly heightM: number
  readonly buildingCount: number
  private readonly coverColumns: number
  private readonly buildingIndex: Flatbush | undefined
  private readonly segmentIndex: Flatbush | undefined

  /** With the `indexes` of a site of the same arrays, it opens at once. */
  constructor(
    private readonly arrays: SiteArrays,
    indexes: SiteIndexes = {},
  ) {
    ;[this.widthM = 1, this.heightM = 1, this.coverColumns = 1] = arrays.frame
    this.buildingCount = arrays.buildings.length / BUILDING_FIELDS
    this.buildingIndex = indexOf(indexes.buildings, this.buildingCount, (at) =>
      this.building(at).rings.flat(),
    )
    const segments = arrays.segments.length / SEGMENT_FIELDS
    this.segmentIndex = indexOf(indexes.segments, segments, (at) => this.segment(at).ends)
  }

  get indexes(): SiteIndexes {
    return { buildings: this.buildingIndex?.data, segments: this.segmentIndex?.data }
  }

  toMetres({ u, v }: MapPoint): PlanePoint {
    return [(u - 0.5) * this.widthM, (v - 0.5) * this.heightM]
  }

  toMap([x, z]: PlanePoint): MapPoint {
    return { u: x / this.widthM + 0.5, v: z / this.heightM + 0.5 }
  }

  holds([x, z]: PlanePoint): boolean {
    return Math.abs(x) <= this.widthM / 2 && Math.abs(z) <= this.heightM / 2
  }

  /** One of `COVER`. Off the map, it is that of the nearest edge. */
  coverAt(point: PlanePoint): number {
    const { coverColumns: columns, arrays } = this
    const { u, v } = this.toMap(point)
    const cellOf = (share: number, cells: number): number =>
      clamp(Math.floor(share * cells), 0, cells - 1)
    const row = cellOf(v, arrays.cover.length / columns)
    return arrays.cover[row * columns + cellOf(u, columns)] ?? COVER.open
  }

  building(index: number): SiteBuilding {
    const { buildings, rings: ringEnds, points } = this.arrays
    const at = index * BUILDING_FIELDS
    const [x = 0, z = 0, heightM = 0, lastRing = 0] = buildings.subarray(at, at + BUILDING_FIELDS)
    const rings: Ring[] = []
    for (let ring = buildings[at - 1] ?? 0; ring < Math.min(lastRing, ringEnds.length); ring++) {
      const corners: Ring = []
      const end = Math.min(ringEnds[ring] ?? 0, points.length / 2)
      for (let point = ringEnds[ring - 1] ?? 0; point < end; point++) {
        corners.push([points[2 * point] ?? 0, points[2 * point + 1] ?? 0])
      }
      rings.push(corners)
    }
    return { index, middle: [x, z], heightM, rings }
  }

  /** Far cheaper than `building`. */
  heightOf(index: number): number {
    return this.arrays.buildings[index * BUILDING_FIELDS + 2] ?? 0
  }

  /** Those whose boxes meet this one, in the model's order. */
  buildingsIn(box: BoundingBox, isWanted?: (index: number) => boolean): SiteBuilding[] {
    return search(this.buildingIndex, box, isWanted).map((index) => this.building(index))
  }

  countBuildingsIn({ minX, minZ, maxX, maxZ }: BoundingBox): number {
    return this.buildingIndex?.search(minX, minZ, maxX, maxZ).length ?? 0
  }

  buildingsAt(point: PlanePoint): SiteBuilding[] {
    return this.buildingsIn(boxAround([point])).filter(({ rings }) => contains(rings, point))
  }

  waysIn(box: BoundingBox): WaySegment[] {
    return search(this.segmentIndex, box).map((index) => this.segment(index))
  }

  /** The nearest place on a way that has one of these uses. */
  nearestWay(point: PlanePoint, uses: number, withinM: number): PlaceOnWay | undefined {
    // Nearly always there is one close by, and a wide search would look at hundreds.
    for (let reachM = Math.min(25, withinM); ; reachM = Math.min(reachM * 3, withinM)) {
      let nearest: PlaceOnWay | undefined
      for (const { ends, widthM, uses: has } of this.waysIn(boxAround([point], reachM))) {
        const at = nearestOnSegment(point, ends)
        const bestM = nearest ? distance(point, nearest.at) : reachM
        if (has & uses && distance(point, at) < bestM) {
          nearest = { at, along: direction(...ends), widthM }
        }
      }
      if (nearest || reachM >= withinM) return nearest
    }
  }

  private segment(index: number): WaySegment {
    const at = index * SEGMENT_FIELDS
    const fields = this.arrays.segments.subarray(at, at + SEGMENT_FIELDS)
    const [x1 = 0, z1 = 0, x2 = 0, z2 = 0, widthM = 0, uses = 0] = fields
    return {
      ends: [
        [x1, z1],
        [x2, z2],
      ],
      widthM,
      uses,
    }
  }
}

function indexOf(
  made: ArrayBufferLike | undefined,
  count: number,
  pointsOf: (at: number) => PlanePoint[],
): Flatbush | undefined {
  if (made) return Flatbush.from(made)
  if (count === 0) return undefined
  const index = new Flatbush(count)
  for (let at = 0; at < count; at++) {
    const { minX, minZ, maxX, maxZ } = boxAround(pointsOf(at))
    index.add(minX, minZ, maxX, maxZ)
  }
  index.finish()
  return index
}

function search(
  index: Flatbush | undefined,
  { minX, minZ, maxX, maxZ }: BoundingBox,
  isWanted?: (index: number) => boolean,
): number[] {
  return index?.search(minX, minZ, maxX, maxZ, isWanted).sort((a, b) => a - b) ?? []
}
