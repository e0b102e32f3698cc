// The sky is a mesh round the camera. Its vertices have the colours, and its pixels add only what is sharp.
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  RedFormat,
  WebGLRenderTarget,
  type Texture,
  type WebGLRenderer,
} from 'three'
import { times } from '@/lib/geometry/lists'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { LAND_REACH } from '@/lib/render/terrain/chunk-tree'
import { NOISE_GLSL } from './noise'
import type { SurfaceShader } from './surface.glsl'

/** Defines `cloudLight`, for either stage. */
export const CLOUD_LIGHT_GLSL = /* glsl */ `
  // Thin high cloud catches the sun long after the streets have lost it. The alpha is its strength.
  vec4 cloudLight(vec3 direction) {
    float sunward = dot(direction, uSunDirection) * 0.5 + 0.5;
    vec3 blush = vec3(uGlow.r, uGlow.g * 0.8, uGlow.b + uGlow.r * 0.08);
    vec3 lit = uHorizon * 1.1 + blush * (0.15 + 0.85 * sunward * sunward * sunward);
    return vec4(lit, (0.75 - 0.4 * direction.y) * (1.0 + uRain));
  }
`

/** Defines `skyPixel`, for fragment shaders. */
export const SKY_GLSL = /* glsl */ `
  uniform sampler2D uClouds;

  float stars(vec2 chart) {
    vec2 cell = floor(chart);
    vec2 star = cell + 0.2 + 0.6 * vec2(hash(cell), hash(cell + 71.0));
    float radius = max(length(fwidth(chart)) * 0.7, 0.035);
    float brightness = pow(hash(cell + 19.0), 9.0);
    return brightness * (1.0 - smoothstep(0.0, radius, distance(chart, star)));
  }

  vec3 sunDisc(vec3 direction) {
    float angle = distance(direction, uSunDirection);
    float glare = 1.0 - smoothstep(0.009, 0.014, angle) + 0.35 * exp(-angle * 18.0);
    return min(uSunLight, 1.0) * (glare * smoothstep(0.0, 0.004, direction.y));
  }

  // \`clear\` is \`skyColor\`, and \`cloud\` is \`cloudLight\`.
  vec3 skyPixel(vec3 direction, vec3 clear, vec4 cloud) {
    vec2 chart = direction.xz / (1.0 + max(direction.y, 0.0));
    vec3 color = mix(clear, cloud.rgb, texture(uClouds, chart * 0.5 + 0.5).r * cloud.a);
    float dry = 1.0;
    #ifdef RAIN
      dry -= min(uRain * 2.0, 1.0);
    #endif
    #ifdef SUN
      color += sunDisc(direction) * dry;
    #endif
    #ifdef STARS
      float darkness = 1.0 - smoothstep(-0.2, -0.02, uSunDirection.y);
      color += stars(chart * 42.0) * darkness * smoothstep(0.03, 0.3, direction.y) * dry;
    #endif
    return color + dither(gl_FragCoord.xy);
  }
`

/** The sky over land. The land fades into the horizon's colour, which goes on below it. */
export const SKY: SurfaceShader = {
  settings: { side: DoubleSide, depthWrite: false },
  shared: /* glsl */ `
    varying vec3 vDirection;
    varying vec3 vClear;
    varying vec4 vCloud;
  `,
  vertex: /* glsl */ `
    ${CLOUD_LIGHT_GLSL}

    void main() {
      vDirection = vec3(position.x, max(position.y, 1e-5), position.z);
      vClear = skyColor(vDirection);
      vCloud = cloudLight(vDirection);
      // The lowest ring reaches down to where the land ends.
      float landM = max(uMapSize.x * ${LAND_REACH - 2}.0 - length(cameraPosition.xz), 1.0);
      float drop = position.y < 0.0 ? 0.02 + abs(cameraPosition.y) / landM : 0.0;
      gl_Position = project(cameraPosition + normalize(vDirection - UP * drop) * 1000.0);
      // It lies behind all else, unless the lens has put it out of sight.
      bool isOutside = gl_Position.w > 0.0 && gl_Position.z > gl_Position.w * 50.0;
      if (!isOutside) gl_Position.z = gl_Position.w * 0.9999995;
    }
  `,
  fragment: /* glsl */ `
    ${SKY_GLSL}

    void main() {
      gl_FragColor = vec4(skyPixel(normalize(vDirection), vClear, vCloud), 1.0);
    }
  `,
}

const SEGMENTS = 72
const RINGS = 22

/** Directions. The rings are closest at the horizon, where the colour changes fastest. */
export function skyGeometry(): BufferGeometry {
  const rows = times(RINGS + 2, (row) => {
    const share = Math.max(row - 1, 0) / RINGS
    const altitude = (Math.PI / 2) * share * (0.15 + 0.85 * share)
    return times(SEGMENTS, (segment) => {
      const azimuth = (segment / SEGMENTS) * 2 * Math.PI
      const level = Math.cos(altitude)
      return [Math.sin(azimuth) * level, row ? Math.sin(altitude) : -1, Math.cos(azimuth) * level]
    })
  })
  const index = times((RINGS + 1) * SEGMENTS, (own) => {
    const next = own - (own % SEGMENTS) + ((own + 1) % SEGMENTS)
    return [own, own + SEGMENTS, next, next, own + SEGMENTS, next + SEGMENTS]
  })
  const positions = new BufferAttribute(new Float32Array(rows.flat(2)), 3)
  return new BufferGeometry().setAttribute('position', positions).setIndex(index.flat())
}

const CLOUD_FRAGMENT = /* glsl */ `
  ${NOISE_GLSL}
  varying vec2 vUv;

  void main() {
    vec2 chart = vUv * 2.0 - 1.0;
    float spread = dot(chart, chart);
    vec3 direction = vec3(chart.x * 2.0, 1.0 - spread, chart.y * 2.0) / (1.0 + spread);
    vec2 overhead = direction.xz / (abs(direction.y) + 0.22);
    vec4 banks = noise(overhead * 0.045 + 0.3);
    float wisps = noise(overhead * vec2(0.12, 0.3) + banks.yz * 0.1).w;
    gl_FragColor = vec4(smoothstep(0.0, 0.85, banks.x * 0.8 + wisps * 0.7) * smoothstep(0.02, 0.2, direction.y));
  }
`

/** Any fewer pixels a side, and the wisps near the horizon would blur. */
const COARSEST_CLOUDS = 768

/** How much cloud there is in each direction, in a stereographic chart. It is baked once. */
export class CloudMap {
  private readonly target = new WebGLRenderTarget(1, 1, { depthBuffer: false, format: RedFormat })
  readonly uniforms = { uClouds: { value: this.target.texture } }

  constructor(private readonly noise: Texture) {}

  bake(renderer: WebGLRenderer, side: number): void {
    const uniforms = { uNoise: { value: this.noise } }
    const quad = fullscreenQuad({ uniforms, fragmentShader: CLOUD_FRAGMENT })
    const pixels = Math.max(side, COARSEST_CLOUDS)
    this.target.setSize(pixels, pixels)
    renderer.setRenderTarget(this.target)
    drawQuad(renderer, quad)
    disposeQuad(quad)
  }

  dispose(): void {
    this.target.dispose()
  }
}
