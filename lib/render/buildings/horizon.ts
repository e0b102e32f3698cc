// Arrays are indexed in place: `read` serves arrays of all kinds, and slows these loops.
import { Vector3, type Sphere } from 'three'
import { times } from '@/lib/geometry/lists'
import type { WallPanel } from './wall-panels'

const SECTORS = 1024
const QUARTER = SECTORS / 4
/** Each ring is this much wider than the last. A nearer wall than the first may be cut by the near plane. */
const RINGS = { count: 48, firstM: 1.5, growth: Math.log(1.15) }
/** In pixels: how far a drawn wall may be from the true one, as a stand-in or through a lens. */
const MARGIN = 2
/** More walls than this that end in one sector are not joined. */
const MOST_PARTS = 8

/** The corners of a box, as a structure has them. Only its top can rise over a horizon. */
export type Extent = Record<'minX' | 'minZ' | 'maxX' | 'maxY' | 'maxZ', number>

/** Some of a sector's width, from 0 to 1, that walls cover up to a slope from some ring on. */
type SectorPart = Record<'from' | 'to' | 'slope' | 'ring', number>

/**
 * For each bearing and distance from an eye, the steepest slope up to which nearer walls and the
 * ground cover everything. It errs only towards what can be seen.
 *
 * It also holds for the water's mirror: a reflected ray is lower than the direct one all the way.
 */
export class Horizon {
  readonly eye = new Vector3()
  /** Sector by sector, and never falling from one ring to the next. */
  private readonly slopes = new Float32Array(SECTORS * RINGS.count).fill(-Infinity)
  private readonly parts = new Map<number, SectorPart[]>()
  private readonly corners = new Float32Array(12)
  private margin = 0

  /** Forgets all walls. `pixelAngle` is in radians. */
  startAt(eye: Vector3, pixelAngle: number): void {
    this.eye.copy(eye)
    this.margin = MARGIN * pixelAngle
    this.slopes.fill(-Infinity)
    this.parts.clear()
  }

  /** Best from near to far, since a wall over the ground counts only where its foot is covered. */
  add({ from, to, bottom, top }: WallPanel): void {
    const { eye } = this
    const [ax, az, bx, bz] = [from[0] - eye.x, from[1] - eye.z, to[0] - eye.x, to[1] - eye.z]
    const facing = ax * bz - az * bx
    // Its back is not drawn, and edge on it has no width.
    if (facing < 1e-3) return
    const [start, finish] = [bearingOf(ax, az), bearingOf(bx, bz)]
    const end = finish < start ? finish + SECTORS : finish
    const [rise, footRise] = [top - eye.y, bottom - eye.y]

    let leftM = Math.sqrt(ax * ax + az * az)
    for (let edge = Math.floor(start); edge < end; edge++) {
      const [sector, next] = [edge % SECTORS, (edge + 1) % SECTORS]
      const rightM =
        edge + 1 < end
          ? facing / ((EAST[next] ?? 0) * (bz - az) - (SOUTH[next] ?? 0) * (bx - ax))
          : Math.sqrt(bx * bx + bz * bz)
      const [nearM, farM] = [Math.min(leftM, rightM), Math.max(leftM, rightM)]
      leftM = rightM
      const [ring, slope] = [ringAt(farM) + 1, Math.min(rise / nearM, rise / farM)]
      if (nearM < RINGS.firstM || ring >= RINGS.count) continue
      const covered = this.slopes[sector * RINGS.count + ring] ?? 0
      if (slope <= covered || Math.max(footRise / nearM, footRise / farM) > covered) continue
      if (start <= edge && end >= edge + 1) this.raise(sector, ring, slope)
      else this.addPart(sector, { from: start - edge, to: end - edge, slope, ring })
    }
  }

  hidesBox({ minX, minZ, maxX, maxY, maxZ }: Extent): boolean {
    const { corners } = this
    for (let corner = 0; corner < 4; corner++) {
      corners[corner * 3] = corner & 1 ? maxX : minX
      corners[corner * 3 + 1] = maxY
      corners[corner * 3 + 2] = corner & 2 ? maxZ : minZ
    }
    return this.hides(corners, BOX_CORNERS, 0, 4)
  }

  hidesSphere({ center: { x, y, z }, radius }: Sphere): boolean {
    const [minX, minZ] = [x - radius, z - radius]
    return this.hidesBox({ minX, minZ, maxX: x + radius, maxY: y + radius, maxZ: z + radius })
  }

  /** Whether it hides all that lies between `count` vertices of a mesh, from `first` in its index. */
  hides(
    position: ArrayLike<number>,
    index: ArrayLike<number>,
    first: number,
    count: number,
  ): boolean {
    const { eye, slopes } = this
    let left = Infinity
    let right = -Infinity
    let nearM = Infinity
    let slope = -Infinity
    for (let corner = first; corner < first + count; corner++) {
      const at = (index[corner] ?? 0) * 3
      const x = (position[at] ?? 0) - eye.x
      const z = (position[at + 2] ?? 0) - eye.z
      const awayM = Math.sqrt(x * x + z * z)
      if (awayM < RINGS.firstM) return false
      let bearing = bearingOf(x, z)
      if (corner > first) bearing += Math.round((left - bearing) / SECTORS) * SECTORS
      left = Math.min(left, bearing)
      right = Math.max(right, bearing)
      nearM = Math.min(nearM, awayM)
      slope = Math.max(slope, ((position[at + 1] ?? 0) - eye.y) / awayM)
    }
    if (right - left > QUARTER) return false

    // Between its corners it comes nearer, but by no more than this.
    const closer = 1 - ((right - left) / QUARTER) ** 2 / 2
    const ring = Math.min(ringAt(nearM * closer), RINGS.count - 1)
    if (ring < 0) return false
    const steepest = Math.max(slope, slope / closer) + this.margin * (1 + slope * slope)
    const aside = Math.min(this.margin * (1 + Math.abs(slope)), 1) * QUARTER
    for (let edge = Math.floor(left - aside); edge <= right + aside; edge++) {
      if ((slopes[(edge & (SECTORS - 1)) * RINGS.count + ring] ?? 0) < steepest) return false
    }
    return true
  }

  private raise(sector: number, ring: number, slope: number): void {
    const { slopes } = this
    const end = (sector + 1) * RINGS.count
    for (let at = sector * RINGS.count + ring; at < end && (slopes[at] ?? 0) < slope; at++)
      slopes[at] = slope
  }

  /** Joins walls that meet within a sector, or every corner would leave a slit. */
  private addPart(sector: number, part: SectorPart): void {
    const known = this.parts.get(sector) ?? []
    let grown = part
    for (const other of known) {
      if (other.from > grown.to || other.to < grown.from) continue
      const joined = {
        from: Math.min(grown.from, other.from),
        to: Math.max(grown.to, other.to),
        slope: Math.min(grown.slope, other.slope),
        ring: Math.max(grown.ring, other.ring),
      }
      if (joined.from <= 0 && joined.to >= 1) this.raise(sector, joined.ring, joined.slope)
      else if (isNarrow(grown) || isNarrow(other)) grown = joined
    }
    if (known.length < MOST_PARTS) known.push(grown)
    this.parts.set(sector, known)
  }
}

const BOX_CORNERS = Uint32Array.of(0, 1, 2, 3)
const isNarrow = ({ from, to }: SectorPart): boolean => from > 0 && to < 1

/** The last ring that starts within a distance. */
const ringAt = (awayM: number): number => Math.floor(Math.log(awayM / RINGS.firstM) / RINGS.growth)

/** In sectors from east by south. They are even along a diamond, which needs no arc tangent. */
function bearingOf(x: number, z: number): number {
  const share = x / (Math.abs(x) + Math.abs(z))
  return (z < 0 ? 3 + share : 1 - share) * QUARTER
}

/** The direction in which each sector starts. */
const [EAST = [], SOUTH = []] = [0, QUARTER * 3].map((turn) =>
  times(SECTORS, (sector) => {
    const share = Math.abs(((sector + turn) % SECTORS) / QUARTER - 2) - 1
    return share / Math.hypot(share, 1 - Math.abs(share))
  }),
)
