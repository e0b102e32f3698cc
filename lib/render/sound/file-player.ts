import type { MediaInfo } from '@/lib/protocol/media'
import { errorMessage } from '@/lib/protocol/problem'
import type { Content } from '@/lib/render/content'
import { GLIDE, glide, type Mixer } from './mixer'
import { elementSource } from './speakers'

/** An element leaves a gap where it loops, so a loop up to this long is decoded whole. */
const LONGEST_DECODED_SECONDS = 90
/** A file that starts less late than this starts at its start, and one less far out is left alone. */
const SLACK_SECONDS = 1.2
/** After a failure, since the file may be put right or the server come back. */
export const RETRY_MS = 4000

export interface FileToPlay {
  name: string
  mixer: Mixer
  output: AudioNode
  loops: boolean
  /** Time constants. */
  fades: { in: number; out: number }
  /** In seconds, where it should be by now. Below 0 before it starts. */
  position: () => number
  onPlaying?: (isPlaying: boolean) => void
  /** `''` once it plays after all. */
  onProblem: (cause: string) => void
  /** The browser wants a click first. */
  onRefusal: () => void
}

/** Plays a sound from the media folder, from where the show has come to. */
export class FilePlayer {
  private readonly fader: GainNode
  private element?: HTMLAudioElement
  private decoded?: AudioBufferSourceNode
  private timer?: ReturnType<typeof setTimeout>
  private isStopped = false

  constructor(
    private readonly content: Pick<Content, 'media'>,
    private readonly file: FileToPlay,
  ) {
    this.fader = new GainNode(file.mixer.context, { gain: 0 })
    this.fader.connect(file.output)
    this.load()
  }

  /** Catches up after a stall. A loop is left to play on, since a jump would be worse. */
  keepTime(): void {
    const { element, file } = this
    if (!element || file.loops || element.paused || element.seeking) return
    const isOut = Math.abs(element.currentTime - file.position()) > 2 * SLACK_SECONDS
    if (isOut && element.readyState >= element.HAVE_FUTURE_DATA) {
      element.currentTime = Math.max(0, file.position())
    }
  }

  stop(): void {
    this.isStopped = true
    this.file.onPlaying?.(false)
    glide(this.fader, 0, this.file.fades.out)
    clearTimeout(this.timer)
    setTimeout(() => {
      this.unload()
      this.fader.disconnect()
    }, 8000 * this.file.fades.out)
  }

  private load(): void {
    this.content
      .media(this.file.name)
      .then(async (info) => {
        if (this.isStopped) return
        const isShort = (info.seconds ?? Infinity) <= LONGEST_DECODED_SECONDS
        await (this.file.loops && isShort ? this.loopDecoded(info) : this.stream(info))
      })
      .catch((error: unknown) => this.fail(errorMessage(error)))
  }

  private async loopDecoded({ url }: MediaInfo): Promise<void> {
    const { context } = this.file.mixer
    const bytes = await download(url)
    const buffer = await context.decodeAudioData(bytes).catch(() => undefined)
    if (!buffer) throw new Error(UNDECODABLE)
    if (this.isStopped) return
    this.decoded = new AudioBufferSourceNode(context, { buffer, loop: true })
    this.decoded.connect(this.fader)
    this.decoded.start(0, this.startOf(buffer.duration))
    this.file.onProblem('')
    glide(this.fader, 1, this.file.fades.in)
  }

  private stream({ url }: MediaInfo): void {
    const element = (this.element = new Audio(url))
    const on = (type: string, act: () => void): void =>
      element.addEventListener(type, () => this.element === element && !this.isStopped && act())
    element.loop = this.file.loops
    elementSource(this.file.mixer, element).connect(this.fader)
    on('error', () => {
      const isCutOff = element.error?.code === MediaError.MEDIA_ERR_NETWORK
      this.fail(isCutOff ? 'Its download broke off' : UNDECODABLE)
    })
    on('ended', () => this.file.onPlaying?.(false))
    on('playing', () => glide(this.fader, 1, this.file.fades.in))
    on('loadedmetadata', () => {
      this.file.onProblem('')
      if (!this.file.loops && this.file.position() >= element.duration) return
      this.file.onPlaying?.(true)
      this.timer = setTimeout(() => this.start(element), -1000 * this.file.position())
    })
  }

  private start(element: HTMLAudioElement): void {
    const from = this.startOf(element.duration)
    if (from >= element.duration) return this.file.onPlaying?.(false)
    // A fade would swallow the first sound of the first word.
    if (from === 0 && !this.file.loops) glide(this.fader, 1, GLIDE.atOnce)
    if (from > 0) element.currentTime = from
    // Any other cause also comes as an `error` event.
    element.play().catch((error: unknown) => {
      if (error instanceof Error && error.name === 'NotAllowedError') this.file.onRefusal()
    })
  }

  private startOf(seconds: number): number {
    const position = this.file.position()
    if (position < SLACK_SECONDS) return 0
    return this.file.loops ? position % seconds : position
  }

  private fail(cause: string): void {
    if (this.isStopped) return
    this.unload()
    this.file.onPlaying?.(false)
    this.file.onProblem(cause)
    glide(this.fader, 0, this.file.fades.out)
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.load(), RETRY_MS)
  }

  /** An element that keeps its source keeps its connection, of which a browser allows six. */
  private unload(): void {
    this.element?.removeAttribute('src')
    this.element?.load()
    this.decoded?.stop()
    this.element = this.decoded = undefined
  }
}

const UNDECODABLE = 'It is damaged, or the dome’s browser lacks its codec. Save it as MP3 or WAV'

export async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`The server answered with status ${response.status}`)
  return response.arrayBuffer()
}
