import { WebGLRenderTarget, type Vector2, type WebGLRenderer } from 'three'
import { disposeQuad, drawQuad, fullscreenQuad } from './fullscreen-quad'

const FRAGMENT = /* glsl */ `
  uniform sampler2D uFrame;
  varying vec2 vUv;
  void main() {
    gl_FragColor = vec4(texture(uFrame, vUv).rgb, 1.0);
  }
`

/** The last picture of the city, so that moving bars over a still city cost next to nothing. */
export class FrameCache {
  private readonly target = new WebGLRenderTarget(1, 1, { resolveDepthBuffer: false })
  private readonly copy = fullscreenQuad({
    uniforms: { uFrame: { value: this.target.texture } },
    fragmentShader: FRAGMENT,
  })
  private stored?: string

  resize({ x: width, y: height }: Vector2, samples: number): void {
    if (samples !== this.target.samples) this.target.dispose()
    this.target.samples = samples
    this.target.setSize(width, height)
  }

  /** Whether a picture of these inputs would differ from the last. The caller must then draw it. */
  isStale(inputs: unknown): boolean {
    const before = this.stored
    this.stored = JSON.stringify(inputs)
    return this.stored !== before
  }

  /** Makes an empty picture the renderer's target. */
  begin(renderer: WebGLRenderer): void {
    renderer.setRenderTarget(this.target)
    renderer.clear()
  }

  /** Onto the current target. */
  show(renderer: WebGLRenderer): void {
    drawQuad(renderer, this.copy)
  }

  dispose(): void {
    this.target.dispose()
    disposeQuad(this.copy)
  }
}
