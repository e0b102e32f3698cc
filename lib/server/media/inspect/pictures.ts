// Decodes a picture once, which proves it whole, and writes its copies.
import { randomUUID } from 'node:crypto'
import { mkdir, rename, rm, writeFile } from 'node:fs/promises'
import { dirname } from 'node:path'
import type { Sharp } from 'sharp'
import { sharp } from '@/lib/city/raster/sharp'
import { readAt, type OpenFile } from './containers'
import {
  renditionPath,
  renditionSize,
  type MediaFacts,
  type PixelSize,
  type Rendition,
} from './facts'

const SHOWN_AS_THEY_ARE = ['image/jpeg', 'image/png', 'image/webp', 'image/gif', 'image/avif']
/** The largest texture of most graphics cards. */
const LONGEST_SIDE = 16_384
const MOST_PIXELS = 2 * LONGEST_SIDE ** 2
/** A drawing has no size of its own. */
const DRAWING_SIDE = 2048
const MOST_BYTES_IN_MEMORY = 256 * 2 ** 20

/** A hundred phones fetch a question's pictures in the same second. */
const MOST_BYTES = { small: 24_000, medium: 48_000, large: 400_000 }
const QUALITIES = [80, 65, 50, 35, 20, 5]

export async function inspectPicture(
  file: OpenFile,
  { title, type }: { title: string; type: string },
  copies: string,
): Promise<MediaFacts> {
  const source = await open(file, type)
  const { autoOrient: size, space, hasAlpha, pages = 1 } = await source.metadata()
  if (size.width * size.height > MOST_PIXELS) {
    const problem = `It has ${size.width} × ${size.height} pixels. Scale it to at most ${LONGEST_SIDE} a side.`
    return { kind: 'picture', problem }
  }
  const upright = (rendition: Rendition): Sharp =>
    source
      .clone()
      .autoOrient()
      .resize({ ...renditionSize(size, rendition), fit: 'fill' })
      .toColourspace('srgb')

  const { data, info } = await upright('large').raw().toBuffer({ resolveWithObject: true })
  for (const rendition of ['small', 'medium', 'large'] as const) {
    const image = sharp(data, {
      raw: { width: info.width, height: info.height, channels: info.channels },
    }).resize({ ...renditionSize(size, rendition), fit: 'fill' })
    await store(renditionPath(copies, rendition), await within(MOST_BYTES[rendition], image))
  }

  const reason = whyConverted(title, type, space, size)
  if (!reason) {
    const note =
      pages > 1 ? 'Only its first frame is shown. Export it as a film to have it move.' : undefined
    return { kind: 'picture', type, ...size, note }
  }
  const whole = upright('whole')
  const encoded = hasAlpha ? whole.png() : whole.jpeg({ quality: 92, chromaSubsampling: '4:4:4' })
  await store(renditionPath(copies, 'whole'), await encoded.toBuffer())
  return {
    kind: 'picture',
    type: hasAlpha ? 'image/png' : 'image/jpeg',
    ...renditionSize(size, 'whole'),
    isConverted: true,
    note: `It is ${reason}, so Kupol shows a copy that it has converted.`,
  }
}

async function open({ path, handle, size }: OpenFile, type: string): Promise<Sharp> {
  // Cameras write harmless oddities, which sharp would refuse by default.
  const options = { failOn: 'truncated', limitInputPixels: false } as const
  if (type !== 'image/bmp' && type !== 'image/svg+xml') return sharp(path, options)

  const bytes = await readAt(handle, 0, Math.min(size, MOST_BYTES_IN_MEMORY))
  if (type === 'image/bmp') return fromBitmap(bytes)
  // From its bytes, since a drawing that knows its path can take in the files beside it.
  const { width, height } = await sharp(bytes, options).metadata()
  const density = Math.min(100_000, Math.max(1, (72 * DRAWING_SIDE) / Math.max(width, height)))
  return sharp(bytes, { ...options, density })
}

/** sharp reads no BMP. */
async function fromBitmap(bytes: Buffer): Promise<Sharp> {
  if (bytes.readUInt32LE(2) > bytes.length) throw new Error('The bitmap is cut short')
  const { createCanvas, loadImage } = await import('@napi-rs/canvas')
  const image = await loadImage(bytes)
  const { width, height } = image
  const context = createCanvas(width, height).getContext('2d')
  context.drawImage(image, 0, 0)
  return sharp(context.getImageData(0, 0, width, height).data, {
    raw: { width, height, channels: 4 },
  })
}

function whyConverted(
  title: string,
  type: string,
  space: string,
  { width, height }: PixelSize,
): string | undefined {
  if (!SHOWN_AS_THEY_ARE.includes(type)) return title
  if (space === 'cmyk') return 'in CMYK, for print'
  return Math.max(width, height) > LONGEST_SIDE ? `over ${LONGEST_SIDE} pixels a side` : undefined
}

/** At the best quality that fits, or else the lowest. */
async function within(mostBytes: number, image: Sharp): Promise<Buffer> {
  let bytes: Buffer = Buffer.alloc(0)
  for (const quality of QUALITIES) {
    bytes = await image
      .clone()
      .webp({ quality, alphaQuality: quality + 20, effort: 3 })
      .toBuffer()
    if (bytes.length <= mostBytes) break
  }
  return bytes
}

/** Whole or not at all, since another node may be serving it. */
async function store(path: string, bytes: Buffer): Promise<void> {
  const draft = `${path}.${randomUUID()}`
  await mkdir(dirname(path), { recursive: true })
  try {
    await writeFile(draft, bytes)
    await rename(draft, path)
  } finally {
    await rm(draft, { force: true })
  }
}
