import { linear, nearestTurn, Tween } from '@/lib/twin/tween'

const DRIFT_SECONDS = 4
const CYCLE_MS = DRIFT_SECONDS * 1000

/** Frames that are closer than this, such as a stream's, leave the water no rest. */
const SHORTEST_REST_MS = 500

/**
 * The ripples' phase, which is the clock's. A still scene draws nothing, so its water falls behind.
 * It then catches up within one cycle, because a jump would be seen.
 */
export class WaterClock {
  readonly uniforms = { uDrift: { value: 0 } }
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

/** Ripples and reflections, for the ground's fragment shader. */
export const WATER_GLSL = /* glsl */ `
  uniform sampler2D uCurrent;
  uniform float uDrift; // From 0 to 1, over and over.

  // Faster than any river, since a model's water must be seen to move from far above.
  const float METRES_A_SECOND = 7.0;

  // Two copies drift with the current in turns, and each starts over while it is unseen.
  vec4 drifting(vec2 at, vec2 current, vec2 metres) {
    vec2 stride = current * METRES_A_SECOND * float(${DRIFT_SECONDS});
    vec4 first = noise((at - stride * (uDrift - 0.5)) / metres);
    vec4 second = noise((at - stride * (fract(uDrift + 0.5) - 0.5)) / metres + 0.37);
    float share = abs(uDrift * 2.0 - 1.0);
    return mix(first, second, share) / length(vec2(share, 1.0 - share));
  }

  // On a wide sea, \`wind\` shifts the swell, strengthens it, and calms ripples too far off to see.
  vec3 waterNormal(vec2 at, vec4 wind) {
    vec3 flow = textureLod(uCurrent, mapUv(at), 0.0).rga;
    // The breeze keeps a lake alive.
    vec2 current = (flow.xy - flow.z * 0.5) * 2.0 + vec2(0.12, -0.08);
    // Bending the ripples hides that they repeat.
    vec2 bent = at + textureLod(uNoise, at / 700.0, 2.0).xy * 30.0;
    vec2 swell = drifting(at + wind.xy * 140.0, current, vec2(170.0, 75.0)).xy * (1.0 + wind.z * 1.2);
    vec2 slope = swell * 0.035 + drifting(bent, current * 0.4, vec2(34.0, 13.0)).zw * 0.13 * (1.0 - wind.w);
    return normalize(vec3(slope.x, 1.0, slope.y));
  }

  vec3 reflection(vec3 world, float sunlit, vec4 wind) {
    vec3 eye = towardsEye(world);
    vec3 mirrored = reflect(-eye, waterNormal(world.xz, wind));
    float grazing = 1.0 - eye.y;
    float glint = pow(max(dot(mirrored, uSunDirection), 0.0), 120.0);
    vec3 sky = skyColor(vec3(mirrored.x, abs(mirrored.y) * 0.55, mirrored.z));
    float ripple = 1.0 + 1.1 * dot(mirrored.xz + eye.xz, vec2(0.6, 0.8));
    vec3 color = sky * ripple * (0.5 + 0.7 * grazing * grazing) + uSunLight * glint * sunlit * 0.35;

    // Lamps on the far bank draw streaks towards the eye.
    #ifndef OFF_MAP
      if (uLamps > 0.0) {
        vec2 away = mirrored.xz / (abs(mirrored.y) + 0.15) * 6.0;
        color += 0.3 * lampsNear(world.xz + away) + 0.22 * lampsNear(world.xz + away * 2.2);
        color += 0.14 * lampsNear(world.xz + away * 3.8);
      }
    #endif
    return color;
  }
`
