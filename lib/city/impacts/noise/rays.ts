import type { Grid } from '@/lib/city/raster/grid'
import { times } from '@/lib/geometry/lists'
import { smoothstep } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { fromDecibels } from './emission'
import type { NoiseSource } from './sources'

/** One for each bit of a 32-bit number. */
export const DIRECTIONS = 32
const SLICE = (2 * Math.PI) / DIRECTIONS
const EAR_HEIGHT_M = 1.5
/** Sound is followed this far, and fades out over the last third so that it leaves no edge. */
export const RANGE_M = 750
/** A ray ends where a whole road like its source would be quieter than this. */
const FAINTEST = fromDecibels(35)
const AIR_DB_PER_M = 0.004
/** Of 500 Hz, which road noise as a whole bends like. */
const WAVELENGTH_M = 0.68
const MOST_SCREENING = fromDecibels(25)
/** The profile must bend down by this much at a cell for it to be an edge. */
const EDGE_M = 0.02
/** How near the traffic someone in its own cell is. */
const KERB_M = 2

/** What sound travels over: the ground, and the same with buildings and walls on it. */
export type Relief = Record<'ground' | 'surface', Grid>

export interface Casting {
  over: Relief
  /** For each cell, relative to 0 dB. They are whole numbers, so taking a ray away leaves exactly what was there. */
  energies: Float64Array
  /** Whether to add the sound or take it away. */
  sign: 1 | -1
}

/** The cells that a ray passes, counted from its source. Step 0 is the source's own. */
interface RayPath {
  east: number
  south: number
  stepM: number
  columns: Int16Array
  rows: Int16Array
  /** The share of the source's power that arrives at each step, times its distance squared. */
  weights: Float64Array
}

/**
 * Carries sound from a source along a fan of rays. Every source has the same fan, so a cell hears
 * one cell at each step in each direction, and that one stands for its whole slice of the fan.
 */
export class SoundRays {
  private readonly paths: RayPath[]
  /** The corners of a string pulled taut from the source over the profile: how far out, how high, and its length so far. */
  private readonly string: Record<'outM' | 'upM' | 'lengthM', Float64Array>

  constructor(private readonly cellM: number) {
    this.paths = times(DIRECTIONS, (direction) => pathOf(direction, cellM))
    const corners = (): Float64Array => new Float64Array(Math.ceil(RANGE_M / cellM) + 1)
    this.string = { outM: corners(), upM: corners(), lengthM: corners() }
  }

  /** What a source gives its own cell, as a short line of traffic. */
  castAtSource({ cell, power }: NoiseSource, { energies, sign }: Casting): void {
    const energy = (power * Math.atan(this.cellM / (2 * KERB_M))) / (Math.PI * this.cellM * KERB_M)
    energies[cell] = (energies[cell] ?? 0) + sign * Math.floor(energy)
  }

  /** Returns how many metres the ray went. */
  cast(source: NoiseSource, direction: number, { over, energies, sign }: Casting): number {
    const path = this.paths[direction]
    if (!path) return 0
    const { stepM, columns, rows, weights } = path
    const { width, height, cellM, values: ground } = over.ground
    const surface = over.surface.values
    const { outM, upM, lengthM } = this.string
    const { power, heightM: sourceM } = source
    const firstColumn = source.cell % width
    const firstRow = (source.cell - firstColumn) / width
    const aheadM =
      (source.x - (firstColumn + 0.5 - width / 2) * cellM) * path.east +
      (source.z - (firstRow + 0.5 - height / 2) * cellM) * path.south
    const audibleM = source.loudest / (2 * FAINTEST)

    let corners = 0
    let before = 0
    let previous = -Infinity
    let step = 1
    for (; step < weights.length; step++) {
      const column = firstColumn + (columns[step] ?? 0)
      const row = firstRow + (rows[step] ?? 0)
      if (column < 0 || column >= width || row < 0 || row >= height) break
      const cell = row * width + column
      const out = step * stepM - aheadM
      const top = (surface[cell] ?? 0) - sourceM

      if (2 * previous > before + top + EDGE_M) {
        const corner = this.lastCornerTowards(out - stepM, previous, corners)
        const run = out - stepM - (outM[corner] ?? 0)
        const rise = previous - (upM[corner] ?? 0)
        corners = corner + 1
        outM[corners] = out - stepM
        upM[corners] = previous
        lengthM[corners] = (lengthM[corner] ?? 0) + Math.sqrt(run * run + rise * rise)
      }
      before = step > 1 ? previous : -EAR_HEIGHT_M
      previous = top

      const ear = (ground[cell] ?? 0) + EAR_HEIGHT_M - sourceM
      if (top > ear) continue
      const squared = out * out + ear * ear
      const corner = this.lastCornerTowards(out, ear, corners)
      let screening = 1
      if (corner > 0) {
        const run = out - (outM[corner] ?? 0)
        const rise = ear - (upM[corner] ?? 0)
        const overM = (lengthM[corner] ?? 0) + Math.sqrt(run * run + rise * rise)
        screening = screeningOf(overM - Math.sqrt(squared))
      }
      if (out * screening > audibleM) break
      const energy =
        (power * (weights[step] ?? 0)) / (Math.max(squared, KERB_M * KERB_M) * screening)
      energies[cell] = (energies[cell] ?? 0) + sign * Math.floor(energy)
    }
    return step * stepM
  }

  /** Where the string leaves the profile if it is pulled to a point. Corner 0 is the source. */
  private lastCornerTowards(out: number, up: number, corners: number): number {
    const { outM, upM } = this.string
    let corner = corners
    for (; corner > 0; corner--) {
      const fromOut = outM[corner - 1] ?? 0
      const fromUp = upM[corner - 1] ?? 0
      const rise = ((upM[corner] ?? 0) - fromUp) * (out - fromOut)
      if (rise > (up - fromUp) * ((outM[corner] ?? 0) - fromOut)) break
    }
    return corner
  }
}

/**
 * How many times weaker sound is for a detour over an edge: CNOSSOS-EU's 3 + 40δ/λ. The 3 comes in
 * over the first centimetre, so that a ray that grazes the ground loses nothing.
 */
function screeningOf(detourM: number): number {
  const grazing = Math.min(3, 1 + 200 * detourM)
  return Math.min(MOST_SCREENING, grazing + (40 / WAVELENGTH_M) * detourM)
}

/** The rays from a source that may pass through a circle, as a first direction and a count. */
export function raysThrough(
  { x, z }: NoiseSource,
  [middleX, middleZ]: PlanePoint,
  radiusM: number,
): { first: number; count: number; awayM: number } {
  const toMiddleM = Math.sqrt((middleX - x) ** 2 + (middleZ - z) ** 2)
  if (toMiddleM <= radiusM) return { first: 0, count: DIRECTIONS, awayM: 0 }
  const towards = Math.atan2(middleZ - z, middleX - x) / SLICE - 0.5 + DIRECTIONS
  const spread = Math.asin(radiusM / toMiddleM) / SLICE
  const first = Math.ceil(towards - spread)
  return { first, count: Math.floor(towards + spread) - first + 1, awayM: toMiddleM - radiusM }
}

function pathOf(direction: number, cellM: number): RayPath {
  const [east, south] = [Math.cos((direction + 0.5) * SLICE), Math.sin((direction + 0.5) * SLICE)]
  const stepM = cellM / Math.max(Math.abs(east), Math.abs(south))
  const distances = times(Math.ceil(RANGE_M / stepM), (step) => step * stepM)
  const weightAt = (outM: number): number => {
    const cellsInSlice = (outM * SLICE * stepM) / cellM ** 2
    const kept = fromDecibels(-AIR_DB_PER_M * outM) * smoothstep(RANGE_M, (2 * RANGE_M) / 3, outM)
    // Over hard ground, sound spreads over half a sphere.
    return (cellsInSlice * kept) / (2 * Math.PI)
  }
  return {
    east,
    south,
    stepM,
    columns: Int16Array.from(distances, (outM) => Math.round((outM * east) / cellM)),
    rows: Int16Array.from(distances, (outM) => Math.round((outM * south) / cellM)),
    weights: Float64Array.from(distances, weightAt),
  }
}
