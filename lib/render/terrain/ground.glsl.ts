import { WATER_GLSL } from '@/lib/render/city/water'
import { GROUND_COVER_GLSL } from '@/lib/render/plan/ground-cover'

/** Defines `shadeGround`, for fragment shaders. */
export const GROUND_GLSL = /* glsl */ `
  uniform sampler2D uBasemap;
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

  Ground mappedGround(vec3 world, vec3 normal) {
    vec2 uv = mapUv(world.xz);
    Occlusion occlusion = occlusionAt(uv);
    vec3 lamps = vec3(0.0);
    if (uLamps > 0.0) lamps = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * 0.75;
    // The basemap is dark so that it reads unlit. In shade it would be black.
    vec3 color = texture(uBasemap, uv).rgb * 1.3;
    // Past the shadow map's far plane, only what it has drawn may shade.
    float sunlit = sunlight(min(shadowPoint(world, normal), vec3(1.0, 1.0, 0.9999)));
    return Ground(color, normal, occlusion.water, sunlit, occlusion.groundSky, lamps, paintAt(uv), vec4(0.0));
  }

  vec3 shadeGround(Ground ground, vec3 world) {
    vec3 light = illumination(ground.normal, ground.sunlit, ground.skylit * ground.skylit);
    vec3 shine = ground.lamps;
    float wet = ground.water;
    #ifndef OFF_MAP
      float floodM = floodDepthAt(world.xz);
      // The sea is already water, and only the land that it takes should catch the eye.
      float flooded = smoothstep(0.04, 0.14, floodM) * (1.0 - 0.9 * ground.water);
      coverGround(world.xz, ground.color, ground.water, shine);
      if (flooded > 0.0) {
        float murk = flooded * mix(0.6, 0.92, smoothstep(0.1, 0.8, floodM));
        ground.color *= 1.0 - murk;
        shine = mix(shine, floodColor(floodM) * floodLight(light), murk);
      }
      wet = max(ground.water, flooded * 0.6);
    #endif
    if (wet > 0.0) {
      ground.color *= 1.0 - 0.45 * ground.water;
      shine += reflection(world, ground.sunlit, ground.wind) * wet * mix(ground.skylit, 1.0, 0.4);
    }
    return finish(ground.color, ground.paint, light, shine, hazeAt(world)).rgb;
  }
`
