import { MathUtils } from 'three'
import type { MediaInfo } from '@/lib/protocol/media'
import {
  guessForm,
  type MediaForm,
  type MediaRequest,
  type MediaResponse,
  type ShownMedia,
} from '@/lib/protocol/media-cue'
import type { RenderClock } from '@/lib/render/frame-timing'
import { playedSeconds } from '@/lib/twin/media'
import { easeInOut, Tween } from '@/lib/twin/tween'
import { HeldFiles, problemOf, type HeldFile, type MediaSource } from './held-files'
import type { OpenedMedia } from './media-file'
import { hidesCity, slideWishOf, type MediaLayer } from './media-layer'
import type { SlideWish } from './slide-place'

interface Showing {
  file: OpenedMedia
  media: ShownMedia
  fade: Tween<'weight'>
  /** The weight that it is fading to. */
  target: number
}

interface MediaPlayerParts extends MediaSource {
  clock: RenderClock
  onChange: () => void
  /** A film has failed or recovered after its request was answered. */
  onNews: (response: MediaResponse) => void
}

/** The last picture stays this long for the next to load, so that the city does not flash between. */
const LONGEST_HOLD_MS = 2000
/** For a change by hand, which comes many times a second. */
const ADJUST_SECONDS = 0.25
/** Films are looked after also when no frames are drawn, as in a background tab. */
const TICK_MS = 250

/** Loads the twin's picture or film, fades from each to the next, and frees what has gone. */
export class MediaPlayer {
  private readonly files: HeldFiles
  private preloaded: readonly string[] = []
  private showings: Showing[] = []
  private wanted?: { media: ShownMedia; held: HeldFile; sinceMs: number; showing?: Showing }
  private fadeSeconds = 0
  private reported = ''
  private ticker?: ReturnType<typeof setInterval>

  constructor(private readonly parts: MediaPlayerParts) {
    this.files = new HeldFiles(parts, (file) => this.showings.some((each) => each.file === file))
  }

  /** Follows the state that a request has led to. Resolves once the file is ready or has failed. */
  async show(media: ShownMedia | undefined, request?: MediaRequest): Promise<MediaResponse> {
    const before = this.wanted?.media
    if (media && (request?.name || !this.wanted)) {
      this.wanted = { media, held: this.holdAfresh(media.name), sinceMs: this.parts.clock() }
      this.fadeSeconds = media.fade
    } else if (media !== before) {
      this.wanted = media && this.wanted && { ...this.wanted, media }
      const isUp = this.wanted?.showing !== undefined
      this.fadeSeconds = request?.fade ?? (isUp ? ADJUST_SECONDS : (before?.fade ?? 0))
    }
    this.preloaded = request?.preload ?? this.preloaded
    for (const name of request?.preload ?? []) this.files.hold(name)
    const held = this.wanted?.held
    this.update()
    await held?.opened
    const response = responseFor(media?.name ?? '', held)
    if (held !== this.wanted?.held) return response
    this.reported = response.error
    this.update()
    return response
  }

  /** Brings fades and films up to this moment, and returns what is to be drawn. */
  layersAt(nowMs: number): MediaLayer[] {
    const { wanted } = this
    const file = wanted?.held.file
    if (wanted?.showing) wanted.showing.media = wanted.media
    else if (wanted && file) wanted.showing = this.begin(file, wanted.media, nowMs)
    for (const showing of this.showings) {
      const { media, fade } = showing
      const level = media.opacity > 0 ? fade.at(nowMs).weight / media.opacity : 0
      const loudness = media.volume * Math.min(1, level) * remainsOf(showing, nowMs)
      showing.file.film?.play(media, loudness, nowMs)
    }
    this.steerFades(nowMs)
    this.dropFinished(nowMs)
    this.reportNews()
    return this.showings
      .map((showing) => ({
        file: showing.file,
        media: showing.media,
        form: formOf(showing),
        weight: showing.fade.at(nowMs).weight * remainsOf(showing, nowMs),
      }))
      .filter(({ weight }) => weight > 0)
  }

  /** What the signs must make room for, or give way to. */
  aboutAt(nowMs: number): { slide?: SlideWish; coversCity?: boolean } | undefined {
    const showing = this.wanted?.showing ?? this.showings.at(-1)
    if (!showing?.target || remainsOf(showing, nowMs) < 0.5) return undefined
    const { file, media, target } = showing
    const form = formOf(showing)
    if (form === 'slide') return { slide: slideWishOf({ file, media }) }
    return { coversCity: hidesCity([{ file, media, form, weight: target }]) }
  }

  isMoving(nowMs: number): boolean {
    return this.showings.some((showing) => {
      const { file, media, fade, target } = showing
      if (fade.isMoving(nowMs)) return true
      if (!file.film || target === 0 || media.paused) return false
      if (media.end === 'hold' && playedSeconds(media, nowMs) >= file.film.seconds) {
        return !file.film.video.paused
      }
      return remainsOf(showing, nowMs) > 0
    })
  }

  get isLoading(): boolean {
    const { held } = this.wanted ?? {}
    return (
      held !== undefined && !problemOf(held) && (!held.file || held.file.film?.isInPlace === false)
    )
  }

  dispose(): void {
    this.wanted = undefined
    this.preloaded = []
    for (const { file } of this.showings.splice(0)) this.files.release(file)
    this.dropFinished(0)
  }

  private update(): void {
    this.layersAt(this.parts.clock())
    this.parts.onChange()
  }

  /** A file that was held ready starts at once, and is swapped if it has been replaced since. */
  private holdAfresh(name: string): HeldFile {
    const held = this.files.hold(name)
    const swapIfReplaced = ({ url }: MediaInfo): void => {
      if (url === held.file?.url || this.wanted?.held !== held) return
      this.files.letGo(name)
      void this.show(this.wanted.media, { type: 'MediaRequest', name }).then(this.parts.onNews)
    }
    // What is held still plays if the server cannot be asked.
    if (held.file) this.parts.find(name).then(swapIfReplaced, () => {})
    return held
  }

  /** A film has one player, so a new cue for it takes over its showing. */
  private begin(file: OpenedMedia, media: ShownMedia, nowMs: number): Showing {
    const same = file.film && this.showings.find((showing) => showing.file === file)
    const weight = same ? same.fade.at(nowMs).weight * remainsOf(same, nowMs) : 0
    const showing = { file, media, fade: new Tween({ weight }), target: weight }
    this.showings = [...this.showings.filter((other) => other !== same), showing]
    return showing
  }

  private steerFades(nowMs: number): void {
    const { wanted } = this
    const hasFailed = wanted && problemOf(wanted.held)
    const isComing = this.isLoading && !wanted?.showing?.target
    if (wanted && isComing && nowMs < wanted.sinceMs + LONGEST_HOLD_MS) return
    for (const showing of this.showings) {
      const isUp = showing === wanted?.showing && !hasFailed && !isComing
      const target = isUp ? showing.media.opacity : 0
      if (target === showing.target) continue
      showing.target = target
      showing.fade.moveTo({ weight: target }, nowMs, 1000 * this.fadeSeconds)
    }
  }

  private dropFinished(nowMs: number): void {
    const stays = (showing: Showing): boolean =>
      showing === this.wanted?.showing || showing.target > 0 || showing.fade.isMoving(nowMs)
    const finished = this.showings.filter((showing) => !stays(showing))
    this.showings = this.showings.filter(stays)
    for (const { file } of finished) this.files.release(file)
    this.files.keepOnly([this.wanted?.media.name, ...this.preloaded])

    const needsCare = this.isLoading || this.showings.some(({ file }) => file.film)
    if (needsCare) this.ticker ??= setInterval(() => this.tick(), TICK_MS)
    else this.ticker = void clearInterval(this.ticker)
  }

  private tick(): void {
    const nowMs = this.parts.clock()
    const targets = (): string => this.showings.map(({ target }) => target).join()
    const before = targets()
    this.layersAt(nowMs)
    if (targets() !== before) this.parts.onChange()
  }

  private reportNews(): void {
    const { wanted } = this
    if (!wanted?.showing?.file.film || problemOf(wanted.held) === this.reported) return
    const response = responseFor(wanted.media.name, wanted.held)
    this.reported = response.error
    this.parts.onNews(response)
  }
}

function responseFor(name: string, held: HeldFile | undefined): MediaResponse {
  const error = held ? problemOf(held) : ''
  return { type: 'MediaResponse', name, error, seconds: held?.file?.film?.seconds }
}

const formOf = ({ media, file }: Showing): MediaForm =>
  media.form ?? guessForm(file.width, file.height)

/** From 1 to 0, as the last frame of a film that returns to the city fades. */
function remainsOf({ file: { film }, media }: Showing, nowMs: number): number {
  const overSeconds = film && media.end === 'city' ? playedSeconds(media, nowMs) - film.seconds : 0
  return overSeconds <= 0 ? 1 : 1 - easeInOut(MathUtils.clamp(overSeconds / media.fade, 0, 1))
}
