import { boxOfFrame, MAP_ASPECT, type MapFrame } from '@/lib/city/model/map-frame'
import { boxesMeet } from '@/lib/geometry/box'
import { clamp } from '@/lib/geometry/numbers'
import { redraw } from '@/lib/server/http/redraw'

const WIDTH = 3072
const CLEAR = { r: 0, g: 0, b: 0, alpha: 0 }

export function overlaps(a: MapFrame, b: MapFrame): boolean {
  return boxesMeet(boxOfFrame(a), boxOfFrame(b))
}

/** Cuts a picture of one map to another that overlaps it, so that its data stays where it is. */
export function refit(path: string, drawnFor: MapFrame, map: MapFrame): Promise<Buffer> {
  const [from, to] = [boxOfFrame(drawnFor), boxOfFrame(map)]
  const height = WIDTH / MAP_ASPECT
  return redraw(path, (image, source) => {
    // Rows count southwards.
    const across = shared([from.minX, from.maxX], source.width, [to.minX, to.maxX], WIDTH)
    const down = shared([-from.maxZ, -from.minZ], source.height, [-to.maxZ, -to.minZ], height)
    return image
      .extract({
        left: across.from.start,
        top: down.from.start,
        width: across.from.size,
        height: down.from.size,
      })
      .resize(across.to.size, down.to.size, { fit: 'fill' })
      .ensureAlpha()
      .extend({
        left: across.to.start,
        top: down.to.start,
        right: WIDTH - across.to.start - across.to.size,
        bottom: height - down.to.start - down.to.size,
        background: CLEAR,
      })
      .png({ compressionLevel: 3 })
  })
}

type AxisRange = [low: number, high: number]
type PixelSpan = { start: number; size: number }

/** The stretch that two ranges share, in the pixels of each. */
function shared(
  from: AxisRange,
  fromSize: number,
  to: AxisRange,
  toSize: number,
): { from: PixelSpan; to: PixelSpan } {
  function pixels([low, high]: AxisRange, size: number): PixelSpan {
    const at = (place: number): number => Math.round(((place - low) / (high - low)) * size)
    const start = clamp(at(Math.max(from[0], to[0])), 0, size - 1)
    return { start, size: clamp(at(Math.min(from[1], to[1])) - start, 1, size - start) }
  }
  return { from: pixels(from, fromSize), to: pixels(to, toSize) }
}
