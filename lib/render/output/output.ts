import { Vector2, type WebGLRenderer, type WebGLRenderTarget } from 'three'
import type { WarpMesh } from '@/lib/protocol/warp-mesh'
import { disposeSheet, drawSheet, sheet } from '@/lib/render/sheet'
import type { View } from '@/lib/render/views/view'
import { LARGEST_MASTER, type ViewOptions } from '@/lib/render/views/view-options'
import { GridSheet } from './grid-sheet'
import { Warp } from './warp'

const BLACK_CORNERS = /* glsl */ `
  varying vec2 vUv;
  void main() {
    float radius = length(vUv * 2.0 - 1.0);
    gl_FragColor = vec4(0.0, 0.0, 0.0, smoothstep(1.0 - 3.0 * dFdx(vUv.x), 1.0, radius));
  }
`

/** What a frame is drawn on. `null` is the canvas. */
export interface Surface {
  target: WebGLRenderTarget | null
  pixels: Vector2
}

/** The last steps from a picture to the canvas: the grid, a master's black corners, and the warp. */
export class Output {
  private readonly grid = new GridSheet()
  private readonly corners = sheet({ fragmentShader: BLACK_CORNERS, transparent: true })
  private readonly warp?: Warp

  constructor(mesh: WarpMesh | undefined) {
    this.warp = mesh && new Warp(mesh)
  }

  surface(renderer: WebGLRenderer, { size }: ViewOptions): Surface {
    const canvas = renderer.getDrawingBufferSize(new Vector2())
    if (!this.warp) return { target: null, pixels: canvas }
    const side = size ?? Math.min(Math.max(canvas.x, canvas.y), LARGEST_MASTER)
    this.warp.master.setSize(side, side)
    return { target: this.warp.master, pixels: new Vector2(side, side) }
  }

  finish(renderer: WebGLRenderer, view: View, { pixels }: Surface, { grid }: ViewOptions): void {
    if (grid) this.grid.draw(renderer, view.grid(pixels), pixels)
    if (view.lens.isRound) drawSheet(renderer, this.corners)
    this.warp?.draw(renderer, renderer.getDrawingBufferSize(new Vector2()))
  }

  dispose(): void {
    this.grid.dispose()
    disposeSheet(this.corners)
    this.warp?.dispose()
  }
}
