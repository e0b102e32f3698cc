import type { RenderTargetOptions, Vector2, WebGLRenderer } from 'three'
import { PaintTarget, type DrawCall, type MapRegion } from './paint-target'

/** The draws that paint a stack at one instant, from the bottom. */
export interface StackDraws {
  /** The same object for as long as the still layers are. */
  stack: object
  draws: readonly DrawCall[]
  /** How many at the bottom never change. */
  stillCount: number
}

/** A region of the map with the stack painted on it. */
export class StackPicture {
  readonly picture: PaintTarget
  /** The still layers at the bottom, while something above them moves. */
  private readonly backdrop = new PaintTarget({ depthBuffer: false })
  private backdropFor?: { stack: object; stillCount: number; region: MapRegion }

  constructor(options: RenderTargetOptions) {
    this.picture = new PaintTarget(options)
  }

  resize({ x, y }: Vector2): void {
    for (const { target } of [this.picture, this.backdrop]) target.setSize(x, y)
    this.backdropFor = undefined
  }

  paint(
    renderer: WebGLRenderer,
    { stack, draws, stillCount }: StackDraws,
    region: MapRegion,
  ): void {
    if (stillCount < 2 || stillCount === draws.length)
      return this.picture.paint(renderer, draws, region)
    const kept = this.backdropFor
    const isKept =
      kept?.stack === stack && kept.stillCount === stillCount && kept.region.equals(region)
    if (!isKept) this.backdrop.paint(renderer, draws.slice(0, stillCount), region)
    this.backdropFor = { stack, stillCount, region }
    const still = (): void => this.backdrop.copyOut(renderer)
    this.picture.paint(renderer, [still, ...draws.slice(stillCount)], region)
  }

  dispose(): void {
    this.picture.dispose()
    this.backdrop.dispose()
    this.backdropFor = undefined
  }
}
