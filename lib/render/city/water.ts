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

/** What water mirrors of the sky, for either stage. */
const MIRRORED_SKY_GLSL = /* glsl */ `
  // \`skyColor\` without its exponentials, which ripples would blur anyway.
  vec3 mirroredSky(float height, float sunward) {
    sunward = sunward * 0.5 + 0.5;
    sunward *= sunward;
    float band = 1.0 / (1.0 + height * (1.4 + height * 3.2));
    float low = band * band;
    return mix(uZenith, uHorizon, band) + uGlow * vec3(1.0, band, 1.0) * (low * sunward * (0.3 + 1.2 * sunward));
  }

  // Nears 1 as the eye comes down to the water. A view from straight above never does.
  float lowness(vec3 world) {
    return isOrthographic ? 0.0 : 1.0 - smoothstep(15.0, 220.0, cameraPosition.y - world.y);
  }

  // Seen from a quay, water is a mirror, and shows little of its own colour.
  float waterClarity(vec3 world) {
    return 1.0 - lowness(world) * (0.8 - 0.7 * abs(towardsEye(world).y));
  }

  vec3 mirroredRay(vec3 eye, vec2 slope) {
    return reflect(-eye, normalize(vec3(slope.x, 1.0, slope.y)));
  }

  vec3 skyInWater(vec3 eye, vec3 mirrored) {
    float grazing = 1.0 - eye.y;
    float ripple = 1.0 + dot(mirrored.xz + eye.xz, vec2(0.66, 0.88));
    return mirroredSky(abs(mirrored.y), dot(mirrored, uSunDirection)) * (ripple * (0.5 + 0.7 * grazing * grazing));
  }
`

/** For fragment shaders. */
const RIPPLES_GLSL = /* glsl */ `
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

  // The breeze keeps a lake alive.
  const vec2 BREEZE = vec2(0.12, -0.08);

  vec2 currentAt(vec2 at) {
    vec3 flow = texture(uCurrent, mapUv(at)).rga;
    return flow.xy * 2.0 - flow.z + BREEZE;
  }

  // Lamps on the far bank draw streaks towards the eye. Ripples vary how far off each pixel looks.
  vec3 lampStreaks(vec2 at, vec2 slope, vec3 mirrored) {
    float reach = clamp(11.0 + 90.0 * (slope.x - slope.y), 4.0, 24.0);
    return lampsNear(at + mirrored.xz * (reach / (abs(mirrored.y) + 0.15)));
  }
`

/** Defines `reflection`, for the ground's fragment shader. By day it takes three texture reads. */
export const WATER_GLSL = /* glsl */ `
  ${MIRRORED_SKY_GLSL}
  ${RIPPLES_GLSL}

  // On a wide sea, \`wind\` shifts the swell, strengthens it, and calms ripples too far off to see.
  vec2 waterSlope(vec2 at, vec4 wind, float low) {
    vec2 stride = currentAt(at) * (STRIDE_M / RIPPLES_M);
    vec4 waves = drifting((at + wind.xy * 90.0) / RIPPLES_M, stride * (1.0 - 0.85 * low));
    vec2 slope = waves.xy * (0.035 + wind.z * 0.042) + waves.zw * (0.13 - wind.w * 0.13);
    #ifdef STREETS
      if (low > 0.0) {
        // At their true size and pace. Turned, so that they cross the larger ones.
        const mat2 FINER = mat2(4.9, 1.4, -3.3, 6.1);
        vec4 fine = drifting(FINER * (at / RIPPLES_M), FINER * stride * 0.09);
        slope = mix(slope, slope * 0.3 + fine.xy * 0.045 + fine.zw * 0.085, low);
      }
    #endif
    return slope;
  }

  #ifdef STREETS
    uniform sampler2D uMirror;
    uniform vec4 uMirrorView;

    // What \`WaterMirror\` shows at a spot, premultiplied. Ripples tip each ray up or down by \`tilt\`,
    // and those too fine to see smear it, which draws lights out into streaks towards the eye.
    vec4 mirroredCity(vec3 world, float steepness, vec2 tilt) {
      // On the screen: the step to where the water is seen a radian more steeply, in any lens.
      vec2 down = vec2(dFdx(steepness), dFdy(steepness));
      down *= uMirrorView.xy / (dot(down, down) + 1e-12);
      vec2 at = gl_FragCoord.xy * uMirrorView.xy;
      float reach = steepness / (steepness + 0.1);
      at += down * (tilt.x * 0.7 * reach) + vec2(down.y, -down.x) * (tilt.y * 0.45 * steepness);
      vec2 smear = down * (0.024 * reach);
      at += smear * (hash(gl_FragCoord.xy) - 0.5);
      vec4 seen = texture(uMirror, at) * 0.4;
      seen += (texture(uMirror, at - smear) + texture(uMirror, at + smear)) * 0.2;
      seen += (texture(uMirror, at - smear * 2.0) + texture(uMirror, at + smear * 2.0)) * 0.1;
      return seen;
    }
  #endif

  // \`gloss\` is above 0 where it is not water but a wet street, which has no waves.
  vec3 reflection(vec3 world, float sunlit, vec4 wind, float gloss) {
    vec3 eye = towardsEye(world);
    float low = 0.0;
    float mirrors = 0.0;
    #ifdef STREETS
      low = lowness(world);
      // The mirror is true at one height only.
      mirrors = uMirrorView.w * clamp(1.4 - abs(world.y - uMirrorView.z) / 7.0, 0.0, 1.0);
    #endif
    vec2 slope = waterSlope(world.xz, wind, low) * max(1.0 - gloss * 8.0, 0.2);
    vec3 mirrored = mirroredRay(eye, slope);
    float grazing = 1.0 - eye.y;
    vec3 color = skyInWater(eye, mirrored);
    #ifdef SUN
      color += uSunLight * (pow(max(dot(mirrored, uSunDirection), 0.0), 120.0) * sunlit * 0.35);
    #endif
    #ifdef STREETS
      if (uMirrorView.w > 0.0) {
        vec2 heading = normalize(eye.xz + 1e-6);
        vec2 tilt = vec2(dot(slope, heading), slope.x * heading.y - slope.y * heading.x);
        vec4 city = mirroredCity(world, eye.y, tilt) * mirrors;
        // A light is far brighter than the picture can say, and so is its reflection.
        vec3 lights = city.rgb * city.rgb * (uLamps * 1.45);
        color = color * (1.0 - city.a) + (city.rgb * 0.72 + lights) * (0.22 + 0.45 * grazing * grazing);
      }
    #endif

    #if defined(LAMPS) && defined(MAPPED)
      if (uLamps > 0.0) color += (0.66 - 0.6 * mirrors) * lampStreaks(world.xz, slope, mirrored);
    #endif
    return color;
  }
`

/** `reflection` for distant water, with all but the ripples worked out at the vertices. */
export const FAR_WATER_GLSL = {
  shared: /* glsl */ `
    varying vec3 vEye;
    varying vec3 vCalm; // What it would mirror without ripples.
    varying vec2 vRipple; // By how much a slope brightens that.
    varying vec3 vWater; // How much sun it gets, how much the finer ripples tilt it, and its clarity.
  `,
  vertex: /* glsl */ `
    ${MIRRORED_SKY_GLSL}

    void placeWater(vec3 world, float sunlit) {
      const float TILT = 0.03;
      vEye = towardsEye(world);
      vCalm = skyInWater(vEye, mirroredRay(vEye, vec2(0.0)));
      vec2 tilted = vec2(
        skyInWater(vEye, mirroredRay(vEye, vec2(TILT, 0.0))).g,
        skyInWater(vEye, mirroredRay(vEye, vec2(0.0, TILT))).g
      );
      vRipple = (tilted / vCalm.g - 1.0) / TILT;
      float pixelM = distance(cameraPosition, world) * uPixelAngle / max(vEye.y, 0.01);
      vWater = vec3(sunlit * 0.35, 0.13 - 0.11 * smoothstep(1.5, 8.0, pixelM), waterClarity(world));
    }
  `,
  fragment: /* glsl */ `
    ${RIPPLES_GLSL}

    vec3 farReflection(vec2 at) {
      vec2 current = BREEZE;
      #ifdef MAPPED
        current = currentAt(at);
      #endif
      // Bending the ripples hides that they repeat.
      vec2 bent = (at + 70.0 * sin(at.yx * vec2(0.0047, 0.0031))) / RIPPLES_M;
      vec4 waves = drifting(bent, current * (STRIDE_M / RIPPLES_M));
      vec2 slope = waves.xy * 0.035 + waves.zw * vWater.y;
      vec3 color = vCalm * (1.0 + dot(slope, vRipple));
      vec3 mirrored = vec3(slope.x * vEye.y, dot(slope, vEye.xz) + vEye.y, slope.y * vEye.y) * 2.0 - vEye;
      #ifdef SUN
        vec3 miss = mirrored - uSunDirection;
        color += uSunLight * (exp(-60.0 * dot(miss, miss)) * vWater.x);
      #endif
      #if defined(LAMPS) && defined(MAPPED)
        if (uLamps > 0.0) color += 0.66 * lampStreaks(at, slope, mirrored);
      #endif
      return color;
    }
  `,
}
