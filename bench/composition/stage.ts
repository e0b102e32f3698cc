import { Vector2, WebGLRenderer } from 'three'
import type { JsonObject } from '@/lib/protocol/json'
import { HostShowState } from '@/lib/protocol/show-state'
import type { Content } from '@/lib/render/content'
import { DomeRenderer } from '@/lib/render/dome-renderer'
import type { FramePipeline } from '@/lib/render/frame-pipeline'
import { areFontsLoading, createContext2D, type Context2D } from '@/lib/render/overlay/text'
import { TwinHost } from '@/lib/render/twin-host'
import { parseViewOptions, type ViewOptions } from '@/lib/render/views/view-options'

const POLL_MS = 20

/** A dome page without the page: the real renderer and host, on a clock that the benchmark turns. */
export class Stage {
  readonly pixels: Vector2
  readonly options: ViewOptions
  private readonly renderer = new WebGLRenderer({ alpha: false, antialias: false, depth: false })
  private readonly dome: DomeRenderer
  private readonly host: TwinHost

  constructor(
    content: Content,
    address: string,
    [width, height]: [number, number],
    private readonly clock: () => number,
  ) {
    // With moving water, no frame is taken for the last one, which may have been left blank.
    const parsed = parseViewOptions(`quality=high&${address}&water=1`)
    if ('problem' in parsed) throw new Error(parsed.problem)
    this.options = parsed.options
    this.pixels = new Vector2(width, Math.round(height))
    this.renderer.setSize(this.pixels.x, this.pixels.y, false)
    this.dome = new DomeRenderer(content, parsed.options, clock, 1)
    this.host = new TwinHost(this.dome)
    this.dome.attach(this.renderer, () => {})
    this.dome.load()
  }

  get pipeline(): FramePipeline {
    if (!this.dome.pipeline) throw new Error('Nothing has been drawn yet')
    return this.dome.pipeline
  }

  /** Resolves once all that the messages ask for has loaded. */
  async receive(messages: readonly JsonObject[]): Promise<void> {
    for (const message of messages) {
      const show = HostShowState.safeParse(message).data
      if (show) this.dome.showAudience(show)
      else this.host.receive(message)
    }
    do {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS))
      const { failure } = this.dome.getStatus()
      if (failure) throw new Error(failure)
    } while (this.dome.isLoading || areFontsLoading())
  }

  /** Starts the fades and moves that are due, without the cost of drawing the city. */
  tick(): void {
    const world = this.dome.pipeline?.scene.meshes.world
    if (world) world.visible = false
    this.dome.draw(this.renderer)
    if (world) world.visible = true
  }

  picture(): Context2D {
    this.dome.draw(this.renderer)
    return this.copy()
  }

  /** How opaque the signs of the last frame are at each pixel, from 0 to 1. */
  signOpacity(): Float32Array {
    const { renderer, pixels } = this
    const [onBlack, onWhite] = [0x000000, 0xffffff].map((color) => {
      renderer.setClearColor(color)
      renderer.clear()
      this.pipeline.overlay.draw(renderer, pixels, this.clock())
      return this.copy().getImageData(0, 0, pixels.x, pixels.y).data
    })
    return Float32Array.from(
      { length: pixels.x * pixels.y },
      (_, at) => 1 - ((onWhite?.[4 * at] ?? 0) - (onBlack?.[4 * at] ?? 0)) / 255,
    )
  }

  private copy(): Context2D {
    const ctx = createContext2D()
    Object.assign(ctx.canvas, { width: this.pixels.x, height: this.pixels.y })
    ctx.drawImage(this.renderer.domElement, 0, 0)
    return ctx
  }
}
