import { Vector2, WebGLRenderer } from 'three'
import { Layer } from '@/lib/protocol/layer'
import { CityScene } from '@/lib/render/city-scene'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { Content } from '@/lib/render/content'
import { Decals } from '@/lib/render/decals'
import type { CityView } from '@/lib/render/views/view'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { INITIAL_TWIN, type TwinState } from '@/lib/twin/state'

export interface BenchSetup {
  renderer: WebGLRenderer
  content: Content
  city: LoadedCity
  options: ViewOptions
}

/** Long enough for any fade to end between two frames. */
const FRAME_GAP_MS = 2000

export function createRenderer(side: number): WebGLRenderer {
  const renderer = new WebGLRenderer({ alpha: false, antialias: false, depth: false })
  renderer.setSize(side, side, false)
  return renderer
}

/** The dome's own scene, on a clock that the benchmark turns. */
export class Rig {
  readonly decals: Decals
  readonly scene: CityScene
  nowMs = 0

  constructor(
    private readonly setup: BenchSetup,
    view: CityView,
    private twin = INITIAL_TWIN,
  ) {
    this.decals = new Decals(setup.content, {
      onChange() {},
      onLayerProblem() {},
      onPreloadProgress() {},
    })
    this.scene = new CityScene(setup.city, this.decals, view, twin, 0)
  }

  async show(layers: object[]): Promise<void> {
    const errors = await this.decals.layers.load(
      layers.map((layer) => Layer.parse(layer)),
      true,
    )
    for (const error of errors.values()) if (error) throw new Error(error)
  }

  change(fields: Partial<TwinState>): void {
    this.twin = { ...this.twin, ...fields }
    this.scene.follow(this.twin, this.nowMs)
  }

  tick(): number {
    return (this.nowMs += FRAME_GAP_MS)
  }

  draw(): void {
    const { renderer, options } = this.setup
    const pixels = renderer.getDrawingBufferSize(new Vector2())
    this.scene.draw(renderer, { target: null, pixels }, options, this.tick())
  }

  dispose(): void {
    this.scene.dispose()
    this.decals.dispose()
  }
}

/** The median milliseconds of each, until its pixels can be read. They take turns in every round. */
export function race(renderer: WebGLRenderer, frames: (() => void)[], rounds: number): number[] {
  const gl = renderer.getContext()
  const times = frames.map((): number[] => [])
  for (let round = -2; round < rounds; round++) {
    for (const [at, draw] of frames.entries()) {
      const startMs = performance.now()
      draw()
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
      if (round >= 0) times[at]?.push(performance.now() - startMs)
    }
  }
  return times.map((list) => list.sort((a, b) => a - b)[list.length >> 1] ?? NaN)
}
