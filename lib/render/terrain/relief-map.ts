import { HalfFloatType, WebGLRenderTarget, type IUniform, type WebGLRenderer } from 'three'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { MAP_GLSL } from '@/lib/render/city/map.glsl'
import { NOISE_GLSL } from '@/lib/render/city/noise'
import { disposeQuad, drawQuad, fullscreenQuad, MIPMAPPED } from '@/lib/render/fullscreen-quad'
import { gridTexture, LAND_GLSL, type LandTextures } from './land'

/** A texture of all the land has the map in its middle third, and gets coarser with distance. */
const LAND_UV = { core: 0.4, span: 6 }

/** Where a place so many map widths from the middle lies on such a texture. */
export const landUv = (widths: number): number =>
  Math.asinh(widths / LAND_UV.core) / LAND_UV.span + 0.5

/** Needs `MAP_GLSL`. */
export const RELIEF_GLSL = /* glsl */ `
  // The rise to the east and south, the height to about a part in 2,000, and water off the map.
  uniform sampler2D uRelief;

  const float LAND_UV_CORE = float(${LAND_UV.core});
  const float LAND_UV_SPAN = float(${LAND_UV.span});

  vec2 landUv(vec2 eastSouth) {
    return asinh(eastSouth / (uMapSize.x * LAND_UV_CORE)) / LAND_UV_SPAN + 0.5;
  }

  vec2 placeOfLandUv(vec2 uv) {
    return sinh((uv - 0.5) * LAND_UV_SPAN) * uMapSize.x * LAND_UV_CORE;
  }
`

const FRAGMENT = /* glsl */ `
  ${MAP_GLSL}
  ${NOISE_GLSL}
  ${LAND_GLSL}
  ${RELIEF_GLSL}
  uniform sampler2D uOcclusion;
  uniform highp sampler2D uOpenWater;
  varying vec2 vUv;

  const int TAPS = 8;

  // The water at the map's edge, which wanders as it goes on. A river narrows, and a sea stays.
  float carriedWater(vec2 at, float offM) {
    vec2 wander = (textureLod(uNoise, at / (uMapSize.x * 7.0), 2.0).xy - 0.5) * 1.2;
    vec2 source = at + wander * offM * uMapSize.x / (uMapSize.x + offM);
    float water = 0.0;
    for (int tap = 0; tap < TAPS; tap++) {
      float angle = float(tap) * 2.4;
      vec2 aside = vec2(cos(angle), sin(angle)) * sqrt(float(tap) / float(TAPS)) * offM * 0.05;
      water += textureLod(uOcclusion, mapUv(source + aside), 1.0).a / float(TAPS);
    }
    return water;
  }

  void main() {
    vec2 at = placeOfLandUv(vUv);
    float offM = distance(at, nearestOnMap(at));
    gl_FragColor = vec4(0.0);
    gl_FragColor.a = offM > 0.0 ? carriedWater(at, offM) : textureLod(uOcclusion, mapUv(at), 1.0).a;

    #ifdef HILLS
      float seam = smoothstep(0.0, uPostSpacing.y * 1.5, offM);
      gl_FragColor.a = mix(gl_FragColor.a, betweenPosts(uOpenWater, uPostSpacing.y, at), seam);

      // Measured across a whole cell, the slope has no creases along the posts.
      vec2 reach = max(fwidth(at), mix(uPostSpacing.x, uPostSpacing.y, seam)) * 0.5;
      vec4 around = vec4(
        groundHeight(at - reach), groundHeight(at + vec2(reach.x, -reach.y)),
        groundHeight(at - vec2(reach.x, -reach.y)), groundHeight(at + reach)
      );
      vec2 rise = vec2(dot(around, vec4(-1.0, 1.0, -1.0, 1.0)), dot(around, vec4(-1.0, -1.0, 1.0, 1.0)));
      gl_FragColor.rgb = vec3(rise / (reach * 4.0), dot(around, vec4(0.25)));
    #endif
  }
`

/** The slopes and the water of all the land, baked once. Shading does not depend on the mesh's detail. */
export class ReliefMap {
  private readonly target = new WebGLRenderTarget(1, 1, { ...MIPMAPPED, type: HalfFloatType })
  readonly uniforms = { uRelief: { value: this.target.texture } }

  constructor(
    private readonly land: LandTextures,
    private readonly openWater: HeightGrid,
  ) {}

  /** `shared` has the noise and the baked occlusion. */
  bake(renderer: WebGLRenderer, side: number, shared: Record<string, IUniform>): void {
    const openWater = gridTexture(this.openWater)
    const quad = fullscreenQuad({
      defines: this.land.defines,
      uniforms: { ...shared, uOpenWater: { value: openWater } },
      fragmentShader: FRAGMENT,
    })
    this.target.setSize(side, side)
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, quad)
    disposeQuad(quad)
    openWater.dispose()
  }

  dispose(): void {
    this.target.dispose()
  }
}
