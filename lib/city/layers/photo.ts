import type { RgbaImage } from '@/lib/city/raster/picture'
import { clamp, mix } from '@/lib/geometry/numbers'

/** Out of 255: about the drawn basemap's mean, and its brightest streets. Light ground washes out a dome. */
const TONE = { mean: 62, brightest: 150 }
const SATURATION = 0.85

/** A photograph as dark as a dome needs, however it was exposed, with its highlights rolled off. */
export function toneForDome({ width, height, data }: RgbaImage): RgbaImage {
  const lumaAt = (at: number): number =>
    0.2126 * (data[at] ?? 0) + 0.7152 * (data[at + 1] ?? 0) + 0.0722 * (data[at + 2] ?? 0)
  let [total, weight] = [0, 0]
  for (let at = 0; at < data.length; at += 4) {
    total += lumaAt(at) * (data[at + 3] ?? 0)
    weight += data[at + 3] ?? 0
  }
  const exposure = clamp(Math.atanh(TONE.mean / TONE.brightest) / (total / weight || 1), 0, 1 / 64)
  const gains = Float32Array.from({ length: 256 }, (_, luma) =>
    luma === 0 ? 0 : (TONE.brightest * Math.tanh(luma * exposure)) / luma,
  )

  const toned = data.slice()
  for (let at = 0; at < data.length; at += 4) {
    const luma = lumaAt(at)
    const gain = gains[Math.round(luma)] ?? 0
    for (let channel = at; channel < at + 3; channel++) {
      toned[channel] = mix(luma, data[channel] ?? 0, SATURATION) * gain
    }
  }
  return { width, height, data: toned }
}
