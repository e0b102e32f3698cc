import { FrameLayout } from '@/lib/protocol/live'

/** Four bytes a pixel, of which the last is to be ignored. */
export interface Pixels {
  bytes: Uint8Array
  width: number
  height: number
  layout: (typeof FrameLayout)[keyof typeof FrameLayout]
}

export interface Rows {
  bytes: Uint8Array
  width: number
  height: number
  /** Bytes from one row to the next. */
  stride: number
  hasAlpha: boolean
}

const OPAQUE = 0xff

/** Copies a frame out of the library's memory, in the layout that its transparency needs. */
export function pixelsFrom({ bytes, width, height, stride, hasAlpha }: Rows): Pixels {
  const size = width * height * 4
  const copy = new Uint8Array(hasAlpha ? size * 2 : size)
  for (let row = 0; row < height; row++) {
    copy.set(bytes.subarray(row * stride, row * stride + width * 4), row * width * 4)
  }
  return hasAlpha && stackAlpha(copy, size)
    ? { bytes: copy, width, height: height * 2, layout: FrameLayout.stacked }
    : { bytes: copy.subarray(0, size), width, height, layout: FrameLayout.opaque }
}

/** Returns whether anything is see-through, since many senders mark all their frames as RGBA. */
function stackAlpha(bytes: Uint8Array, size: number): boolean {
  const words = new Uint32Array(bytes.buffer)
  const count = size / 4
  let isSeeThrough = false
  for (let at = 0; at < count; at++) {
    const pixel = words[at] ?? 0
    const alpha = pixel >>> 24
    words[count + at] = alpha * 0x010101
    if (alpha === OPAQUE) continue
    isSeeThrough = true
    // Red and blue in one multiplication, and green in another.
    words[at] =
      ((((pixel & 0xff00ff) * alpha) >>> 8) & 0xff00ff) |
      ((((pixel & 0xff00) * alpha) >>> 8) & 0xff00)
  }
  return isSeeThrough
}
