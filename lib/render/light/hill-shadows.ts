import { HalfFloatType, Vector3, WebGLRenderTarget, type IUniform, type WebGLRenderer } from 'three'
import { MAP_GLSL } from '@/lib/render/city/map.glsl'
import {
  disposeQuad,
  drawQuad,
  fullscreenQuad,
  type FullscreenQuad,
} from '@/lib/render/fullscreen-quad'
import type { Land } from '@/lib/render/terrain/land'
import { RELIEF_GLSL } from '@/lib/render/terrain/relief-map'

/** Needs `RELIEF_GLSL`. */
export const HILL_SHADOW_GLSL = /* glsl */ `
  // How much sun the ground gets, the y at which the shade ends, and how much sky the ground sees.
  uniform sampler2D uHillShadows;

  vec2 hillShadeAt(vec2 eastSouth) {
    #ifdef HILLS
      return textureLod(uHillShadows, landUv(eastSouth), 0.0).rg;
    #else
      return vec2(1.0);
    #endif
  }

  // For what stands on the ground. A tower keeps the sun after its street has lost it.
  float clearOfHills(vec2 shade, float y) {
    #ifdef HILLS
      return max(shade.r, smoothstep(shade.g - 2.0, shade.g + 10.0, y));
    #else
      return 1.0;
    #endif
  }
`

const FRAGMENT = /* glsl */ `
  ${MAP_GLSL}
  ${RELIEF_GLSL}
  uniform vec3 uSunDirection;
  uniform float uSummit;
  uniform float uStride; // Each step goes this many times as far as the last.
  varying vec2 vUv;

  // In rise for each metre. It is wider than the sun, to hide the steps.
  const float PENUMBRA = 0.03;

  void main() {
    vec2 at = placeOfLandUv(vUv);
    float own = textureLod(uRelief, vUv, 0.0).b;
    float level = max(length(uSunDirection.xz), 1e-4);
    vec2 sunward = uSunDirection.xz / level;
    float sunRise = uSunDirection.y / level;
    float texelM = length(fwidth(at));
    // Heights are rounded, and must not shade themselves.
    float slackM = 0.3 + abs(own) * 0.002;

    float skyline = -1.0;
    float shadeTop = own - 20.0;
    for (float away = texelM; away < uMapSize.x * 6.0; away *= uStride) {
      if (own + away * max(sunRise - PENUMBRA, 0.0) > uSummit) break;
      float height = textureLod(uRelief, landUv(at + sunward * away), 0.0).b - slackM;
      skyline = max(skyline, (height - own) / away);
      shadeTop = max(shadeTop, height - away * sunRise);
    }
    // Level land must not dim a sun that is still over it.
    float penumbra = clamp(skyline, 1e-3, PENUMBRA);
    float sunlit = smoothstep(-penumbra, penumbra, max(sunRise, 1e-3) - skyline);

    // A hollow lies lower than the land around it.
    float coarse = log2(float(textureSize(uRelief, 0).x) / 48.0);
    float depth = (textureLod(uRelief, vUv, coarse).b - own) / (length(at) * 0.1 + uMapSize.x * 0.05);
    gl_FragColor = vec4(sunlit, shadeTop, 1.0 - clamp(depth * 1.6, 0.0, 0.35), 1.0);
  }
`

/**
 * The shadows of the land, found by walking from each spot towards the sun. The shadow map covers
 * only the city, and these reach it from mountains far outside.
 */
export class HillShadows {
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false, type: HalfFloatType })
  readonly uniforms = { uHillShadows: { value: this.target.texture } }
  private readonly towardsSun = { value: new Vector3() }
  private readonly stride = { value: 2 }
  private readonly quad: FullscreenQuad
  private isDrawn = false

  /** `shared` has the map's size and its relief. */
  constructor({ ground, surroundings }: Land, shared: Record<string, IUniform>) {
    const summits = [ground, surroundings].map(({ heights }) =>
      heights.reduce((a, b) => Math.max(a, b)),
    )
    this.quad = fullscreenQuad({
      uniforms: {
        ...shared,
        uSunDirection: this.towardsSun,
        uSummit: { value: Math.max(...summits) },
        uStride: this.stride,
      },
      fragmentShader: FRAGMENT,
    })
  }

  resize(side: number): void {
    this.target.setSize(side, side)
    this.stride.value = 1 + 3 / Math.sqrt(side)
    this.isDrawn = false
  }

  /** Returns whether it was drawn anew. */
  update(renderer: WebGLRenderer, towardsSun: Vector3, sunShines: boolean): boolean {
    if (this.isDrawn && (!sunShines || this.towardsSun.value.equals(towardsSun))) return false
    this.isDrawn = true
    this.towardsSun.value.copy(towardsSun)
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, this.quad)
    return true
  }

  dispose(): void {
    this.target.dispose()
    disposeQuad(this.quad)
  }
}
