import { LinearFilter } from 'three'
import { FrameLayout, NEXT, type StreamName } from '@/lib/protocol/live'
import type { Content } from '@/lib/render/content'
import { disposeTexture, imageTexture, type ImageTexture } from '@/lib/render/image-texture'
import type { LiveSocket } from './live-socket'

/** For a source that is found but sends nothing. */
const TIMEOUT_MS = 8000

export interface StreamListener {
  onFrame(): void
  /** The stream's problem has come, gone or changed. */
  onProblem(stream: LiveStream): void
}

/** An NDI source or a shared screen as a texture. It outlasts its source, and shows it on return. */
export class LiveStream {
  /** Set while the stream has a picture. */
  texture?: ImageTexture
  isStacked = false
  /** Differs with each frame. */
  version = 0
  problem = ''
  /** Resolves at its first frame or problem, or its end. */
  readonly started: Promise<void>
  private start = (): void => {}
  private readonly socket: LiveSocket
  private readonly timeout: ReturnType<typeof setTimeout>
  /** Frames and problems take effect in the order that they came. */
  private turns = Promise.resolve()
  private isDisposed = false

  constructor(
    content: Pick<Content, 'live'>,
    name: StreamName,
    private readonly listener: StreamListener,
  ) {
    this.started = new Promise((resolve) => (this.start = resolve))
    this.timeout = setTimeout(() => this.lose(`"${name.stream}" sends no video`), TIMEOUT_MS)
    this.socket = content.live(
      { wants: 'stream', ...name },
      {
        frame: (frame) => this.inTurn(() => this.show(frame)),
        news: (news) => 'problem' in news && this.inTurn(() => this.lose(news.problem)),
      },
    )
  }

  dispose(): void {
    this.isDisposed = true
    clearTimeout(this.timeout)
    this.start()
    this.socket.close()
    this.dropPicture()
  }

  private inTurn(step: () => Promise<void> | void): void {
    this.turns = this.turns.then(step).catch(() => this.lose('A frame could not be decoded'))
  }

  private async show(frame: Blob): Promise<void> {
    const [layout, bitmap] = await Promise.all([
      frame.slice(0, 1).arrayBuffer(),
      // With no options: in Chromium, `colorSpaceConversion` costs a copy of every frame.
      createImageBitmap(frame.slice(1)),
    ]).finally(() => this.socket.send(NEXT))
    if (this.isDisposed) return bitmap.close()

    const before = this.texture?.image
    // A texture cannot change its size.
    if (before?.width !== bitmap.width || before.height !== bitmap.height) this.dropPicture()
    before?.close()
    this.texture ??= imageTexture(bitmap)
    Object.assign(this.texture, { image: bitmap, generateMipmaps: false, minFilter: LinearFilter })
    this.texture.needsUpdate = true
    this.isStacked = new Uint8Array(layout)[0] === FrameLayout.stacked
    this.become('')
  }

  private lose(problem: string): void {
    if (this.isDisposed) return
    this.dropPicture()
    this.become(`ndi: ${problem}`)
  }

  private become(problem: string): void {
    const isNews = problem !== this.problem
    this.problem = problem
    this.version++
    clearTimeout(this.timeout)
    this.start()
    this.listener.onFrame()
    if (isNews) this.listener.onProblem(this)
  }

  private dropPicture(): void {
    if (this.texture) disposeTexture(this.texture)
    this.texture = undefined
  }
}
