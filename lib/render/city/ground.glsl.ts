import { WATER_GLSL } from './water.glsl'

export const GROUND_GLSL = /* glsl */ `
  uniform sampler2D uBasemap;
  ${WATER_GLSL}

  vec3 groundAt(vec3 world) {
    vec2 uv = mapUv(world.xz);
    Site site = siteAt(uv);
    float sunlit = sunlight(shadowPoint(world, UP));
    vec3 light = illumination(UP, sunlit, site.groundSky * site.groundSky);
    // The basemap is dark so that it reads unlit. In shade it would be black.
    vec3 color = texture(uBasemap, uv).rgb * 1.3;

    vec3 shine = vec3(0.0);
    if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * 0.75;
    if (site.water > 0.0) {
      color *= 1.0 - 0.45 * site.water;
      shine += reflection(world, sunlit) * site.water * mix(site.groundSky, 1.0, 0.4);
    }
    return finish(color, paintAt(uv), light, shine, hazeAt(world)).rgb;
  }
`
