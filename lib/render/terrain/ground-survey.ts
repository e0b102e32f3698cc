// Which kinds of ground lie where, so that each cell of the mesh gets a shader for those alone.
import { WebGLRenderTarget, type IUniform, type Vector2, type WebGLRenderer } from 'three'
import { clamp } from '@/lib/geometry/numbers'
import { MAP_GLSL } from '@/lib/render/city/map.glsl'
import { disposeQuad, drawQuad, fullscreenQuad } from '@/lib/render/fullscreen-quad'
import { GROUND_COLORS_GLSL } from './ground.glsl'
import { landUv, RELIEF_GLSL } from './relief-map'
import { SLOPE_GLSL } from './slope-map'

/** What a piece of ground may have on it, as bits. Each is a macro of the ground's shader. */
export const GROUND_NEEDS = {
  /** Anything on the map but open water. */
  MAPPED: 1,
  WATER: 2,
  /** Fields, woods and rock, where the map says nothing. */
  COUNTRY: 4,
  /** Some of it is near the map's edge, or past it. */
  BEYOND: 8,
  /** Some of it is near enough to the map for a tower's shadow. */
  ON_MAP: 16,
} as const

/** One more bit, for water that has a current or lamps beside it. */
export const INSHORE = 128

const { MAPPED, WATER, COUNTRY, BEYOND, ON_MAP } = GROUND_NEEDS
const SURVEYED = [MAPPED, WATER, COUNTRY, INSHORE]

/** In map widths: how far from the edge the basemap gives way to the country, and shadows end. */
const VERGE = 0.012
const MAP_MARGIN = 0.08

/** Needs `MAP_GLSL`. */
export const MAP_EDGE_GLSL = /* glsl */ `
  const float VERGE = ${VERGE};
  const float MAP_MARGIN = ${MAP_MARGIN};

  // In map widths, and negative inside.
  float offMap(vec2 eastSouth) {
    vec2 past = abs(eastSouth) - uMapSize * 0.5;
    return (length(max(past, 0.0)) + min(max(past.x, past.y), 0.0)) / uMapSize.x;
  }
`

const SIDE = 384

// Its tests are a little wider than those of the ground's shader, which they must never miss.
const FRAGMENT = /* glsl */ `
  ${MAP_GLSL}
  ${MAP_EDGE_GLSL}
  ${RELIEF_GLSL}
  ${SLOPE_GLSL}
  ${GROUND_COLORS_GLSL}
  uniform sampler2D uBasemap;
  uniform sampler2D uOcclusion;
  uniform sampler2D uLights;
  uniform sampler2D uCurrent;
  varying vec2 vUv;

  vec4 needsAt(vec2 spot, float spacing) {
    vec2 at = placeOfLandUv(spot);
    float off = offMap(at);
    Slope slope = slopeAt(spot);
    vec4 needs = vec4(0.0, slope.water > 0.3, slope.water < 0.7, 0.0) * step(-VERGE * 1.5, off);
    if (off > VERGE * 3.5) return needs;

    vec2 uv = mapUv(at);
    float share = spacing * LAND_UV_SPAN * LAND_UV_CORE;
    vec4 occlusion = textureLod(uOcclusion, uv, log2(share * float(textureSize(uOcclusion, 0).x)));
    vec3 color = textureLod(uBasemap, uv, log2(share * float(textureSize(uBasemap, 0).x))).rgb * 1.3;
    float town = textureLod(uLights, uv, 5.0).a;
    bool isOpenWater = min(occlusion.a, occlusion.r) > 0.995 && distance(color, OPEN_WATER) < 0.008 && town < 0.006;
    bool isWild = town < 0.11 || length(slope.lean) > 0.14 || off > -VERGE * 1.5;
    vec4 flow = textureLod(uCurrent, uv, 2.0);
    bool isInshore = town > 0.006 || length(flow.xy * 2.0 - flow.a) > 0.02;
    bool isWet = occlusion.a > 0.002;
    return max(needs, vec4(!isOpenWater, isWet, isWild && occlusion.a < 0.998, isWet && isInshore));
  }

  void main() {
    float spacing = 1.0 / (${SIDE}.0 * 3.0);
    vec4 needs = vec4(0.0);
    for (int tap = 0; tap < 9; tap++) {
      needs = max(needs, needsAt(vUv + (vec2(tap % 3, tap / 3) - 1.0) * spacing, spacing));
    }
    gl_FragColor = needs;
  }
`

/** Until it is taken, any ground may have anything on it. */
export class GroundSurvey {
  /** For each of `SURVEYED`, how many texels to the north-west of each corner have it. */
  private counts?: Uint32Array[]

  constructor(private readonly mapSize: Vector2) {}

  get isTaken(): boolean {
    return this.counts !== undefined
  }

  /** `maps` has the city's textures, baked. */
  take(renderer: WebGLRenderer, maps: Record<string, IUniform>): void {
    const target = new WebGLRenderTarget(SIDE, SIDE, { depthBuffer: false })
    const quad = fullscreenQuad({ uniforms: maps, fragmentShader: FRAGMENT })
    const texels = new Uint8Array(SIDE * SIDE * 4)
    renderer.setRenderTarget(target)
    drawQuad(renderer, quad)
    renderer.readRenderTargetPixels(target, 0, 0, SIDE, SIDE, texels)
    disposeQuad(quad)
    target.dispose()
    // A lost context reads as nothing, and the next frame tries again.
    if (texels.some(Boolean))
      this.counts = SURVEYED.map((_, channel) => summedArea(texels, channel))
  }

  /** The `GROUND_NEEDS` of a square, from its north-west corner. */
  needsOf(x: number, z: number, sideM: number): number {
    const { x: widthM, y: heightM } = this.mapSize
    const past = (from: number, halfM: number): number =>
      Math.max(from - halfM, -from - sideM - halfM, 0)
    const isOnMap = Math.hypot(past(x, widthM / 2), past(z, heightM / 2)) < MAP_MARGIN * widthM
    const reach = (from: number, halfM: number): number => Math.max(from + sideM, -from) - halfM
    const isBeyond = Math.max(reach(x, widthM / 2), reach(z, heightM / 2)) > -VERGE * widthM
    const { counts } = this
    if (!counts) return WATER | COUNTRY | BEYOND | (isOnMap ? ON_MAP | MAPPED : 0)

    // Filtering reaches a little past the square.
    const texel = (metres: number, margin: number): number =>
      Math.floor(landUv(metres / widthM) * SIDE + margin)
    const [west, north] = [x, z].map((from) => clamp(texel(from, -0.5), 0, SIDE - 1)) as [
      number,
      number,
    ]
    const [east, south] = [x, z].map((from) => clamp(texel(from + sideM, 1.5), 1, SIDE)) as [
      number,
      number,
    ]
    let needs = (isOnMap ? ON_MAP : 0) | (isBeyond ? BEYOND : 0)
    for (const [channel, sums] of counts.entries()) {
      const upTo = (column: number, row: number): number => sums[row * (SIDE + 1) + column] ?? 0
      const count = upTo(east, south) - upTo(west, south) - upTo(east, north) + upTo(west, north)
      if (count > 0) needs |= SURVEYED[channel] ?? 0
    }
    return isOnMap ? needs : needs & ~(MAPPED | INSHORE)
  }
}

function summedArea(texels: Uint8Array, channel: number): Uint32Array {
  const sums = new Uint32Array((SIDE + 1) ** 2)
  for (let row = 0; row < SIDE; row++) {
    for (let column = 0, inRow = 0; column < SIDE; column++) {
      if (texels[(row * SIDE + column) * 4 + channel]) inRow++
      const above = row * (SIDE + 1) + column + 1
      sums[above + SIDE + 1] = (sums[above] ?? 0) + inRow
    }
  }
  return sums
}
