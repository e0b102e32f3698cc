import { VideoTexture } from 'three'
import type { ShownMedia } from '@/lib/protocol/media-cue'
import type { FilmChannel, FilmSpeakers } from '@/lib/render/sound/film-speakers'
import { FilmSync } from './film-sync'

/** A browser may put off loading a film for as long as its tab is in the background. */
const START_TIMEOUT_MS = 20_000
/** Not 0, since a seek to where it already is may be skipped. */
const FIRST_FRAME_SECONDS = 0.001

const UNPLAYABLE = 'This browser cannot play the film. Export it as an MP4 in H.264, or as a WebM'
const PLAYER_PROBLEMS: Record<number, string> = {
  2: 'The connection broke while the film was playing',
  3: 'The film is damaged, or too much for this computer to decode',
}
const STALLED = 'The film has stalled, because its data does not come or decode fast enough'

interface FilmListeners {
  speakers?: FilmSpeakers
  onChange: () => void
}

/** A film that is streamed from its address, as a premultiplied texture. */
export class Film {
  readonly texture: VideoTexture
  private readonly sync: FilmSync
  private readonly listening = new AbortController()
  private channel?: FilmChannel

  private constructor(
    readonly video: HTMLVideoElement,
    private readonly listeners: FilmListeners,
  ) {
    this.texture = new VideoTexture(video)
    Object.assign(this.texture, { flipY: false, premultiplyAlpha: true, needsUpdate: true })
    this.sync = new FilmSync(video)
    for (const event of ['seeked', 'ended', 'error']) {
      video.addEventListener(event, () => this.showFrame(), this.listening)
    }
  }

  /** Resolves at its first frame. */
  static async open(url: string, listeners: FilmListeners): Promise<Film> {
    const video = document.createElement('video')
    // It reads ahead only once it plays. That keeps a connection, of which a browser allows six,
    // and several films may be held ready.
    Object.assign(video, { muted: true, playsInline: true, preload: 'metadata' })
    let timer: ReturnType<typeof setTimeout> | undefined
    const problem = await new Promise<string>((resolve) => {
      const whenKnown = (): void => {
        if (video.videoWidth === 0) resolve(UNPLAYABLE)
        else if (Number.isFinite(video.duration)) resolve('')
        // A screen recording often lacks its length, which a seek to its end makes known.
        else video.currentTime = Number.MAX_SAFE_INTEGER
      }
      // Without a seek, a browser may put off decoding the first frame.
      video.onloadedmetadata = () => (video.currentTime = FIRST_FRAME_SECONDS)
      video.onseeked = whenKnown
      video.onerror = () => resolve(problemOf(video))
      timer = setTimeout(() => resolve('The film took too long to start'), START_TIMEOUT_MS)
      video.src = url
    })
    clearTimeout(timer)
    video.onloadedmetadata = video.onseeked = video.onerror = null

    const film = new Film(video, listeners)
    if (!problem) return film
    film.dispose()
    throw new Error(problem)
  }

  get seconds(): number {
    return this.video.duration
  }

  /** Why it should not be on the dome just now. A stall can pass. */
  get problem(): string {
    return problemOf(this.video) || (this.sync.isStalled ? STALLED : '')
  }

  /** Its frame is the one that the clock asks for, and not one from before a seek. */
  get isInPlace(): boolean {
    return !this.video.seeking
  }

  /** `level` is how loud it is, from 0 to 1. */
  play(media: ShownMedia, level: number, nowMs: number): void {
    this.sync.follow(media, nowMs)
    if (!this.video.paused && this.video.preload !== 'auto') this.video.preload = 'auto'
    const heard = this.video.paused ? 0 : level
    if (heard > 0) this.channel ??= this.listeners.speakers?.connectFilm(this.video)
    this.channel?.setLevel(heard)
  }

  /** Stops at its start, ready for another showing. */
  rewind(): void {
    this.channel?.setLevel(0)
    this.sync.rewind()
  }

  dispose(): void {
    this.listening.abort()
    this.channel?.release()
    this.texture.dispose()
    this.video.removeAttribute('src')
    this.video.load()
  }

  private showFrame(): void {
    this.texture.needsUpdate = true
    this.listeners.onChange()
  }
}

function problemOf({ error }: HTMLVideoElement): string {
  return error ? (PLAYER_PROBLEMS[error.code] ?? UNPLAYABLE) : ''
}
