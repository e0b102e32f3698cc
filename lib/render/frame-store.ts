import { WebGLRenderTarget, type Vector2, type WebGLRenderer } from 'three'
import { disposeSheet, drawSheet, sheet } from './sheet'

const FRAGMENT = /* glsl */ `
  uniform sampler2D uFrame;
  varying vec2 vUv;
  void main() {
    gl_FragColor = texture(uFrame, vUv);
  }
`

/** The last picture of the city, so that moving bars over a still city cost next to nothing. */
export class FrameStore {
  private readonly target = new WebGLRenderTarget(1, 1, { samples: 4, resolveDepthBuffer: false })
  private readonly copy = sheet({
    uniforms: { uFrame: { value: this.target.texture } },
    fragmentShader: FRAGMENT,
  })
  private stored?: string

  /** Shows the picture, and first calls `draw` for a new one if `inputs` are not the stored one's. */
  show(renderer: WebGLRenderer, pixels: Vector2, inputs: unknown, draw: () => void): void {
    const wanted = JSON.stringify([pixels, inputs])
    if (wanted !== this.stored) {
      this.target.setSize(pixels.x, pixels.y)
      renderer.setRenderTarget(this.target)
      renderer.clear()
      draw()
      this.stored = wanted
    }
    renderer.setRenderTarget(null)
    drawSheet(renderer, this.copy)
  }

  dispose(): void {
    this.target.dispose()
    disposeSheet(this.copy)
  }
}
