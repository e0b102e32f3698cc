import { WATER_GLSL } from '@/lib/render/city/water'
import { GROUND_COVER_GLSL } from '@/lib/render/plan/ground-cover'
import { STREET_GLSL } from '@/lib/render/streets/street.glsl'

/** As the basemap paints bare land and open water. */
export const GROUND_COLORS_GLSL = /* glsl */ `
  const vec3 BARE_LAND = vec3(39.0, 45.0, 54.0) / 255.0 * 1.3;
  const vec3 OPEN_WATER = vec3(12.0, 33.0, 59.0) / 255.0 * 1.3;
`

/** Defines `shadeGround`, for fragment shaders. It heeds the macros `MAPPED` and `WATER`. */
export const GROUND_GLSL = /* glsl */ `
  uniform sampler2D uBasemap;
  ${GROUND_COLORS_GLSL}
  ${STREET_GLSL}
  ${WATER_GLSL}
  ${GROUND_COVER_GLSL}

  // One spot of ground, before light and layers fall on it.
  struct Ground {
    vec3 color;
    vec3 normal;
    float water;
    float sunlit;
    float skylit;
    vec3 lamps;
    Paint paint;
    vec4 wind; // Over its water.
  };

  // \`inShadowMap\` is the spot's \`shadowPoint\`.
  Ground mappedGround(vec3 world, vec3 inShadowMap) {
    vec2 uv = mapUv(world.xz);
    // Past the shadow map's end, only what it has drawn may shade.
    float sunlit = sunlight(min(inShadowMap, CITY_SHADOW_END));
    Ground ground = Ground(OPEN_WATER, UP, 1.0, sunlit, 1.0, vec3(0.0), paintAt(uv), vec4(0.0));
    #ifdef MAPPED
      Occlusion occlusion = occlusionAt(uv);
      ground.water = occlusion.water;
      ground.skylit = occlusion.groundSky;
      // The basemap is dark so that it reads unlit. In shade it would be black.
      ground.color = texture(uBasemap, uv).rgb * 1.3;
      #ifdef LAMPS
        float lamps = uLamps;
        if (lamps > 0.0) ground.lamps = texture(uLights, uv).rgb * (lamps * lamps * lamps * 0.75);
      #endif
    #endif
    return ground;
  }

  // Its colour in this light from any side, and as alpha, how much it mirrors.
  vec4 litGround(Ground ground, vec3 world, vec3 light) {
    vec3 shine = ground.lamps;
    float flooded = 0.0;
    #if defined(FLOOD) && !defined(OFF_MAP)
      float floodM = floodDepthAt(world.xz);
      // The sea is already water, and only the land that it takes should catch the eye.
      flooded = smoothstep(0.04, 0.14, floodM) * (1.0 - 0.9 * ground.water);
    #endif
    #if defined(PLAN) && !defined(OFF_MAP)
      coverGround(world.xz, ground.color, ground.water, shine);
    #endif
    #if defined(FLOOD) && !defined(OFF_MAP)
      float murk = flooded * mix(0.6, 0.92, smoothstep(0.1, 0.8, floodM));
      ground.color *= 1.0 - murk;
      shine = mix(shine, floodColor(floodM) * floodLight(light), murk);
    #endif
    float wet = max(ground.water, flooded * 0.6);
    return vec4(ground.color * light * (1.0 - 0.45 * ground.water) + shine, wet * mix(ground.skylit, 1.0, 0.4));
  }

  vec3 shadeGround(Ground ground, vec3 world, vec3 light, float haze) {
    float gloss = 0.0;
    #if defined(STREETS) && (defined(MAPPED) || defined(ON_DECKS))
      if (uStreetView.x > 0.0) gloss = layStreets(world, ground.color, ground.water, ground.lamps);
    #endif
    #if defined(STREETS) && defined(WATER)
      ground.color *= mix(1.0, waterClarity(world), ground.water);
    #endif
    vec4 lit = litGround(ground, world, light);
    lit.a = max(lit.a, gloss * mix(ground.skylit, 1.0, 0.4));
    #if defined(WATER) || defined(STREETS) && defined(RAIN) || (defined(FLOOD) || defined(PLAN)) && !defined(OFF_MAP)
      if (lit.a > 0.0) lit.rgb += reflection(world, ground.sunlit, ground.wind, gloss) * lit.a;
    #endif
    return finish(vec3(0.0), ground.paint, light, lit.rgb, haze).rgb;
  }
`
