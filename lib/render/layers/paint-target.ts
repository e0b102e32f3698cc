import {
  GLSL3,
  WebGLRenderTarget,
  type RenderTargetOptions,
  type Texture,
  type Vector4,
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

/** The part of the map that is painted: its least u and v, and its size. */
export type MapRegion = Vector4

/** One draw onto the current target. */
export type DrawCall = (region: MapRegion) => void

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
    })
  }

  /** Starts from nothing. */
  paint(renderer: WebGLRenderer, draws: readonly DrawCall[], region: MapRegion): void {
    renderer.setRenderTarget(this.target)
    renderer.clear()
    for (const [at, draw] of draws.entries()) {
      // three.js rebuilds mipmaps after every draw, and only the last one needs them.
      const needsMipmaps = this.options.generateMipmaps === true && at === draws.length - 1
      for (const texture of this.target.textures) texture.generateMipmaps = needsMipmaps
      draw(region)
    }
  }

  /** Onto the current target, which must be of the same kind and size. */
  copyOut(renderer: WebGLRenderer): void {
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

/** For what shows the painted map. The old and the near picture are each a `PackedPaint`. */
export const PAINT_GLSL = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  uniform sampler2D uOldPaint;
  uniform sampler2D uNearPaint;
  uniform vec4 uNearPlace; // The window's middle on the map, and what scales that to 1 at its edge.
  uniform float uNearStrength;
  uniform float uFade;
  uniform bool uPainted;

  // The whole stack at one spot. Both colours are premultiplied.
  struct Paint {
    vec3 lit;
    vec3 emitted;
    float cover;
  };

  void mixPacked(sampler2D both, vec2 uv, float share, inout vec4 lit, inout vec3 emitted) {
    vec2 lower = vec2(uv.x, clamp(uv.y, 0.001, 0.999) * 0.5);
    lit = mix(lit, texture(both, lower), share);
    emitted = mix(emitted, texture(both, lower + vec2(0.0, 0.5)).rgb, share);
  }

  Paint paintAt(vec2 uv) {
    vec4 lit = vec4(0.0);
    vec3 emitted = vec3(0.0);
    float near = 0.0;
    #if defined(NEAR) && (defined(PAINTED) || defined(FADING))
      vec2 spot = (uv - uNearPlace.xy) * uNearPlace.zw;
      near = withinWindow(spot) * uNearStrength;
    #endif
    #ifdef PAINTED
      if (uPainted && near < 1.0) {
        lit = texture(uLit, uv);
        emitted = texture(uEmitted, uv).rgb;
      }
    #endif
    #ifdef FADING
      if (uFade < 1.0 && near < 1.0) mixPacked(uOldPaint, uv, 1.0 - uFade, lit, emitted);
    #endif
    #if defined(NEAR) && (defined(PAINTED) || defined(FADING))
      if (near > 0.0) mixPacked(uNearPaint, spot * 0.5 + 0.5, near, lit, emitted);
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
