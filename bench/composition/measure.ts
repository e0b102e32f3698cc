import { Vector2 } from 'three'
import type { Context2D } from '@/lib/render/overlay/text'
import type { Composition } from './moments'
import { canvasOf } from './seat-view'
import type { Stage } from './stage'

/** Over the whole map, and so on all that stands on it, and on nothing else. */
export const MAP_PAINT = { type: 'color', id: 'map', color: '#ff00ff', emission: 1 }
/** By this much of 255, both red and blue exceed green where the paint is. */
const LEAST_PAINT = 6
/** A sign hides what it dims by more than this, however much of it still shows through. */
const HIDING_OPACITY = 0.25

const TINTS = {
  sky: [10, 14, 24],
  city: [70, 130, 110],
  sign: [130, 130, 130],
  hidden: [235, 80, 70],
}

/** Measures the stage's last frame. `painted` is the same view of a map in `MAP_PAINT`. */
export function measure(stage: Stage, painted: Context2D): Composition & { mask: Context2D } {
  const side = stage.pixels.x
  const paintSide = painted.canvas.width
  const paint = painted.getImageData(0, 0, paintSide, paintSide).data
  const opacity = stage.signOpacity()
  const mask = new ImageData(side, side)
  const count = { all: 0, city: 0, hidden: 0 }

  for (let at = 0; at < side * side; at++) {
    const [across, down] = [((at % side) + 0.5) / side, (Math.floor(at / side) + 0.5) / side]
    const point = new Vector2(across * 2 - 1, 1 - down * 2)
    if (point.length() > 1) continue
    const texel = 4 * (Math.floor(down * paintSide) * paintSide + Math.floor(across * paintSide))
    const [red = 0, green = 0, blue = 0] = paint.subarray(texel, texel + 3)
    const isCity = Math.min(red, blue) - green > LEAST_PAINT
    const isSign = (opacity[at] ?? 0) > HIDING_OPACITY
    count.all++
    if (isCity) count.city++
    if (isCity && isSign) count.hidden++
    const tint = isCity ? (isSign ? 'hidden' : 'city') : isSign ? 'sign' : 'sky'
    mask.data.set([...TINTS[tint], 255], 4 * at)
  }

  return {
    city: count.city / count.all,
    hidden: count.hidden / count.all,
    mask: canvasOf(mask),
  }
}
