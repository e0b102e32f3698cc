import { at, times } from '@/lib/geometry/lists'
import { dot, type PlanePoint } from '@/lib/geometry/point'
import { heading } from './drafting/frame'

export type RandomRange = readonly [low: number, high: number]

export type PointDistortion = (point: PlanePoint) => PlanePoint

const WAVES = 3

/** A seeded source of choices. */
export class TownRandom {
  #state: number

  constructor(seed: number) {
    this.#state = seed >>> 0
  }

  /** From 0 up to 1: a counter, scrambled by an integer hash. */
  next(): number {
    this.#state = (this.#state + 0x9e3779b9) >>> 0
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }

  within([low, high]: RandomRange): number {
    return low + (high - low) * this.next()
  }

  /** Both ends are included. */
  whole([low, high]: RandomRange): number {
    return Math.floor(this.within([low, high + 1]))
  }

  spread(reach: number): number {
    return this.within([-reach, reach])
  }

  chance(probability: number): boolean {
    return this.next() < probability
  }

  pick<T>(items: readonly T[]): T {
    return at(items, this.whole([0, items.length - 1]))
  }

  /** A smooth landscape of values from -1 to 1, with crests about a wavelength apart. */
  field(wavelength: number): (point: PlanePoint) => number {
    const waves = times(WAVES, (index) => ({
      towards: heading(((index + this.next()) * 180) / WAVES),
      rate: (2 * Math.PI * this.within([0.75, 1.3])) / wavelength,
      phase: this.spread(Math.PI),
    }))
    return (point) =>
      waves.reduce(
        (sum, { towards, rate, phase }) => sum + Math.sin(dot(point, towards) * rate + phase),
        0,
      ) / WAVES
  }

  /** Shifts points smoothly, so that lines bend but those that met still meet. */
  warp(reach: number, wavelength: number): PointDistortion {
    const east = this.field(wavelength)
    const north = this.field(wavelength)
    return (point) => [point[0] + east(point) * reach, point[1] + north(point) * reach]
  }
}
