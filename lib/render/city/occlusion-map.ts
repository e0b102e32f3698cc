import {
  DoubleSide,
  HalfFloatType,
  RedFormat,
  ShaderMaterial,
  WebGLRenderTarget,
  type IUniform,
  type Scene,
  type Texture,
  type Vector2,
  type WebGLRenderer,
} from 'three'
import {
  disposeQuad,
  drawQuad,
  fullscreenQuad,
  MIPMAPPED,
  NO_CAMERA,
} from '@/lib/render/fullscreen-quad'
import { GROWN_VERTEX_GLSL, GROWTH_GLSL } from '@/lib/render/plan/growth'
import { LAND_GLSL, type LandTextures } from '@/lib/render/terrain/land'
import { MAP_GLSL } from './map.glsl'

export const OCCLUSION_GLSL = /* glsl */ `
  uniform sampler2D uOcclusion;

  struct Occlusion {
    float groundSky; // How much of the sky the ground sees.
    float roofSky; // The same for a roof.
    float skyline; // How high the surroundings stand, in metres.
    float water;
  };

  Occlusion occlusionAt(vec2 uv) {
    vec4 texel = texture(uOcclusion, uv);
    return Occlusion(texel.r, texel.g, texel.b * texel.b * 250.0, texel.a);
  }
`

const HEIGHT_VERTEX = /* glsl */ `
  ${MAP_GLSL}
  ${LAND_GLSL}
  ${GROWTH_GLSL}
  ${GROWN_VERTEX_GLSL}
  varying float vHeight; // Over the ground, so that a slope does not count as a wall.
  void main() {
    vec3 world = grownVertex();
    vHeight = max(world.y - groundHeight(world.xz), 0.0);
    gl_Position = vec4(mapUv(world.xz) * 2.0 - 1.0, 0.9 - vHeight / 1000.0, 1.0);
  }
`

const HEIGHT_FRAGMENT = /* glsl */ `
  varying float vHeight;
  void main() {
    gl_FragColor = vec4(vHeight);
  }
`

// Looks for what blocks the sky on rings of growing radius, each in a mipmap as coarse as itself.
const OCCLUSION_FRAGMENT = /* glsl */ `
  ${MAP_GLSL}
  uniform sampler2D uHeights;
  uniform sampler2D uWater;
  varying vec2 vUv;

  const int RINGS = 4;
  const int SPOKES = 5;

  void main() {
    float texel = uMapSize.x / float(textureSize(uHeights, 0).x);
    float own = textureLod(uHeights, vUv, 0.0).r;
    vec2 blocked = vec2(0.0);
    float skyline = 0.0;
    float radius = 2.2;

    for (int ring = 0; ring < RINGS; ring++) {
      float level = log2(radius / texel);
      skyline = 0.0;
      for (int spoke = 0; spoke < SPOKES; spoke++) {
        float angle = (float(spoke) + float(ring) * 0.37) * 6.2832 / float(SPOKES);
        vec2 offset = vec2(cos(angle), sin(angle)) * radius / uMapSize;
        float height = textureLod(uHeights, vUv + offset, level).r;
        vec2 rise = max(height - vec2(0.0, own), 0.0);
        blocked += rise / (rise + radius);
        skyline += height / float(SPOKES);
      }
      radius *= 2.6;
    }

    vec2 sky = 1.0 - blocked / float(RINGS * SPOKES);
    // Beside a roof, its filtered edge must not pick up the dark of the street.
    if (own < 0.5) sky.y = 1.0;
    gl_FragColor = vec4(sky, sqrt(skyline / 250.0), texture(uWater, vUv).a);
  }
`

/** What never changes about each spot on the map, baked once: its ambient occlusion, and its water. */
export class OcclusionMap {
  private readonly target = new WebGLRenderTarget(1, 1, MIPMAPPED)
  readonly uniforms = { uOcclusion: { value: this.target.texture } }

  constructor(
    private readonly land: LandTextures,
    private readonly water: Texture,
    private readonly growth: Record<string, IUniform>,
  ) {}

  bake(renderer: WebGLRenderer, solids: Scene, { x: width, y: height }: Vector2): void {
    const { land, water } = this
    const format = { type: HalfFloatType, format: RedFormat, depthBuffer: true }
    const heights = new WebGLRenderTarget(width, height, { ...MIPMAPPED, ...format })

    solids.overrideMaterial = new ShaderMaterial({
      defines: land.defines,
      uniforms: { ...land.uniforms, ...this.growth },
      vertexShader: HEIGHT_VERTEX,
      fragmentShader: HEIGHT_FRAGMENT,
      side: DoubleSide,
    })
    renderer.setRenderTarget(heights)
    renderer.clear()
    renderer.render(solids, NO_CAMERA)
    solids.overrideMaterial.dispose()
    solids.overrideMaterial = null

    const occlusion = fullscreenQuad({
      uniforms: {
        ...land.uniforms,
        uHeights: { value: heights.texture },
        uWater: { value: water },
      },
      fragmentShader: OCCLUSION_FRAGMENT,
    })
    this.target.setSize(width, height)
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, occlusion)

    disposeQuad(occlusion)
    heights.dispose()
    water.dispose()
  }

  dispose(): void {
    this.target.dispose()
  }
}
