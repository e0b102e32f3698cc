import type { WebGLRenderer } from 'three'
import type { WarpMesh } from '@/lib/protocol/warp-mesh'
import type { TwinState } from '@/lib/twin/state'
import { CityScene } from './city-scene'
import type { City } from './city/load-city'
import type { Decals } from './decals'
import { Output } from './output/output'
import { Overlay } from './overlay/overlay'
import type { OverlayContent } from './overlay/overlay-content'
import { createView } from './views/create-view'
import type { View } from './views/view'
import type { ViewOptions } from './views/view-options'

export interface PresentationParts {
  city: City
  decals: Decals
  twin: TwinState
  options: () => ViewOptions
  warp?: WarpMesh
}

/** A whole frame in one view: the city, what is written over it, and the way to the canvas. */
export class Presentation {
  readonly scene: CityScene
  readonly overlay: Overlay
  private readonly view: View
  private readonly output: Output
  private readonly options: () => ViewOptions

  constructor({ city, decals, twin, options, warp }: PresentationParts, nowMs: number) {
    this.options = options
    this.view = createView(options)
    this.scene = new CityScene(city, decals, this.view, twin, nowMs)
    this.overlay = new Overlay(this.view.layout, this.view.lens.isRound)
    this.output = new Output(warp)
  }

  /** Returns when the next frame is due: now, at some later time, or never. */
  draw(renderer: WebGLRenderer, content: OverlayContent, nowMs: number): number {
    const options = this.options()
    const surface = this.output.surface(renderer, options)
    this.scene.draw(renderer, surface, options, nowMs)
    if (options.overlay) {
      this.overlay.show(content, nowMs)
      this.overlay.draw(renderer, surface.pixels, nowMs)
    }
    this.output.finish(renderer, this.view, surface, options)
    return options.water || this.scene.isMoving(nowMs) ? nowMs : this.overlay.nextChangeMs(nowMs)
  }

  dispose(): void {
    for (const part of [this.scene, this.overlay, this.output]) part.dispose()
  }
}
