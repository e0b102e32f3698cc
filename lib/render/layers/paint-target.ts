import {
  ConstantAlphaFactor,
  CustomBlending,
  GLSL3,
  OneMinusConstantAlphaFactor,
  WebGLRenderTarget,
  type RenderTargetOptions,
  type Texture,
  type WebGLRenderer,
} from 'three'
import {
  disposeQuad,
  drawQuad,
  fullscreenQuad,
  type FullscreenQuad,
} from '@/lib/render/fullscreen-quad'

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
export type DrawCall = (renderer: WebGLRenderer) => void

/** A picture of the map in two textures: the colour that takes light, and the colour that gives it. */
export class PaintTarget {
  readonly target: WebGLRenderTarget
  readonly lit: { value: Texture | undefined }
  readonly emitted: { value: Texture | undefined }
  private readonly copy: FullscreenQuad

  constructor(private readonly options: RenderTargetOptions) {
    this.target = new WebGLRenderTarget(1, 1, { ...options, count: 2 })
    this.lit = { value: this.target.textures[0] }
    this.emitted = { value: this.target.textures[1] }
    this.copy = fullscreenQuad({
      uniforms: { uLit: this.lit, uEmitted: this.emitted },
      fragmentShader: COPY_FRAGMENT,
      glslVersion: GLSL3,
      blending: CustomBlending,
      blendSrc: ConstantAlphaFactor,
      blendDst: OneMinusConstantAlphaFactor,
    })
  }

  /** Starts from nothing. */
  paint(renderer: WebGLRenderer, draws: readonly DrawCall[]): void {
    renderer.setRenderTarget(this.target)
    renderer.clear()
    for (const [at, draw] of draws.entries()) {
      // three.js rebuilds mipmaps after every draw, and only the last one needs them.
      const needsMipmaps = this.options.generateMipmaps === true && at === draws.length - 1
      for (const texture of this.target.textures) texture.generateMipmaps = needsMipmaps
      draw(renderer)
    }
  }

  /** Mixes this picture into the current target, and at 1 replaces what is there. */
  copyOut(renderer: WebGLRenderer, share = 1): void {
    this.copy.material.blendAlpha = share
    drawQuad(renderer, this.copy)
  }

  dispose(): void {
    this.target.dispose()
    disposeQuad(this.copy)
  }
}

/** For what paints on the compositor's two textures. */
export const PAINTER_GLSL = /* glsl */ `
  layout(location = 0) out vec4 lit;
  layout(location = 1) out vec4 emitted;

  // Shares a premultiplied colour between the light that it takes and the light that it gives.
  void paint(vec4 color, float emission, vec3 halo) {
    float own = min(emission, 1.0);
    float glow = 1.0 - 1.0 / max(emission, 1.0);
    float whiteHeat = dot(color.rgb, vec3(0.1)) * glow;
    lit = vec4(color.rgb * (1.0 - own), color.a);
    emitted = vec4(color.rgb * own + (halo * 0.9 + whiteHeat) * glow, color.a);
  }
`

/** For what shows the painted map. */
export const PAINT_GLSL = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  uniform sampler2D uOldLit;
  uniform sampler2D uOldEmitted;
  uniform float uFade;
  uniform bool uPainted;

  // The whole stack at one spot. Both colours are premultiplied.
  struct Paint {
    vec3 lit;
    vec3 emitted;
    float cover;
  };

  Paint paintAt(vec2 uv) {
    vec4 lit = vec4(0.0);
    vec3 emitted = vec3(0.0);
    #ifdef PAINTED
      if (uPainted) {
        lit = texture(uLit, uv);
        emitted = texture(uEmitted, uv).rgb;
      }
    #endif
    #ifdef FADING
      if (uFade < 1.0) {
        lit = mix(texture(uOldLit, uv), lit, uFade);
        emitted = mix(texture(uOldEmitted, uv).rgb, emitted, uFade);
      }
    #endif
    return Paint(lit.rgb, emitted, lit.a);
  }
`

/** Reads #rgb, #rrggbb or #rrggbbaa as premultiplied red, green, blue and alpha from 0 to 1. */
export function channelsOf(color: string, opacity: number): number[] {
  const digits = color.length === 4 ? color.replace(/\w/g, '$&$&') : color
  const pairs = digits.match(/\w\w/g) ?? []
  const [red = 1, green = 1, blue = 1, alpha = 1] = pairs.map((pair) => parseInt(pair, 16) / 255)
  return [red, green, blue, 1].map((channel) => channel * alpha * opacity)
}
