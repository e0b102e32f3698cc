import { DataTexture, LinearFilter, LinearMipmapLinearFilter, RepeatWrapping } from 'three'
import { linear, nearestTurn, Tween } from '@/lib/twin/tween'
import { swell } from './noise'

const DRIFT_SECONDS = 4
const CYCLE_MS = DRIFT_SECONDS * 1000

/** Frames that are closer than this, such as a stream's, leave the water no rest. */
const SHORTEST_REST_MS = 500

const RIPPLES_SIDE = 256
/** For the swell and for the ripples on it: how many waves fit across the texture, and their strength. */
// prettier-ignore
const WAVES = [
  [[8, 0.55], [16, 0.3], [32, 0.17]],
  [[40, 0.6], [80, 0.4]],
] as const

let ripples: DataTexture | undefined

/** The slopes of the swell and of the ripples in one texture, so that one read gives both. */
function rippleTexture(): DataTexture {
  const bytes = new Uint8Array(RIPPLES_SIDE ** 2 * 4).map((_, at) => {
    const [channel, texel] = [at % 4, at >> 2]
    const [x, y] = [(texel % RIPPLES_SIDE) / RIPPLES_SIDE, Math.floor(texel / RIPPLES_SIDE)]
    let sum = 0
    for (const [cells, strength] of WAVES[channel < 2 ? 0 : 1])
      sum += strength * swell(x, y / RIPPLES_SIDE, cells, channel)
    return 128 + 124 * sum
  })
  return Object.assign(new DataTexture(bytes, RIPPLES_SIDE, RIPPLES_SIDE), {
    wrapS: RepeatWrapping,
    wrapT: RepeatWrapping,
    magFilter: LinearFilter,
    minFilter: LinearMipmapLinearFilter,
    generateMipmaps: true,
    needsUpdate: true,
  })
}

/**
 * The ripples' phase, which is the clock's. A still scene draws nothing, so its water falls behind.
 * It then catches up within one cycle, because a jump would be seen.
 */
export class WaterClock {
  readonly uniforms = { uDrift: { value: 0 }, uRipples: { value: (ripples ??= rippleTexture()) } }
  private readonly lag = new Tween({ ms: 0 })
  private restsSinceMs = Infinity

  /** `keepsMoving` says that another frame follows at once. */
  set(nowMs: number, keepsMoving: boolean): void {
    const { lag, restsSinceMs } = this
    if (nowMs - restsSinceMs > SHORTEST_REST_MS) {
      const behindMs = nowMs - restsSinceMs + lag.at(restsSinceMs).ms
      lag.moveTo({ ms: nearestTurn(0, behindMs, CYCLE_MS) }, nowMs, 0)
      lag.moveTo({ ms: 0 }, nowMs, CYCLE_MS, linear)
    }
    this.uniforms.uDrift.value = ((nowMs - lag.at(nowMs).ms + CYCLE_MS) % CYCLE_MS) / CYCLE_MS
    this.restsSinceMs = keepsMoving ? Infinity : nowMs
  }
}

/** Ripples and reflections, for the ground's fragment shader. By day they take three texture reads. */
export const WATER_GLSL = /* glsl */ `
  uniform sampler2D uCurrent;
  uniform sampler2D uRipples;
  uniform float uDrift; // From 0 to 1, over and over.

  // Faster than any river, since a model's water must be seen to move from far above.
  const float STRIDE_M = 4.5 * float(${DRIFT_SECONDS});
  const vec2 RIPPLES_M = vec2(170.0, 72.0);

  // Two copies drift by \`stride\` in turns, and each starts over while it is unseen.
  vec4 drifting(vec2 uv, vec2 stride) {
    float phase = uDrift - 0.5;
    // Sharper than usual, which keeps a sparkle at a grazing angle without an anisotropic read.
    vec4 first = texture(uRipples, uv - stride * phase, -0.7);
    vec4 second = texture(uRipples, uv - stride * (fract(phase) - 0.5) + 0.37, -0.7);
    float share = abs(phase * 2.0);
    return (mix(first, second, share) - 0.502) * (2.0 / length(vec2(share, 1.0 - share)));
  }

  // On a wide sea, \`wind\` shifts the swell, strengthens it, and calms ripples too far off to see.
  vec2 waterSlope(vec2 at, vec4 wind) {
    vec3 flow = texture(uCurrent, mapUv(at)).rga;
    // The breeze keeps a lake alive.
    vec2 current = flow.xy * 2.0 - flow.z + vec2(0.12, -0.08);
    vec4 waves = drifting((at + wind.xy * 90.0) / RIPPLES_M, current * (STRIDE_M / RIPPLES_M));
    return waves.xy * (0.035 + wind.z * 0.042) + waves.zw * (0.13 - wind.w * 0.13);
  }

  // \`skyColor\` without its exponentials, which ripples would blur anyway.
  vec3 mirroredSky(float height, float sunward) {
    sunward = sunward * 0.5 + 0.5;
    sunward *= sunward;
    float band = 1.0 / (1.0 + height * (1.4 + height * 3.2));
    float low = band * band;
    return mix(uZenith, uHorizon, band) + uGlow * vec3(1.0, band, 1.0) * (low * sunward * (0.3 + 1.2 * sunward));
  }

  vec3 reflection(vec3 world, float sunlit, vec4 wind) {
    vec3 eye = towardsEye(world);
    vec2 slope = waterSlope(world.xz, wind);
    vec3 mirrored = reflect(-eye, normalize(vec3(slope.x, 1.0, slope.y)));
    float grazing = 1.0 - eye.y;
    float sunward = dot(mirrored, uSunDirection);
    float ripple = 1.0 + dot(mirrored.xz + eye.xz, vec2(0.66, 0.88));
    vec3 color = mirroredSky(abs(mirrored.y), sunward) * (ripple * (0.5 + 0.7 * grazing * grazing));
    color += uSunLight * (pow(max(sunward, 0.0), 120.0) * sunlit * 0.35);

    // Lamps on the far bank draw streaks towards the eye. Ripples vary how far off each pixel looks.
    #ifndef OFF_MAP
      if (uLamps > 0.0) {
        float reach = clamp(11.0 + 90.0 * (slope.x - slope.y), 4.0, 24.0);
        color += 0.66 * lampsNear(world.xz + mirrored.xz * (reach / (abs(mirrored.y) + 0.15)));
      }
    #endif
    return color;
  }
`
