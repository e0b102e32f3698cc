import { ConstantAlphaFactor, CustomBlending, GLSL3, OneMinusConstantAlphaFactor } from 'three'
import {
  WebGLRenderTarget,
  type RenderTargetOptions,
  type Texture,
  type WebGLRenderer,
} from 'three'
import { disposeSheet, drawSheet, sheet, type Sheet } from '@/lib/render/sheet'

const COPY_FRAGMENT = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  layout(location = 0) out vec4 lit;
  layout(location = 1) out vec4 emitted;
  void main() {
    lit = texelFetch(uLit, ivec2(gl_FragCoord.xy), 0);
    emitted = texelFetch(uEmitted, ivec2(gl_FragCoord.xy), 0);
  }
`

/** One draw onto the current target. */
export type Stroke = (renderer: WebGLRenderer) => void

/** A picture of the map in two textures: the colour that takes light, and the colour that gives it. */
export class PaintTarget {
  readonly target: WebGLRenderTarget
  readonly lit: { value: Texture | undefined }
  readonly emitted: { value: Texture | undefined }
  private readonly copy: Sheet

  constructor(private readonly options: RenderTargetOptions) {
    this.target = new WebGLRenderTarget(1, 1, { ...options, count: 2 })
    this.lit = { value: this.target.textures[0] }
    this.emitted = { value: this.target.textures[1] }
    this.copy = sheet({
      uniforms: { uLit: this.lit, uEmitted: this.emitted },
      fragmentShader: COPY_FRAGMENT,
      glslVersion: GLSL3,
      blending: CustomBlending,
      blendSrc: ConstantAlphaFactor,
      blendDst: OneMinusConstantAlphaFactor,
    })
  }

  /** Starts from nothing. */
  paint(renderer: WebGLRenderer, strokes: readonly Stroke[]): void {
    renderer.setRenderTarget(this.target)
    renderer.clear()
    for (const [at, stroke] of strokes.entries()) {
      // three.js rebuilds mipmaps after every draw, and only the last one needs them.
      const needsMipmaps = this.options.generateMipmaps === true && at === strokes.length - 1
      for (const texture of this.target.textures) texture.generateMipmaps = needsMipmaps
      stroke(renderer)
    }
  }

  /** Mixes this picture into the current target, and at 1 replaces what is there. */
  copyOut(renderer: WebGLRenderer, share = 1): void {
    this.copy.material.blendAlpha = share
    drawSheet(renderer, this.copy)
  }

  dispose(): void {
    this.target.dispose()
    disposeSheet(this.copy)
  }
}
