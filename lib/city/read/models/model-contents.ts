import type { Crs } from '@/lib/city/read/crs'
import type { CityFeature, ModelObject, Report, Triangles } from '@/lib/city/source'
import { counted, describeBox, missedDistrict } from '@/lib/city/wording'
import { boxAround, boxesMeet, cornersOf, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import type { ModelPlacement } from './placement'

export interface ModelOptions {
  placement: ModelPlacement
  /** What lies outside it is dropped as it is read. */
  box?: BoundingBox
  report: Report
  /** No other file has buildings or streets, so one that gives nothing is an error. */
  isAlone: boolean
  /** The attribute that holds the height of the ground at a building. */
  groundField?: string
}

export interface ModelContents {
  models: ModelObject[]
  features: CityFeature[]
  /** The ground, where the file has a relief. */
  relief?: Triangles[]
  credit?: string
}

/** More would run out of memory, and take a minute to find that out. */
const MOST_TRIANGLES = 1_500_000
const MOST_RELIEF_TRIANGLES = 5_000_000
/** The land goes on past the map, so a relief is kept this share of its size further out. */
const RELIEF_MARGIN = 0.25
const CHOOSE_DISTRICT = 'Choose a district with --bbox, or with --centre and --width.'

export function checkTriangles(count: number, path: string): void {
  if (count <= MOST_TRIANGLES) return
  throw new UserError(
    `${path} has over ${counted(MOST_TRIANGLES, 'triangle')}. Export a smaller or simpler part of it.`,
  )
}

/** Refuses a file that is all there is. Among others, it is only named. */
export function refuseOrSkip(refusal: UserError, { isAlone, report }: ModelOptions): ModelContents {
  if (isAlone) throw refusal
  report.warnings.push(`Skipped a file: ${refusal.message}`)
  return { models: [], features: [] }
}

/** Tells what of one file is in the district, and bounds how much that may be. */
export class DistrictCut {
  private outside?: BoundingBox
  private triangles = 0
  private reliefTriangles = 0

  constructor(
    private readonly path: string,
    private readonly options: ModelOptions,
  ) {}

  /** A model that is not on the Earth is kept whole. */
  private get box(): BoundingBox | undefined {
    return this.options.placement.local ? undefined : this.options.box
  }

  /** `extent` is in `crs`. */
  holds(extent: BoundingBox, crs: Crs): boolean {
    if (!this.box) return true
    const corners = cornersOf(extent).map((corner) => crs.toLonLat(corner))
    if (boxesMeet(this.box, boxAround(corners))) return true
    this.leaveOut(corners)
    return false
  }

  /** The triangles of a relief that are in or around the district. */
  nearby(relief: Triangles): Triangles {
    const { box } = this
    const near = box ? this.trianglesIn(widened(box), relief) : relief
    this.reliefTriangles += near.length / 9
    if (this.reliefTriangles > MOST_RELIEF_TRIANGLES) throw this.tooMany(MOST_RELIEF_TRIANGLES)
    return near
  }

  count(triangles: number): void {
    this.triangles += triangles
    if (this.triangles > MOST_TRIANGLES) throw this.tooMany(MOST_TRIANGLES)
  }

  /** For a file that gave nothing. `otherwise` follows its name, unless it missed the district. */
  nothing(otherwise: string): ModelContents {
    const { path, box, outside, options } = this
    if (!box || !outside) return refuseOrSkip(new UserError(`${path} ${otherwise}`), options)
    if (options.isAlone) throw new UserError(missedDistrict(path, box, outside), { needs: 'bbox' })
    options.report.warnings.push(
      `Skipped ${path}, which lies outside the district: ${describeBox(outside)}.`,
    )
    return { models: [], features: [] }
  }

  private trianglesIn(box: BoundingBox, triangles: Triangles): Triangles {
    const kept = new Float64Array(triangles.length)
    let length = 0
    for (let at = 0; at < triangles.length; at += 9) {
      const corners = [at, at + 3, at + 6].map((start): PlanePoint => [
        triangles[start] ?? 0,
        triangles[start + 1] ?? 0,
      ])
      if (boxesMeet(box, boxAround(corners))) {
        kept.set(triangles.subarray(at, at + 9), length)
        length += 9
      } else this.leaveOut(corners)
    }
    return kept.slice(0, length)
  }

  private leaveOut(corners: PlanePoint[]): void {
    this.outside = boxAround([...corners, ...(this.outside ? cornersOf(this.outside) : [])])
  }

  private tooMany(most: number): UserError {
    const where = this.box ? ' in the district' : ''
    return new UserError(
      `${this.path} has over ${counted(most, 'triangle')}${where}. ${CHOOSE_DISTRICT}`,
      { needs: 'bbox' },
    )
  }
}

function widened({ minX, minZ, maxX, maxZ }: BoundingBox): BoundingBox {
  const [x, z] = [(maxX - minX) * RELIEF_MARGIN, (maxZ - minZ) * RELIEF_MARGIN]
  return { minX: minX - x, minZ: minZ - z, maxX: maxX + x, maxZ: maxZ + z }
}
