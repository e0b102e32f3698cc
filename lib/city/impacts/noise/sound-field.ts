import { middleOf, type BoundingBox } from '@/lib/geometry/box'
import { distance } from '@/lib/geometry/point'
import type { PlannedDisc } from '@/lib/plan/planned-city'
import { DIRECTIONS, RANGE_M, raysThrough, SoundRays, type Relief } from './rays'
import type { NoiseSource } from './sources'

/** No place in a city is quieter by day. */
const QUIETEST_DB = 30
const ALL_RAYS = 2 ** DIRECTIONS - 1
/** A ray's length is kept in a byte. */
const LENGTH_UNIT_M = 4
/** A ray's cells stray this many cells from a straight line through its source. */
const STRAY_CELLS = 1.25

interface EarlierField {
  field: SoundField
  /** Together they hold every cell whose relief is no longer the same. */
  changed: readonly BoundingBox[]
}

/** The road noise in each cell. From an earlier field, only the rays that meet a change are cast again. */
export class SoundField {
  private readonly rays: SoundRays
  private readonly energies: Float64Array
  private readonly rayLengths: Uint8Array
  private readonly isCalmed: Uint8Array

  constructor(
    readonly sources: readonly NoiseSource[],
    private readonly relief: Relief,
    calmed: readonly PlannedDisc[] = [],
    earlier?: EarlierField,
  ) {
    const { cellM, values } = relief.ground
    const old = earlier?.field
    const rays = (this.rays = old?.rays ?? new SoundRays(cellM))
    const energies = (this.energies = old?.energies.slice() ?? new Float64Array(values.length))
    this.rayLengths = old?.rayLengths.slice() ?? new Uint8Array(sources.length * DIRECTIONS)
    this.isCalmed = new Uint8Array(sources.length)
    for (const { at, radiusM } of calmed) {
      this.eachSourceBetween(at[1] - radiusM, at[1] + radiusM, ({ x, z }, index) => {
        if (distance([x, z], at) <= radiusM) this.isCalmed[index] = 1
      })
    }

    const stale = this.raysMeeting(earlier?.changed ?? [])
    const adding = { over: relief, energies, sign: 1 } as const
    const removing = { over: old?.relief ?? relief, energies, sign: -1 } as const
    sources.forEach((source, index) => {
      const wasHeard = old?.isCalmed[index] === 0
      const isHeard = this.isCalmed[index] === 0
      if (wasHeard !== isHeard) rays.castAtSource(source, isHeard ? adding : removing)
      const directions = wasHeard === isHeard ? (stale[index] ?? 0) : ALL_RAYS
      for (let direction = 0; directions !== 0 && direction < DIRECTIONS; direction++) {
        if (!(directions & (1 << direction))) continue
        if (wasHeard) rays.cast(source, direction, removing)
        const lengthM = isHeard ? rays.cast(source, direction, adding) : 0
        this.rayLengths[index * DIRECTIONS + direction] = Math.ceil(lengthM / LENGTH_UNIT_M)
      }
    })
  }

  /** In dB(A), at the loudest of some cells. */
  loudestAmong(cells: readonly number[]): number {
    let energy = 0
    for (const cell of cells) energy = Math.max(energy, this.energies[cell] ?? 0)
    return levelOf(energy)
  }

  levelAt(cell: number): number {
    return levelOf(this.energies[cell] ?? 0)
  }

  /** For each source, a bit for each direction. */
  private raysMeeting(boxes: readonly BoundingBox[]): Uint32Array {
    const meeting = new Uint32Array(this.sources.length)
    for (const box of boxes) {
      const middle = middleOf(box)
      const radiusM =
        distance(middle, [box.minX, box.minZ]) + STRAY_CELLS * this.relief.ground.cellM
      const reachM = RANGE_M + radiusM
      this.eachSourceBetween(middle[1] - reachM, middle[1] + reachM, (source, index) => {
        if (Math.abs(source.x - middle[0]) > reachM) return
        const { first, count, awayM } = raysThrough(source, middle, radiusM)
        for (let turn = first; turn < first + count; turn++) {
          const direction = turn % DIRECTIONS
          const lengthM = (this.rayLengths[index * DIRECTIONS + direction] ?? 0) * LENGTH_UNIT_M
          if (lengthM >= awayM) meeting[index] = (meeting[index] ?? 0) | (1 << direction)
        }
      })
    }
    return meeting
  }

  /** Visits the sources in the rows from one z to another. */
  private eachSourceBetween(
    north: number,
    south: number,
    visit: (source: NoiseSource, index: number) => void,
  ): void {
    const { sources } = this
    const { ground } = this.relief
    const [first, last] = [ground.cellAt([-Infinity, north]), ground.cellAt([Infinity, south])]
    let index = 0
    for (let end = sources.length; index < end;) {
      const half = (index + end) >> 1
      if ((sources[half]?.cell ?? 0) < first) index = half + 1
      else end = half
    }
    for (let source; (source = sources[index]) && source.cell <= last; index++) visit(source, index)
  }
}

function levelOf(energy: number): number {
  return Math.max(QUIETEST_DB, 10 * Math.log10(energy))
}
