// Browsers decode a file off the main thread by themselves, but would scale it on that thread.

export interface Decoding {
  /** A larger image is scaled down to this many pixels a side. */
  side: number
  /** Its values are data, which no colour profile may change. */
  raw: boolean
}

export interface Decoded {
  /** Premultiplied. */
  bitmap: ImageBitmap
  /** As the file has them. */
  width: number
  height: number
}

export type DecodeReply = Decoded | { problem: string }

const MAX_SIDE = 16_384

async function decode(file: Blob, { side, raw }: Decoding): Promise<DecodeReply> {
  const colorSpaceConversion = raw ? 'none' : 'default'
  const options = { premultiplyAlpha: 'premultiply', colorSpaceConversion } as const
  const whole = await createImageBitmap(file, options)
  const { width, height } = whole
  const longest = Math.max(width, height)
  if (longest <= side) return { bitmap: whole, width, height }

  try {
    if (longest > MAX_SIDE) {
      return { problem: `is ${width}×${height} pixels, and the limit is ${MAX_SIDE} a side` }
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

self.onmessage = async ({ data }: MessageEvent<[Blob, Decoding]>) => {
  const reply = await decode(...data).catch(() => ({
    problem: 'is not a readable PNG, JPEG or WebP image',
  }))
  self.postMessage(reply, { transfer: 'bitmap' in reply ? [reply.bitmap] : [] })
}
