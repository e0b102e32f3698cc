import { WebGLRenderTarget, type WebGLRenderer } from 'three'
import { THUMBNAIL_SIDE, type ThumbnailResponse } from '@/lib/protocol/displays'
import type { RenderClock } from '@/lib/render/frame-timing'

/** The director asks once a second while somebody looks. */
const WATCHED_MS = 3000

interface ThumbnailCanvas {
  renderer: WebGLRenderer
  /** Asks for a frame, without saying that the picture has changed. */
  requestFrame: () => void
  copy: WebGLRenderTarget
}

/**
 * Answers the director's requests for a small picture. A canvas cannot be read once it is shown, so
 * while somebody looks, each frame leaves a small copy on the graphics card. That is read and encoded
 * in the background, and a scene that has come to rest is not drawn again for it.
 */
export class ThumbnailTaker {
  private canvas?: ThumbnailCanvas
  private reply: (response: ThumbnailResponse) => void = () => {}
  private encoder?: Worker
  /** The numbers of the latest frames that were drawn, copied and taken. */
  private frames = { drawn: 0, copied: 0, taken: 0 }
  private askedAtMs = -Infinity
  private isOwed = false
  private isBusy = false

  constructor(private readonly clock: RenderClock) {}

  replyWith(reply: (response: ThumbnailResponse) => void): void {
    this.reply = reply
  }

  /** Returns the function that undoes it. */
  attach(renderer: WebGLRenderer, requestFrame: () => void): () => void {
    const copy = new WebGLRenderTarget(1, 1, { depthBuffer: false })
    this.canvas = { renderer, requestFrame, copy }
    this.frames = { drawn: 0, copied: 0, taken: 0 }
    return () => {
      copy.dispose()
      if (this.canvas?.copy === copy) this.canvas = undefined
    }
  }

  ask(ifChanged: boolean): void {
    const { canvas, frames } = this
    this.askedAtMs = this.clock()
    const isDrawing = frames.drawn > 0 && !document.hidden
    if (!canvas || !isDrawing || canvas.renderer.getContext().isContextLost()) {
      return this.reply({ type: 'ThumbnailResponse', jpeg: null })
    }
    if (this.isBusy || (ifChanged && frames.taken === frames.drawn)) return
    if (frames.copied === frames.drawn) return void this.take(canvas)
    this.isOwed = true
    canvas.requestFrame()
  }

  /** Call it in the same task as the drawing. */
  frameDrawn(): void {
    const { canvas, frames, isOwed } = this
    frames.drawn++
    if (!canvas || !(isOwed || this.clock() - this.askedAtMs < WATCHED_MS)) return
    copyCanvas(canvas)
    frames.copied = frames.drawn
    if (isOwed) void this.take(canvas)
  }

  private async take({ renderer, copy }: ThumbnailCanvas): Promise<void> {
    this.isOwed = false
    this.isBusy = true
    this.frames.taken = this.frames.copied
    const { width, height } = copy
    const pixels = new ImageData(width, height)
    const bytes = new Uint8Array(pixels.data.buffer)
    // It fails if the context is lost meanwhile.
    const jpeg = await renderer
      .readRenderTargetPixelsAsync(copy, 0, 0, width, height, bytes)
      .then(() => this.encode(pixels))
      .catch(() => null)
    this.isBusy = false
    this.reply({ type: 'ThumbnailResponse', jpeg })
  }

  private encode(pixels: ImageData): Promise<string | null> {
    this.encoder ??= new Worker(new URL('./encode.worker.ts', import.meta.url), { type: 'module' })
    const { encoder } = this
    return new Promise((resolve) => {
      encoder.onmessage = ({ data }: MessageEvent<string | null>): void => resolve(data)
      encoder.onerror = (): void => {
        encoder.terminate()
        this.encoder = undefined
        resolve(null)
      }
      encoder.postMessage([pixels, THUMBNAIL_SIDE], [pixels.data.buffer])
    })
  }
}

/** At twice a thumbnail's size, and turned over, since an image's rows run downwards. */
function copyCanvas({ renderer, copy }: ThumbnailCanvas): void {
  const gl = renderer.getContext() as WebGL2RenderingContext
  const { drawingBufferWidth: width, drawingBufferHeight: height } = gl
  if (width * height === 0) return
  const scale = Math.min(1, (2 * THUMBNAIL_SIDE) / Math.max(width, height))
  copy.setSize(Math.ceil(width * scale), Math.ceil(height * scale))
  renderer.setRenderTarget(copy)
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null)
  gl.blitFramebuffer(
    0,
    height,
    width,
    0,
    0,
    0,
    copy.width,
    copy.height,
    gl.COLOR_BUFFER_BIT,
    gl.LINEAR,
  )
  renderer.setRenderTarget(null)
}
