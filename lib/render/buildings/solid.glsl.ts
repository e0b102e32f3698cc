import { FINISH } from '@/lib/render/city/geometry'
import { GROWN_VERTEX_GLSL } from '@/lib/render/plan/growth'

/** Closer than where a pixel covers this, a building has its details. They are whole at half of it. */
export const NEAR_PIXEL_M = 0.26

/** What walls, roofs and points must agree on, so that one can take another's place. */
export const SOLID_LOOK_GLSL = /* glsl */ `
  #if defined(PAINTED) || defined(FADING)
    #define LAYERED
  #endif

  const vec3 GLASS_TINT = vec3(0.56, 0.65, 0.76);

  // Down in a street, the sunny side lights the shady one. From above, that would only flatten the city.
  vec3 lightOnSolid(vec3 facing, float sunlit, float skylit) {
    float bounce = 0.2 * max(uSunDirection.y, 0.0) * (1.0 - smoothstep(25.0, 90.0, uEyeHeight));
    return exposure(sunOn(facing), skyOn(facing) + uSunLight * bounce, sunlit, skylit);
  }

  // How open the sky is at some height on a wall: the first number over the second.
  vec2 opennessAt(float height, float skyline) {
    return vec2(height + 2.0, height + 3.0 + skyline * 0.45);
  }

  // Of the light that it would have in the open, in the shade and in the sun.
  vec2 dimming(float openness) {
    return vec2(0.57, 0.82) + vec2(0.44, 0.18) * openness;
  }

  // Layers show a little less on a wall than on a roof, and their glow is partly colour.
  vec3 paintedWall(vec3 color, Paint paint) {
    return color * (1.0 - paint.cover * 0.82) + (paint.lit + paint.emitted * 0.42) * 0.82;
  }

  // Each side of each building has rooms of its own.
  float firstBayOf(float seed, vec3 facing) {
    return floor(seed * 61.0) * 7.0 + floor(dot(facing.xz, vec2(1.3, 2.9)) + 4.5) * 13.0;
  }

  float shareOfRoomsLit(float seed) {
    return uLamps * uLamps * (0.25 + 0.4 * fract(seed * 71.0));
  }

  // Some towers are lit by tubes.
  vec3 roomColor(float seed, float eaves) {
    float office = step(41.0, eaves) * fract(seed * 29.0);
    return mix(LAMP_COLOR, vec3(0.9, 0.9, 0.85), office * office);
  }

  vec3 streetLightNear(vec2 place) {
    return (lampsNear(place) + LAMP_COLOR * uLamps * 0.12) * 0.9;
  }

  // What stands tall without windows is a landmark, and those are floodlit.
  vec3 floodlightOn(vec3 facing) {
    return LAMP_COLOR * uLamps * uLamps * (0.5 + 0.2 * facing.z);
  }

  float floodlitAt(float height) {
    return clamp(height * 0.1 - 0.4, 0.0, 1.0) * 55.0 / (55.0 + height);
  }
`

/** Rooms light up in groups, which still sparkle when single windows are too small to see. */
export const ROOM_LIGHT_GLSL = /* glsl */ `
  float roomLight(vec2 bays, vec2 pixel, float share) {
    vec2 room = floor(bays);
    float group = hash(vec2(floor(room.x / 3.0), room.y));
    float single = fract(group * 57.0 + room.x * 0.618);
    float on = clamp((share - group) * 25.0, 0.0, 1.0);
    on *= mix(0.25 + single, 0.75, clamp(pixel.x * 1.4 - 0.7, 0.0, 1.0));
    return mix(on, share * 0.6, clamp(max(pixel.y, pixel.x / 3.0) * 0.77 - 0.54, 0.0, 1.0));
  }
`

/** A pixel only blends between the two colours that its vertices have worked out. */
export const SOLID_VARYINGS = /* glsl */ `
  ${SOLID_LOOK_GLSL}
  varying vec3 vShade;
  varying vec3 vAdded; // Haze, and what it gives off.
  #ifdef SUN
    varying vec3 vSunlit;
    varying vec3 vShadow;
    #ifdef HILLS
      varying vec2 vHillShade;
    #endif
  #endif
  #ifdef DETAILED
    uniform float uNearM;
    varying vec3 vFromEye;
    flat varying vec3 vNormal;
    flat varying vec2 vStyle; // Its kind and its material.
  #endif
`

export const SOLID_VERTEX = /* glsl */ `
  ${GROWN_VERTEX_GLSL}
  attribute vec4 ${FINISH};

  Growth ownGrowth(float slot) {
    #ifdef PLAN
      return growthOf(slot);
    #else
      return Growth(1.0, 1.0, 1.0, 0.0);
    #endif
  }

  // Returns how much of the surface shows through the haze.
  float place(vec3 world, vec3 color, vec3 emitted) {
    float haze = hazeAt(world);
    color *= 1.0 - haze;
    vShade = color * lightOnSolid(normal, 0.0, 1.0);
    vAdded = uHorizon * haze + emitted;
    #ifdef SUN
      vSunlit = color * lightOnSolid(normal, 1.0, 1.0);
      // What faces well away from the sun is in its own shadow, and need not look that up.
      vShadow = dot(normal, uSunDirection) > -0.35 ? shadowPoint(world, normal) : vec3(-9.0);
      #ifdef HILLS
        vHillShade = hillShadeAt(world.xz) - vec2(0.0, world.y);
      #endif
    #endif
    #ifdef DETAILED
      float style = floor(${FINISH}.a * 255.0 + 0.5);
      vStyle = vec2(mod(style, 16.0), floor(style / 16.0));
      vFromEye = world - cameraPosition;
      vNormal = normalize(normal);
    #endif
    gl_Position = project(world);
    return 1.0 - haze;
  }
`

export const SOLID_FRAGMENT = /* glsl */ `
  float sunlitSolid() {
    float sunlit = 0.0;
    #ifdef SUN
      if (vShadow.z > -8.0) sunlit = sunlight(vShadow);
      #ifdef HILLS
        sunlit *= clearOfHills(vHillShade, 0.0);
      #endif
    #endif
    return sunlit;
  }

  vec3 litSolid(float sunlit, vec2 dimmed) {
    #ifdef SUN
      return mix(vShade * dimmed.x, vSunlit * dimmed.y, sunlit);
    #else
      return vShade * dimmed.x;
    #endif
  }

  #ifdef DETAILED
    float nearness() {
      return 1.0 - smoothstep(0.5, 1.0, length(vFromEye) / uNearM);
    }
  #endif
`
