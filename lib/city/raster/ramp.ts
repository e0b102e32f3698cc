import { clamp, mix } from '@/lib/geometry/numbers'
import type { Legend } from '@/lib/protocol/legend'
import type { Text } from '@/lib/protocol/text'

const STEPS = 512

/** Evenly spaced colours, blended as a legend's gradient blends them. */
export class Ramp {
  private readonly table = new Uint8ClampedArray((STEPS + 1) * 3)

  constructor(private readonly colors: readonly string[]) {
    const channel = (stop: number, index: number): number =>
      parseInt(colors[stop]?.slice(1 + index * 2, 3 + index * 2) ?? '0', 16)
    for (let step = 0; step <= STEPS; step++) {
      const place = (step / STEPS) * (colors.length - 1)
      const stop = Math.floor(place)
      for (const index of [0, 1, 2]) {
        this.table[step * 3 + index] = mix(
          channel(stop, index),
          channel(stop + 1, index),
          place - stop,
        )
      }
    }
  }

  write(share: number, data: Uint8ClampedArray, offset: number): void {
    const entry = Math.round(clamp(share, 0, 1) * STEPS) * 3
    data[offset] = this.table[entry] ?? 0
    data[offset + 1] = this.table[entry + 1] ?? 0
    data[offset + 2] = this.table[entry + 2] ?? 0
  }

  css(share: number): string {
    const rgb = new Uint8ClampedArray(3)
    this.write(share, rgb, 0)
    return `rgb(${rgb.join(',')})`
  }

  /** Takes one label for each colour. */
  stops(labels: readonly Text[]): Legend['stops'] {
    return this.colors.map((color, index) => ({ color, label: labels[index] ?? '' }))
  }
}

/** Where a value lies on a ramp whose stops stand for the rising `marks`. */
export function shareAmong(marks: readonly number[], value: number): number {
  const next = marks.findIndex((mark) => mark > value)
  if (next <= 0) return next === 0 ? 0 : 1
  const low = marks[next - 1] ?? 0
  const high = marks[next] ?? 1
  return (next - 1 + (value - low) / (high - low)) / (marks.length - 1)
}

/** Only the last label has the unit, and it also stands for everything above it. */
export function labelMarks(marks: readonly number[], unit: string): string[] {
  return marks.map((mark, index) => (index < marks.length - 1 ? `${mark}` : `${mark}+ ${unit}`))
}
