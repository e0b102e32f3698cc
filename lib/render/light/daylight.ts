import { MathUtils, Vector3 } from 'three'
import { toRadians } from '@/lib/protocol/units'
import type { SunPosition } from '@/lib/twin/sun'

type Rgb = readonly [number, number, number]

/** The look of the scene with the sun at one altitude. */
interface LightKeyframe {
  altitude: number
  /** Light that falls on the city, in linear units. */
  sun: Rgb
  ambient: Rgb
  /** The sky as displayed. It stays dark, because a bright patch washes out a whole dome. */
  zenith: Rgb
  horizon: Rgb
  glow: Rgb
  /** How many of the city's lights are on. */
  lamps: number
}

// prettier-ignore
const KEYFRAMES: readonly [LightKeyframe, ...LightKeyframe[]] = [
  { altitude: -14, sun: [0, 0, 0], ambient: [0.018, 0.034, 0.085], lamps: 1,
    zenith: [0.01, 0.015, 0.04], horizon: [0.05, 0.075, 0.15], glow: [0, 0, 0] },
  { altitude: -6, sun: [0, 0, 0], ambient: [0.032, 0.062, 0.16], lamps: 1,
    zenith: [0.015, 0.035, 0.1], horizon: [0.08, 0.13, 0.27], glow: [0.34, 0.16, 0] },
  { altitude: -1, sun: [0, 0, 0], ambient: [0.075, 0.125, 0.27], lamps: 0.95,
    zenith: [0.025, 0.05, 0.13], horizon: [0.13, 0.18, 0.32], glow: [0.58, 0.29, 0] },
  { altitude: 2, sun: [1.7, 0.68, 0.2], ambient: [0.09, 0.15, 0.31], lamps: 0.8,
    zenith: [0.03, 0.06, 0.15], horizon: [0.15, 0.21, 0.34], glow: [0.6, 0.33, 0.01] },
  { altitude: 9, sun: [1.85, 1.1, 0.42], ambient: [0.11, 0.185, 0.35], lamps: 0.45,
    zenith: [0.03, 0.075, 0.17], horizon: [0.15, 0.24, 0.37], glow: [0.48, 0.27, 0.05] },
  { altitude: 22, sun: [1.3, 1.02, 0.6], ambient: [0.15, 0.23, 0.39], lamps: 0,
    zenith: [0.04, 0.1, 0.22], horizon: [0.17, 0.29, 0.43], glow: [0.24, 0.18, 0.07] },
  { altitude: 50, sun: [0.9, 0.82, 0.66], ambient: [0.19, 0.27, 0.41], lamps: 0,
    zenith: [0.05, 0.13, 0.27], horizon: [0.19, 0.32, 0.47], glow: [0.12, 0.11, 0.08] },
]

/** The hue of a rainy sky. */
const OVERCAST = new Vector3(0.85, 1, 1.25)

export const DAYLIGHT_GLSL = /* glsl */ `
  uniform vec3 uSunDirection;
  uniform vec3 uSunLight;
  uniform vec3 uAmbient;
  uniform vec3 uZenith;
  uniform vec3 uHorizon;
  uniform vec3 uGlow;
  uniform float uLamps;

  // Below the horizon there is no land, only the dark of the room around the model.
  vec3 skyColor(vec3 direction) {
    float sunward = dot(direction, uSunDirection) * 0.5 + 0.5;
    sunward *= sunward;
    // Rounded off, so that the horizon is a soft band with no crease.
    float height = length(vec2(direction.y, 0.025)) - 0.025;
    bool above = direction.y > 0.0;
    float band = exp(-height * (above ? 3.2 : 7.0));
    vec3 depths = above ? uZenith : uZenith * 0.3 + 0.012;
    // Red reaches highest, and gold hugs the horizon.
    vec3 glow = uGlow * exp(-height * (above ? vec3(6.0, 8.5, 6.0) : vec3(26.0)));
    return mix(depths, uHorizon, band) + glow * sunward * (0.25 + sunward);
  }

  // The next two depend only on which way a surface faces, so a vertex can work them out.
  vec3 sunOn(vec3 normal) {
    // Lifting grazing light keeps long shadows readable on the ground.
    float facing = max(dot(normal, uSunDirection), 0.0);
    return uSunLight * (facing * 1.8 / (facing + 0.8));
  }

  // The sky is brighter towards the sun and the south, so that shapes read in the shade too.
  vec3 skyOn(vec3 normal) {
    float sunward = dot(normal.xz, uSunDirection.xz);
    return uAmbient * (0.7 + 0.3 * normal.y + 0.3 * sunward + 0.2 * normal.z) + uGlow * (0.42 * max(sunward, 0.0));
  }

  // What to multiply a displayed colour by. \`sunlit\` and \`skylit\` are how much of each it sees.
  vec3 exposure(vec3 sun, vec3 sky, float sunlit, float skylit) {
    vec3 light = sun * (sunlit * (0.6 + 0.4 * skylit)) + sky * skylit;
    return sqrt(light / (0.75 + 0.25 * light));
  }

  vec3 illumination(vec3 normal, float sunlit, float skylit) {
    return exposure(sunOn(normal), skyOn(normal), sunlit, skylit);
  }
`

/** The colours of the sun, the sky and the city's own lights. */
export class Daylight {
  readonly uniforms = {
    uSunDirection: { value: new Vector3() },
    uSunLight: { value: new Vector3() },
    uAmbient: { value: new Vector3() },
    uZenith: { value: new Vector3() },
    uHorizon: { value: new Vector3() },
    uGlow: { value: new Vector3() },
    uLamps: { value: 0 },
  }

  /** Towards the sun. */
  readonly direction = this.uniforms.uSunDirection.value

  get sunShines(): boolean {
    return this.uniforms.uSunLight.value.x > 0
  }

  /** `rain` is from 0 when dry to 1 in a cloudburst. */
  set({ azimuth, altitude }: SunPosition, rain = 0): void {
    const fromZenith = Math.PI / 2 - toRadians(altitude)
    this.direction.setFromSphericalCoords(1, fromZenith, Math.PI - toRadians(azimuth))

    const below = KEYFRAMES.findLast((keyframe) => keyframe.altitude <= altitude) ?? KEYFRAMES[0]
    const above = KEYFRAMES.find((keyframe) => keyframe.altitude > altitude) ?? below
    const share = MathUtils.inverseLerp(below.altitude, above.altitude, altitude)
    const blend = (key: Exclude<keyof LightKeyframe, 'altitude' | 'lamps'>): Vector3 =>
      new Vector3(...below[key]).lerp(new Vector3(...above[key]), share)

    const { uSunLight, uAmbient, uZenith, uHorizon, uGlow, uLamps } = this.uniforms
    const overcast = Math.min(rain * 1.3, 1)
    const greyed = (color: Vector3, gain: number): Vector3 =>
      color.lerp(OVERCAST.clone().multiplyScalar(color.y * gain), overcast * 0.8)
    uSunLight.value = blend('sun').multiplyScalar(1 - 0.75 * overcast)
    uAmbient.value = greyed(blend('ambient'), 1.25)
    uZenith.value = greyed(blend('zenith'), 0.9)
    uHorizon.value = greyed(blend('horizon'), 0.8)
    uGlow.value = blend('glow').multiplyScalar(1 - 0.8 * overcast)
    uLamps.value = MathUtils.lerp(below.lamps, above.lamps, share)
  }
}
