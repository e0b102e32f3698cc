import { MathUtils, Ray, Sphere, Vector3 } from 'three'
import { createContext2D, type Context2D } from '@/lib/render/overlay/text'
import { toMaster } from '@/lib/render/views/dome-view'
import type { ViewOptions } from '@/lib/render/views/view-options'

/** In the dome's radii: a little under its middle, and a third of the way to the back. */
const SEAT = new Vector3(0, -0.1, 0.33)
const GAZE_ALTITUDE = 42
const FIELD_OF_VIEW = 112
const ASPECT = 4 / 3

const DOME = new Sphere(new Vector3(), 1)
const RIGHT = new Vector3(1, 0, 0)

/** A master as someone in a seat behind the middle sees it. */
export function seatView(master: Context2D, dome: Pick<ViewOptions, 'fov' | 'tilt'>): Context2D {
  const side = master.canvas.width
  const from = master.getImageData(0, 0, side, side).data
  const seen = new ImageData(side, Math.round(side / ASPECT))
  const depth = seen.width / 2 / Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2))
  const [ray, onDome] = [new Ray(SEAT), new Vector3()]

  for (let at = 0; at < seen.width * seen.height; at++) {
    ray.direction
      .set(
        (at % seen.width) - seen.width / 2,
        seen.height / 2 - Math.floor(at / seen.width),
        -depth,
      )
      .normalize()
      .applyAxisAngle(RIGHT, MathUtils.degToRad(GAZE_ALTITUDE))
    ray.intersectSphere(DOME, onDome)
    const point = toMaster(onDome, dome)
    seen.data[4 * at + 3] = 255
    if (point.length() > 1) continue
    const [x, y] = [((1 + point.x) * side) / 2 - 0.5, ((1 - point.y) * side) / 2 - 0.5]
    for (const channel of [0, 1, 2]) {
      const texel = (right: number, down: number): number =>
        from[4 * ((Math.floor(y) + down) * side + Math.floor(x) + right) + channel] ?? 0
      const inRow = (down: number): number => MathUtils.lerp(texel(0, down), texel(1, down), x % 1)
      seen.data[4 * at + channel] = MathUtils.lerp(inRow(0), inRow(1), y % 1)
    }
  }
  return canvasOf(seen)
}

export function canvasOf(image: ImageData): Context2D {
  const ctx = createContext2D()
  Object.assign(ctx.canvas, { width: image.width, height: image.height })
  ctx.putImageData(image, 0, 0)
  return ctx
}
