// The sun's rays at one moment, as parallel lines of cells that together cover the grid once.
import type { CitySurvey } from '@/lib/city/impacts/survey'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { times } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { degrees, toRadians } from '@/lib/protocol/units'

export const MOMENTS_AN_HOUR = 6
/** Heights are whole numbers of these, which lets a sweep do without branches. */
export const TICKS_A_METRE = 8192
/** `SunRays.misses` are whole numbers too: cells, shifted left by this many bits. */
export const MISS_BITS = 8
const NO_SHADOW = -(2 ** 29)
const DAY_HOURS = 12
/** The land past the map is so coarse that its shadow is found only this often, and blended between. */
const PROBES_A_POST = 2

export interface SunBearing {
  /** A unit vector on the map. */
  towards: PlanePoint
  /** The tangent of its height over the horizon. */
  rise: number
}

/** The middle of each ten minutes of the equinox, when the day has twelve hours everywhere. */
export function sunPositions(latitude: number): SunBearing[] {
  const tilt = toRadians(degrees(latitude))
  const count = DAY_HOURS * MOMENTS_AN_HOUR
  return times(count, (moment) => {
    const hourAngle = Math.PI * ((moment + 0.5) / count - 0.5)
    const [east, south] = [-Math.sin(hourAngle), Math.sin(tilt) * Math.cos(hourAngle)]
    const level = Math.hypot(east, south)
    const up = Math.cos(tilt) * Math.cos(hourAngle)
    return { towards: [east / level, south / level], rise: up / level }
  })
}

/**
 * A ray takes one step for each row or each column, whichever it crosses more of, and now and then
 * shifts a cell to the side. Ray number `ray` is then in cell `offsets[step] + ray * sideways`.
 */
export class SunRays {
  readonly count: number
  /** The cells in the row or column that a step crosses. */
  readonly breadth: number
  readonly sideways: number
  readonly offsets: Int32Array
  /** How far the light sinks in a step. */
  readonly drop: number
  /** For each step, how many cells the true ray lies to the east or south of its cell's middle. */
  readonly misses: Int32Array
  /** Whether the steps go from column to column, so that `misses` are to the south. */
  readonly crossesColumns: boolean
  /** For each ray, the height of the shadow that the land past the map casts on its first cell. */
  readonly shadows: Int32Array

  /** For each shift, the first step that has it. */
  private readonly shiftStarts: number[] = []
  private readonly columns: number
  private readonly isReversed: boolean

  /** `peakM` is the highest land around the map. */
  constructor({ ground, city }: CitySurvey, sun: SunBearing, peakM: number) {
    const { width, height, cellM } = ground
    const [east, south] = [-sun.towards[0], -sun.towards[1]]
    this.crossesColumns = Math.abs(east) >= Math.abs(south)
    const [along, across] = this.crossesColumns ? [east, south] : [south, east]
    const [length, breadth] = this.crossesColumns ? [width, height] : [height, width]
    const [forward, sideways] = this.crossesColumns ? [1, width] : [width, 1]
    this.isReversed = along < 0
    this.breadth = breadth
    this.columns = width
    this.drop = Math.ceil((sun.rise * cellM * TICKS_A_METRE) / Math.abs(along))

    const drift = Math.abs(across / along)
    const side = across < 0 ? -1 : 1
    const shifts = new Int32Array(length).map((_, step) => Math.round(step * drift))
    shifts.forEach((shift, step) => (this.shiftStarts[shift] ??= step))
    this.count = breadth + this.shiftStarts.length - 1
    this.sideways = side * sideways
    this.misses = shifts.map((shift, step) => side * (step * drift - shift) * 2 ** MISS_BITS)
    this.offsets = shifts.map((shift, step) => {
      const place = shift - (this.count - breadth)
      const ahead = along < 0 ? length - 1 - step : step
      return ahead * forward + (across < 0 ? breadth - 1 - place : place) * sideways
    })

    this.shadows = new Int32Array(this.count).fill(NO_SHADOW)
    const land = city.terrain?.surroundings
    if (!land) return
    const probe = (ray: number): number => {
      const cell = (this.offsets[this.firstStep(ray)] ?? 0) + ray * this.sideways
      return shadowFromAfar(land, peakM, ground.middleOf(cell), sun)
    }
    const apart = Math.ceil(land.spacingM / cellM / PROBES_A_POST)
    for (let from = 0, fromM = probe(0); from < this.count - 1; from += apart) {
      const to = Math.min(from + apart, this.count - 1)
      const toM = probe(to)
      for (let ray = from; ray <= to; ray++) {
        this.shadows[ray] = mix(fromM, toM, (ray - from) / (to - from)) * TICKS_A_METRE
      }
      fromM = toM
    }
  }

  firstStep(ray: number): number {
    return this.shiftStarts[Math.max(0, this.count - this.breadth - ray)] ?? 0
  }

  /** The first step that is off the map again. */
  endStep(ray: number): number {
    return this.shiftStarts[this.count - ray] ?? this.offsets.length
  }

  /** The row or column that a step crosses, and the ray in its first cell. */
  lineAt(step: number): { line: number; firstRay: number } {
    const line = this.isReversed ? this.offsets.length - 1 - step : step
    return { line, firstRay: this.rayThrough(this.crossesColumns ? line : line * this.columns) }
  }

  stepThrough(cell: number): number {
    const ahead = this.crossesColumns ? cell % this.columns : Math.floor(cell / this.columns)
    return this.isReversed ? this.offsets.length - 1 - ahead : ahead
  }

  rayThrough(cell: number): number {
    return ((cell - (this.offsets[this.stepThrough(cell)] ?? 0)) / this.sideways) | 0
  }
}

/** It starts a post away, since nearer than that the coarse land says nothing that the map does not. */
function shadowFromAfar(
  land: HeightGrid,
  peakM: number,
  from: PlanePoint,
  { towards, rise }: SunBearing,
): number {
  let shadowM = -Infinity
  const reachM = (land.columns * land.spacingM) / 2
  for (let awayM = land.spacingM; awayM < reachM; awayM += land.spacingM) {
    if (peakM - awayM * rise <= shadowM) break
    const heightM = land.heightAt(from[0] + towards[0] * awayM, from[1] + towards[1] * awayM)
    shadowM = Math.max(shadowM, heightM - awayM * rise)
  }
  return shadowM
}
