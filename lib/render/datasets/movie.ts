import { MathUtils, VideoTexture } from 'three'

/** The rates that browsers play at. */
const [SLOWEST, FASTEST] = [1 / 16, 16]
/** A browser may put off loading a movie for as long as its tab is in the background. */
const PATIENCE_MS = 30_000

/** A muted, looping movie as a premultiplied texture, whose `version` grows with each frame. */
export class Movie {
  readonly texture: VideoTexture
  private speed?: number

  private constructor(readonly video: HTMLVideoElement) {
    this.texture = new VideoTexture(video)
    Object.assign(this.texture, { flipY: false, premultiplyAlpha: true, needsUpdate: true })
  }

  /** Resolves at its first frame. `name` is what an error calls the file. */
  static async open(file: Blob, name: string): Promise<Movie> {
    const video = document.createElement('video')
    Object.assign(video, { muted: true, loop: true, playsInline: true, preload: 'auto' })
    let timer: ReturnType<typeof setTimeout> | undefined
    const problem = await new Promise<string>((resolve) => {
      video.onloadeddata = () => resolve(video.videoWidth > 0 ? '' : 'has no picture to show')
      video.onerror = () => resolve('is not an MP4 or WebM movie that this browser can play')
      timer = setTimeout(() => resolve('took too long to start'), PATIENCE_MS)
      video.src = URL.createObjectURL(file)
    })
    clearTimeout(timer)

    const movie = new Movie(video)
    if (!problem) return movie
    movie.dispose()
    throw new Error(`${name} ${problem}`)
  }

  /** At 0 or below it stands still. */
  playAt(speed: number): void {
    if (speed <= 0) return this.video.pause()
    if (speed !== this.speed) this.video.playbackRate = MathUtils.clamp(speed, SLOWEST, FASTEST)
    this.speed = speed
    // It is refused only if the movie is paused or disposed of before it has started.
    if (this.video.paused) this.video.play().catch(() => {})
  }

  dispose(): void {
    this.texture.dispose()
    URL.revokeObjectURL(this.video.src)
    this.video.removeAttribute('src')
    this.video.load()
  }
}
