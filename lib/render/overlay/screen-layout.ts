import { Box2, MathUtils, Vector2 } from 'three'
import { slideOnScreen } from '@/lib/render/media/slide-place'
import type { OverlayLayout } from './card'

/** Cards are sized for a screen of this many units. */
const SCREEN = new Vector2(1600, 900)
const [MARGIN, GAP, FOOT] = [32, 12, 54]
const FOCUS_RADIUS = MathUtils.degToRad(4.5)

/** Keeps to the edges, and leaves the middle to the city. */
export const SCREEN_LAYOUT: OverlayLayout = {
  question: { width: 540, rows: 12 },
  names: { width: 600, rows: 4, centred: false },
  figures: { columns: 1, columnWidth: 305 },
  lobbyScale: 1.3,
  homes: {
    headline: { at: [0, 1], pull: [2, 2] },
    names: { at: [0, 1], pull: [4, 2] },
    caption: { at: [0.5, 0], pull: [20, 12] },
    figures: { at: [0, 0], pull: [3, 2] },
    tags: { at: [0.5, 1], pull: [3, 3] },
    join: { at: [1, 1], pull: [5, 4] },
    legend: { at: [1, 0], pull: [3, 2] },
    credit: { at: [0, 0], pull: [0, 0] },
  },

  surface(pixels) {
    const unit = Math.min(pixels.x / SCREEN.x, pixels.y / SCREEN.y)
    const [left, right] = [MARGIN * unit, pixels.x - MARGIN * unit]
    const floor = (GAP + FOOT) * unit
    const toPixels = (point: Vector2): Vector2 =>
      point.addScalar(1).multiply(pixels).divideScalar(2)
    return {
      area: new Box2(new Vector2(left, floor), new Vector2(right, pixels.y - MARGIN * unit)),
      foot: new Box2(new Vector2(left, GAP * unit), new Vector2(right, floor)),
      gap: GAP * unit,
      leanCost: 0,
      focusAngle: FOCUS_RADIUS,
      pixelsPerUnit: unit,
      pointOn: (centre, { width, height }, across, down) =>
        new Vector2((across - 0.5) * width, (0.5 - down) * height).multiplyScalar(unit).add(centre),
      sharpened(centre, { width, height }) {
        const half = new Vector2(width, height).multiplyScalar(unit).ceil().divideScalar(2)
        const size = { width: (2 * half.x) / unit, height: (2 * half.y) / unit }
        return [centre.clone().sub(half).round().add(half), size]
      },
      toPicture: (point) => point.clone().divide(pixels).multiplyScalar(2).subScalar(1),
      underSlide(wish) {
        const { min, max } = slideOnScreen(wish, pixels)
        return new Box2(toPixels(min), toPixels(max))
      },
    }
  },
}
