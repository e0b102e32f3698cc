import type { ShaderMaterialParameters } from 'three'
import { PAINT_GLSL } from '@/lib/render/layers/paint-target'
import { DAYLIGHT_GLSL } from '@/lib/render/light/daylight'
import { HILL_SHADOW_GLSL } from '@/lib/render/light/hill-shadows'
import { SHADOW_GLSL } from '@/lib/render/light/shadow-map'
import { FLOOD_GLSL } from '@/lib/render/plan/flood'
import { GROWTH_GLSL } from '@/lib/render/plan/growth'
import { LAND_GLSL } from '@/lib/render/terrain/land'
import { RELIEF_GLSL } from '@/lib/render/terrain/relief-map'
import { MAP_GLSL } from './map.glsl'
import { NEAR_WINDOW_GLSL } from './near-window'
import { NOISE_GLSL } from './noise'
import { OCCLUSION_GLSL } from './occlusion-map'

/**
 * What every surface of the city shares, in both stages. Colours are as displayed, not linear:
 * light is a factor on them, so a layer's own emission reaches the screen untouched.
 */
export const SURFACE_GLSL = /* glsl */ `
  ${MAP_GLSL}
  ${NOISE_GLSL}
  ${NEAR_WINDOW_GLSL}
  ${LAND_GLSL}
  ${RELIEF_GLSL}
  ${OCCLUSION_GLSL}
  ${DAYLIGHT_GLSL}
  ${SHADOW_GLSL}
  ${HILL_SHADOW_GLSL}
  ${PAINT_GLSL}
  ${GROWTH_GLSL}
  ${FLOOD_GLSL}

  uniform sampler2D uLights;
  uniform float uRain; // From 0 when dry to 1 in a cloudburst.
  uniform float uPixelAngle; // In radians.
  uniform float uEyeHeight; // Over the ground that it looks at.

  const vec3 UP = vec3(0.0, 1.0, 0.0);
  const vec3 LAMP_COLOR = vec3(1.0, 0.72, 0.38);

  vec3 towardsEye(vec3 world) {
    return isOrthographic ? UP : normalize(cameraPosition - world);
  }

  float sunlight(vec3 point) {
    #ifdef SUN
      if (uSunLight.r > 0.0) return sunlitAt(point);
    #endif
    return 0.0;
  }

  // How much air there is between the eye and a point, beyond what the eye is close to.
  float hazeAt(vec3 world) {
    if (isOrthographic) return 0.0;
    float depth = max(distance(cameraPosition, world) - uEyeHeight * 1.6, 0.0);
    return 0.6 * depth / (depth + uMapSize.x * 1.5);
  }

  // Without it, a dark gradient shows its steps when it is ten metres wide.
  float dither(vec2 pixel) {
    return (hash(pixel) - 0.5) / 255.0;
  }

  // The light of street lamps around a spot, for what stands over them or mirrors them.
  vec3 lampsNear(vec2 eastSouth) {
    #ifdef LAMPS
      return textureLod(uLights, mapUv(eastSouth), 2.5).rgb * uLamps * uLamps;
    #else
      return vec3(0.0);
    #endif
  }

  // \`shine\` is light that the bare surface adds of its own, such as a reflection or a lamp.
  vec4 finish(vec3 color, Paint paint, vec3 light, vec3 shine, float haze) {
    float bare = 1.0 - paint.cover;
    vec3 lit = mix(color * light + shine, uHorizon, haze) * bare + paint.lit * light;
    return vec4(lit + paint.emitted, 1.0);
  }
`

export interface SurfaceShader {
  /** Declarations for both stages. */
  shared: string
  vertex: string
  fragment: string
  /** Its alpha says how much of the pixel it covers. */
  cutOut?: boolean
  /** Macros of its own, which the general variant has all of, and the lean ones if `true`. */
  needs?: Record<string, boolean>
  /** What its material needs beyond the usual. */
  settings?: ShaderMaterialParameters
  /** It is blended over the whole city, whatever stands in front. */
  isTranslucent?: boolean
}
