import { MathUtils, VideoTexture } from 'three'
import { nearestTurn } from '@/lib/twin/tween'

/** The rates that browsers play at. */
const [SLOWEST, FASTEST] = [1 / 16, 16]
/** A browser may put off loading a movie for as long as its tab is in the background. */
const TIMEOUT_MS = 30_000

/** A seek stutters, so a player is put back on the clock only when it is well off, and seldom. */
const [MOST_DRIFT_SECONDS, SEEK_GAP_MS] = [0.5, 5000]

/** A muted, looping movie as a premultiplied texture, whose `version` grows with each frame. */
export class Movie {
  readonly texture: VideoTexture
  /** Where the clock had it when its speed was last set. */
  private cue?: { speed: number; seconds: number; atMs: number }
  private soughtMs = -Infinity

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
      timer = setTimeout(() => resolve('took too long to start'), TIMEOUT_MS)
      video.src = URL.createObjectURL(file)
    })
    clearTimeout(timer)

    const movie = new Movie(video)
    if (!problem) return movie
    movie.dispose()
    throw new Error(`${name} ${problem}`)
  }

  /** Plays by the clock, from the first call on. At a speed of 0 or below it stands still. */
  play(wantedSpeed: number, nowMs: number): void {
    const { video, cue } = this
    const speed = wantedSpeed > 0 ? MathUtils.clamp(wantedSpeed, SLOWEST, FASTEST) : 0
    const seconds = cue ? cue.seconds + ((nowMs - cue.atMs) / 1000) * cue.speed : 0
    if (speed !== cue?.speed) this.cue = { speed, seconds, atMs: nowMs }
    if (speed === 0) return video.pause()

    if (speed !== cue?.speed) video.playbackRate = speed
    const drift = Math.abs(nearestTurn(seconds, video.currentTime, video.duration) - seconds)
    if (drift > MOST_DRIFT_SECONDS * Math.max(1, speed) && nowMs > this.soughtMs + SEEK_GAP_MS) {
      video.currentTime = seconds % video.duration
      this.soughtMs = nowMs
    }
    // It is refused only if the movie is paused or disposed of before it has started.
    if (video.paused) video.play().catch(() => {})
  }

  dispose(): void {
    this.texture.dispose()
    URL.revokeObjectURL(this.video.src)
    this.video.removeAttribute('src')
    this.video.load()
  }
}
