// Browsers decode a file off the main thread by themselves, but would scale it on that thread.

export interface Decoding {
  /** A larger image is scaled down to this many pixels a side. */
  side: number
  /** Its values are data, which no colour profile may change. */
  raw: boolean
  /** A file with a longer side is refused. */
  longestFile?: number
  findsCoverage?: boolean
}

/** What is opaque of an image: all of it, the largest circle in its middle, or less. */
export type OpaqueArea = 'whole' | 'circle' | 'partial'

export interface Decoded {
  /** Premultiplied. */
  bitmap: ImageBitmap
  /** As the file has them. */
  width: number
  height: number
  coverage?: OpaqueArea
}

export type DecodeReply = Decoded | { problem: string }

const MAX_SIDE = 16_384

async function decode(file: Blob, decoding: Decoding): Promise<DecodeReply> {
  const { side, raw, longestFile = MAX_SIDE } = decoding
  const colorSpaceConversion = raw ? 'none' : 'default'
  const options = { premultiplyAlpha: 'premultiply', colorSpaceConversion } as const
  const whole = await createImageBitmap(file, options)
  const { width, height } = whole
  const longest = Math.max(width, height)
  if (longest <= side) return { bitmap: whole, width, height }

  try {
    if (longest > longestFile) {
      return { problem: `is ${width}×${height} pixels, and the limit is ${longestFile} a side` }
    }
    const bitmap = await createImageBitmap(whole, {
      ...options,
      resizeWidth: Math.ceil((width * side) / longest),
      resizeHeight: Math.ceil((height * side) / longest),
      resizeQuality: 'medium',
    })
    return { bitmap, width, height }
  } finally {
    whole.close()
  }
}

const PROBE_SIDE = 256
/** A master's rim is often soft. */
const OPAQUE_RADIUS = 0.97

function coverageOf(bitmap: ImageBitmap): OpaqueArea {
  const ctx = new OffscreenCanvas(PROBE_SIDE, PROBE_SIDE).getContext('2d', {
    willReadFrequently: true,
  })
  if (!ctx) return 'partial'
  ctx.imageSmoothingQuality = 'high'
  ctx.drawImage(bitmap, 0, 0, PROBE_SIDE, PROBE_SIDE)
  const { data } = ctx.getImageData(0, 0, PROBE_SIDE, PROBE_SIDE)
  const { width, height } = bitmap
  const fromMiddle = (at: number): number => (at + 0.5) / PROBE_SIDE - 0.5
  let coverage: OpaqueArea = 'whole'
  for (let pixel = 0; pixel < PROBE_SIDE ** 2; pixel++) {
    if (data[4 * pixel + 3] === 255) continue
    const [x, y] = [fromMiddle(pixel % PROBE_SIDE), fromMiddle(Math.floor(pixel / PROBE_SIDE))]
    if (2 * Math.hypot(x * width, y * height) < OPAQUE_RADIUS * Math.min(width, height))
      return 'partial'
    coverage = 'circle'
  }
  return coverage
}

async function replyTo(file: Blob, decoding: Decoding): Promise<DecodeReply> {
  const reply = await decode(file, decoding)
  if ('problem' in reply || !decoding.findsCoverage) return reply
  return { ...reply, coverage: file.type === 'image/jpeg' ? 'whole' : coverageOf(reply.bitmap) }
}

self.onmessage = async ({ data }: MessageEvent<[Blob, Decoding]>) => {
  const reply = await replyTo(...data).catch(() => ({
    problem: 'is not a readable PNG, JPEG or WebP image',
  }))
  self.postMessage(reply, { transfer: 'bitmap' in reply ? [reply.bitmap] : [] })
}
