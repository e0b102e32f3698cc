import { WebGLRenderTarget, type IUniform, type WebGLRenderer } from 'three'
import {
  disposeQuad,
  drawQuad,
  fullscreenQuad,
  type FullscreenQuad,
} from '@/lib/render/fullscreen-quad'
import type { Land } from './land'

export const SLOPE_GLSL = /* glsl */ `
  uniform sampler2D uSlopes;

  struct Slope {
    vec2 lean; // The normal's x and z.
    float water; // Off the map, where it is over a half.
    float sunlit; // As far as hills allow.
  };

  Slope slopeAt(vec2 uv) {
    vec4 texel = texture(uSlopes, uv);
    return Slope(texel.xy * 2.0 - 256.0 / 255.0, texel.z, texel.w);
  }
`

const FRAGMENT = /* glsl */ `
  uniform sampler2D uRelief;
  uniform sampler2D uHillShadows;
  varying vec2 vUv;

  void main() {
    vec4 relief = textureLod(uRelief, vUv, 0.0);
    // Gentle slopes are shaded as steeper than they are, as on a map, or they would not show.
    vec2 rise = relief.xy * (1.0 + 1.0 / (1.0 + dot(relief.xy, relief.xy) * 20.0));
    gl_FragColor = vec4(-0.5 * rise / sqrt(1.0 + dot(rise, rise)) + 128.0 / 255.0, relief.a, 1.0);
    #ifdef HILLS
      gl_FragColor.a = texture(uHillShadows, vUv).r;
    #endif
  }
`

/** All that a pixel of ground needs of the relief and of the hills' shadows, in one cheap read. */
export class SlopeMap {
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false })
  readonly uniforms = { uSlopes: { value: this.target.texture } }
  private readonly quad: FullscreenQuad

  constructor({ defines }: Land, shared: Record<string, IUniform>) {
    this.quad = fullscreenQuad({ defines, uniforms: shared, fragmentShader: FRAGMENT })
  }

  bake(renderer: WebGLRenderer, side: number): void {
    this.target.setSize(side, side)
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, this.quad)
  }

  dispose(): void {
    this.target.dispose()
    disposeQuad(this.quad)
  }
}
