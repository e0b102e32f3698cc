import type { WebGLRenderer } from 'three'
import type { Legend } from '@/lib/protocol/legend'
import type { NearWindow } from './city/near-window'
import type { Content } from './content'
import { Preloader, RasterCache } from './datasets/raster-cache'
import { Compositor, isAnimated } from './layers/compositor'
import { LayerLoader, LayerSources } from './layers/layer-loader'
import { rendererOf } from './layers/layer-types'
import { MarkerPass } from './layers/marker-pass'
import type { StreamListener } from './live/live-stream'

interface DecalListeners {
  onChange: () => void
  /** A stream on show has gone or come back. */
  onLayerProblem: (id: string, problem: string) => void
  onPreloadProgress: () => void
}

/** All that is projected on the city, from the files to the painted map. It outlasts any view. */
export class Decals {
  readonly markers = new MarkerPass()
  readonly compositor = new Compositor(this.markers)
  readonly cache: RasterCache
  readonly preloader: Preloader
  readonly layers: LayerLoader

  constructor(content: Content, { onChange, onLayerProblem, onPreloadProgress }: DecalListeners) {
    const streams: StreamListener = {
      onFrame: onChange,
      onProblem: (stream) => {
        for (const { layer, source } of this.layers.ready) {
          if (source.stream === stream) onLayerProblem(layer.id, stream.problem)
        }
      },
    }
    this.cache = new RasterCache(content)
    this.preloader = new Preloader(content, this.cache, onPreloadProgress)
    this.layers = new LayerLoader(
      new LayerSources((layer, side, scenario) =>
        rendererOf(layer).open(layer, { content, cache: this.cache, streams, side, scenario }),
      ),
      onChange,
    )
  }

  /** That of the topmost layer that has one and can be seen. */
  get legend(): Legend | undefined {
    const top = this.layers.ready.findLast(
      ({ layer, source }) => source.legend && layer.opacity > 0,
    )
    return top?.source.legend
  }

  /** A layer on show moves without end. */
  get isAnimated(): boolean {
    return this.layers.ready.some(isAnimated)
  }

  paint(renderer: WebGLRenderer, nowMs: number, near?: NearWindow): void {
    this.compositor.update(renderer, this.layers.ready, nowMs, near)
  }

  isMoving(nowMs: number): boolean {
    const changing = this.compositor.fade.isMoving(nowMs) || this.markers.paths.isMoving(nowMs)
    return changing || this.isAnimated
  }

  dispose(): void {
    this.preloader.stop()
    for (const part of [this.layers, this.compositor, this.markers]) part.dispose()
    this.cache.clear()
  }
}
