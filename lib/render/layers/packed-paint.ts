import {
  ConstantAlphaFactor,
  CustomBlending,
  OneMinusConstantAlphaFactor,
  Vector4,
  WebGLRenderTarget,
  type RenderTargetOptions,
  type Texture,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { PaintTarget, type MapRegion } from './paint-target'

export const WHOLE_MAP: MapRegion = new Vector4(0, 0, 1, 1)

const FRAGMENT = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  uniform bool uIsPacked;
  uniform vec4 uRegion;
  varying vec2 vUv;

  void main() {
    float upper = step(0.5, vUv.y);
    vec2 uv = uRegion.xy + vec2(vUv.x, vUv.y * 2.0 - upper) * uRegion.zw;
    if (uIsPacked) uv.y = (clamp(uv.y, 0.0, 0.99999) + upper) * 0.5;
    gl_FragColor = upper > 0.5 ? textureLod(uEmitted, uv, 0.0) : textureLod(uLit, uv, 0.0);
  }
`

/** A `PaintTarget`'s two pictures in one texture, since a shader can have only sixteen. */
export class PackedPaint {
  private readonly target: WebGLRenderTarget
  readonly texture: Texture
  private readonly source = {
    uLit: { value: undefined as Texture | undefined },
    uEmitted: { value: undefined as Texture | undefined },
    uIsPacked: { value: false },
    uRegion: { value: WHOLE_MAP },
  }
  private readonly quad = fullscreenQuad({
    uniforms: this.source,
    fragmentShader: FRAGMENT,
    blending: CustomBlending,
    blendSrc: ConstantAlphaFactor,
    blendDst: OneMinusConstantAlphaFactor,
  })

  constructor(options: RenderTargetOptions) {
    this.target = new WebGLRenderTarget(1, 2, options)
    this.texture = this.target.texture
  }

  /** Of each of its pictures. */
  resize({ x, y }: Vector2): void {
    this.target.setSize(x, y * 2)
  }

  /** Mixes in a region of another picture, and at a `share` of 1 replaces what is there. */
  mixIn(
    renderer: WebGLRenderer,
    from: PaintTarget | PackedPaint,
    share = 1,
    region = WHOLE_MAP,
  ): void {
    const { uLit, uEmitted, uIsPacked, uRegion } = this.source
    const isTwo = from instanceof PaintTarget
    uLit.value = isTwo ? from.lit.value : from.texture
    uEmitted.value = isTwo ? from.emitted.value : from.texture
    uIsPacked.value = !isTwo
    uRegion.value = region
    this.quad.material.blendAlpha = share
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, this.quad)
  }

  dispose(): void {
    this.target.dispose()
    disposeQuad(this.quad)
  }
}
