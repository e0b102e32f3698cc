import type { WebGLRenderer } from 'three'
import type { Legend } from '@/lib/protocol/legend'
import type { Content } from './content'
import { Preloader } from './datasets/preloader'
import { RasterCache } from './datasets/raster-cache'
import { Compositor, isAnimated } from './layers/compositor'
import { LayerLoader } from './layers/layer-loader'
import { LayerSources } from './layers/layer-source'
import { sourceOpener } from './layers/open-source'
import { MarkerBrush } from './markers/marker-brush'

export interface DecalListeners {
  onLayersLoaded: () => void
  onPreloadProgress: () => void
}

/** All that is projected on the city, from the files to the painted map. It outlasts any view. */
export class Decals {
  readonly markers = new MarkerBrush()
  readonly compositor = new Compositor(this.markers)
  readonly cache: RasterCache
  readonly preloader: Preloader
  readonly layers: LayerLoader

  constructor(content: Content, { onLayersLoaded, onPreloadProgress }: DecalListeners) {
    this.cache = new RasterCache(content)
    this.preloader = new Preloader(content, this.cache, onPreloadProgress)
    this.layers = new LayerLoader(
      new LayerSources(sourceOpener(content, this.cache)),
      onLayersLoaded,
    )
  }

  /** That of the topmost layer that has one and can be seen. */
  get legend(): Legend | undefined {
    const top = this.layers.ready.findLast(
      ({ layer, source }) => source.legend && layer.opacity > 0,
    )
    return top?.source.legend
  }

  paint(renderer: WebGLRenderer, nowMs: number): void {
    for (const { layer, source } of this.layers.ready) {
      if (layer.type === 'movie') source.movie?.playAt(layer.movie.speed)
    }
    this.compositor.update(renderer, this.layers.ready, nowMs)
  }

  isMoving(nowMs: number): boolean {
    const changing = this.compositor.fade.isMoving(nowMs) || this.markers.paths.isMoving(nowMs)
    return changing || this.layers.ready.some(isAnimated)
  }

  dispose(): void {
    this.preloader.stop()
    for (const part of [this.layers, this.compositor, this.markers]) part.dispose()
    this.cache.clear()
  }
}
