// The pictures of a question and its options.
import type { PictureView } from '@/lib/protocol/question-view'
import { fillRounded, type CardBox } from './card'
import { COLORS, type Context2D } from './text'

const FADE_MS = 500
const POLL_MS = 80
/** One that has not come by then counts as broken. */
const TIMEOUT_MS = 20_000
/** Pixels on its longer side: enough for a 4096 master, and quick to paint with every vote. */
const FINEST = 640
const RADIUS = 9

/** A picture at one instant. */
export interface CardPicture {
  url: string
  /** Its width over its height. */
  aspect: number
  opacity: number
  /** Until it has come, its place is kept for it. */
  image?: ImageBitmap
}

interface PictureLoad {
  /** `null` once it has failed. */
  image?: ImageBitmap | null
  /** The first frame that had it. */
  arrivedMs?: number
}

async function download({ url, width, height }: PictureView): Promise<ImageBitmap> {
  const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) })
  const resizeWidth = Math.ceil(width * Math.min(1, FINEST / Math.max(width, height)))
  return createImageBitmap(await response.blob(), { resizeWidth, resizeQuality: 'high' })
}

/** Loads each picture when it is first asked for. */
export class CardPictures {
  private readonly downloads = new Map<string, PictureLoad>()

  constructor(private readonly load = download) {}

  /** Nothing for a picture that is broken, so that its card is as it would be without it. */
  at(picture: PictureView | undefined, nowMs: number): CardPicture | undefined {
    if (!picture) return undefined
    const { url, width, height } = picture
    const entry = this.downloads.get(url) ?? this.start(picture)
    if (entry.image !== undefined) entry.arrivedMs ??= nowMs
    if (entry.image === null) return undefined
    const opacity = Math.min(1, (nowMs - (entry.arrivedMs ?? nowMs)) / FADE_MS)
    return { url, aspect: width / height, opacity, image: entry.image }
  }

  nextChangeMs(nowMs: number): number {
    const all = [...this.downloads.values()]
    // One that has come is due on its card, whether or not any card still asks for it.
    const arrived = all.filter(({ image }) => image !== undefined)
    for (const entry of arrived) entry.arrivedMs ??= nowMs
    if (arrived.some(({ arrivedMs = nowMs }) => nowMs < arrivedMs + FADE_MS)) return nowMs
    return arrived.length < all.length ? nowMs + POLL_MS : Infinity
  }

  private start(picture: PictureView): PictureLoad {
    const entry: PictureLoad = {}
    this.downloads.set(picture.url, entry)
    this.load(picture).then(
      (image) => (entry.image = image),
      () => (entry.image = null),
    )
    return entry
  }
}

/** Fills the box with the middle of the picture. Without one, it leaves an empty frame. */
export function paintPicture(ctx: Context2D, picture: CardPicture | undefined, box: CardBox): void {
  fillRounded(ctx, box, RADIUS, COLORS.track)
  if (!picture?.image) return
  const [x, y, width, height] = box
  const drawnWidth = Math.max(width, height * picture.aspect)
  const drawnHeight = drawnWidth / picture.aspect
  ctx.save()
  ctx.clip()
  ctx.globalAlpha *= picture.opacity
  ctx.imageSmoothingQuality = 'high'
  const [left, top] = [x + (width - drawnWidth) / 2, y + (height - drawnHeight) / 2]
  ctx.drawImage(picture.image, left, top, drawnWidth, drawnHeight)
  ctx.restore()
}
