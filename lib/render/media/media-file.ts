// A picture or a film that is ready to be drawn.
import { ClampToEdgeWrapping, LinearMipmapLinearFilter, RepeatWrapping, type Texture } from 'three'
import type { MediaInfo } from '@/lib/protocol/media'
import type { OpaqueArea } from '@/lib/render/datasets/decode.worker'
import { decodeImage } from '@/lib/render/datasets/decoder'
import { ANISOTROPY, disposeTexture, imageTexture } from '@/lib/render/image-texture'
import type { FilmSpeakers } from '@/lib/render/sound/film-speakers'
import { Film } from './film'

export interface OpenedMedia {
  /** Premultiplied, with `v` = 0 at the top. */
  readonly texture: Texture
  readonly width: number
  readonly height: number
  readonly coverage: OpaqueArea
  readonly film?: Film
  /** Differs for another file of the same name. */
  readonly url: string
  dispose(): void
}

export interface MediaOpening {
  /** Of a texture on this graphics card. */
  largestSide: number
  speakers?: FilmSpeakers
  /** A film has a new frame or a new problem that no request has caused. */
  onChange: () => void
}

const DOWNLOAD_TIMEOUT_MS = 60_000
/** A square of this side takes 350 MB on the graphics card, and is finer than any projector. */
const LARGEST_SQUARE = 8192

/** Rejects with the cause. */
export async function openMedia(info: MediaInfo, opening: MediaOpening): Promise<OpenedMedia> {
  if (!['picture', 'film'].includes(info.kind)) throw new Error('It is not a picture or a film')
  const file = await (info.kind === 'film' ? openFilm(info, opening) : openPicture(info, opening))
  Object.assign(file.texture, {
    // A sphere's right edge meets its left. The shader keeps the other forms inside their edges.
    wrapS: RepeatWrapping,
    wrapT: ClampToEdgeWrapping,
    generateMipmaps: true,
    minFilter: LinearMipmapLinearFilter,
    anisotropy: ANISOTROPY,
  })
  return file
}

async function openPicture(info: MediaInfo, { largestSide }: MediaOpening): Promise<OpenedMedia> {
  const { url, width: across = 1, height: down = 1 } = info
  const longToShort = Math.max(across / down, down / across)
  const side = Math.min(largestSide, Math.floor(LARGEST_SQUARE * Math.sqrt(longToShort)))
  const decoding = { side, raw: false, longestFile: Infinity, findsCoverage: true }
  const decoded = await decodeImage(await download(url), 'The file', decoding)
  const { bitmap, width, height, coverage = 'partial' } = decoded
  const texture = imageTexture(bitmap)
  return { texture, width, height, coverage, url, dispose: () => disposeTexture(texture) }
}

async function download(url: string): Promise<Blob> {
  let cause = 'the connection failed or took too long'
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS) })
    if (response.ok) return await response.blob()
    cause = `the server answered with status ${response.status}`
  } catch {
    // The browser's own words, "Failed to fetch", say less.
  }
  throw new Error(`The file could not be downloaded: ${cause}`)
}

async function openFilm({ url, name }: MediaInfo, opening: MediaOpening): Promise<OpenedMedia> {
  const film = await Film.open(url, opening)
  const { texture, video } = film
  const { videoWidth: width, videoHeight: height } = video
  const { largestSide } = opening
  if (Math.max(width, height) > largestSide) {
    film.dispose()
    throw new Error(
      `The film is ${width}×${height} pixels, and this graphics card takes at most ${largestSide} a side. Export it smaller`,
    )
  }
  const coverage = mayBeTransparent(video, name) ? 'partial' : 'whole'
  return { texture, width, height, coverage, film, url, dispose: () => film.dispose() }
}

/** Any later frame may be see-through if the film has an alpha channel at all. */
function mayBeTransparent(video: HTMLVideoElement, name: string): boolean {
  try {
    const frame = new VideoFrame(video)
    const hasAlpha = frame.format?.includes('A') ?? false
    frame.close()
    return hasAlpha
  } catch {
    // A browser without `VideoFrame` cannot tell, and of the films only WebM can have one.
    return /\.(webm|mkv)$/i.test(name)
  }
}
