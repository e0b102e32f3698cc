import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { WATER_GLSL } from '@/lib/render/city/water'
import { GROUND_COVER_GLSL } from '@/lib/render/plan/ground-cover'
import { LAND_REACH } from './chunk-tree'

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
    return Ground(color, normal, occlusion.water, sunlit, occlusion.groundSky, lamps, paintAt(uv));
  }

  vec3 shadeGround(Ground ground, vec3 world) {
    vec3 light = illumination(ground.normal, ground.sunlit, ground.skylit * ground.skylit);
    vec3 shine = ground.lamps;
    float floodM = floodDepthAt(world.xz);
    // The sea is already water, and only the land that it takes should catch the eye.
    float flooded = smoothstep(0.04, 0.14, floodM) * (1.0 - 0.9 * ground.water);
    coverGround(world.xz, ground.color, ground.water, shine);
    if (flooded > 0.0) {
      float murk = flooded * mix(0.6, 0.92, smoothstep(0.1, 0.8, floodM));
      ground.color *= 1.0 - murk;
      shine = mix(shine, floodColor(floodM) * floodLight(light), murk);
    }
    float wet = max(ground.water, flooded * 0.6);
    if (wet > 0.0) {
      ground.color *= 1.0 - 0.45 * ground.water;
      shine += reflection(world, ground.sunlit) * wet * mix(ground.skylit, 1.0, 0.4);
    }
    return finish(ground.color, ground.paint, light, shine, hazeAt(world)).rgb;
  }
`

/** What the land looks like where the map says nothing: fields and woods, scrub, and rock. */
const COUNTRY_GLSL = /* glsl */ `
  // As the basemap paints bare land and open water.
  const vec3 BARE_LAND = vec3(39.0, 45.0, 54.0) / 255.0 * 1.3;
  const vec3 OPEN_WATER = vec3(12.0, 33.0, 59.0) / 255.0 * 1.3;

  const vec3 FIELD = vec3(0.235, 0.275, 0.265);
  const vec3 WOOD = vec3(0.15, 0.225, 0.195);
  const vec3 SCRUB = vec3(0.3, 0.335, 0.245);
  const vec3 ROCK = vec3(0.5, 0.475, 0.44);

  // Lays \`share\` of open country over the ground.
  void growCountry(inout Ground ground, vec3 world, float slope, float share) {
    vec4 broad = noise(world.xz / 4300.0);
    vec4 fine = noise(world.xz / 370.0 + broad.zw * 0.08);
    float wooded = smoothstep(-0.1, 0.16, broad.x + fine.x * 0.5);
    float steep = smoothstep(0.05, 0.4, slope);
    vec3 color = mix(mix(FIELD, SCRUB, steep), WOOD, wooded * (0.45 + 0.35 * steep));
    float rock = smoothstep(0.72, 0.92, slope + broad.y * 0.2 + fine.y * 0.4);
    color = mix(color, ROCK, rock) * (1.0 + fine.w * 0.18);
    ground.color = mix(ground.color, color, share);

    // Spurs and gullies that are finer than any elevation model.
    vec2 bumps = (broad.zw * 0.3 + fine.zw * (0.25 + 0.4 * rock)) * min(slope * 1.5, 1.0) * share;
    ground.normal = normalize(ground.normal + vec3(bumps.x, 0.0, bumps.y));
  }
`

/** The land of a city that has surroundings, from the map to the horizon. */
export const TERRAIN: SurfaceShader = {
  liesUnder: true,
  shared: /* glsl */ `
    varying vec3 vWorld;
    varying vec4 vDistance; // The sky at the horizon behind it, and how far it has faded into that.
  `,
  vertex: /* glsl */ `
    void main() {
      vWorld = vec3(position.x, groundHeight(position.xy), position.y);
      vec2 outwards = vWorld.xz - cameraPosition.xz;
      float widths = distance(vWorld.xz, nearestOnMap(vWorld.xz)) / uMapSize.x;
      float faded = min(widths / (widths + 5.0) * ${1 + 5 / LAND_REACH} * 1.02, 1.0);
      vDistance = vec4(skyColor(normalize(vec3(outwards.x, 1e-3, outwards.y))), faded);

      gl_Position = project(vWorld);
      // Seen straight from above, it hides nothing.
      if (isOrthographic) gl_Position.z = 0.99;
    }
  `,
  fragment: /* glsl */ `
    ${GROUND_GLSL}
    ${COUNTRY_GLSL}

    // In map widths: where the basemap gives way to the country, and where that is at its dimmest.
    const float VERGE = 0.012;
    const float DIMMED = 0.25;

    void main() {
      vec2 uv = landUv(vWorld.xz);
      vec4 relief = texture(uRelief, uv);
      vec3 normal = normalize(vec3(-relief.x, 1.0, -relief.y));
      vec2 past = abs(vWorld.xz) - uMapSize * 0.5;
      float off = (length(max(past, 0.0)) + min(max(past.x, past.y), 0.0)) / uMapSize.x;
      float onMap = isOrthographic ? 1.0 : clamp(0.5 - off / max(fwidth(off), 1e-7), 0.0, 1.0);
      float shore = clamp((relief.a - 0.5) / max(fwidth(relief.a), 0.02) + 0.5, 0.0, 1.0);

      Ground ground = Ground(OPEN_WATER, normal, 1.0, 1.0, 1.0, vec3(0.0), Paint(vec3(0.0), vec3(0.0), 0.0));
      if (off < DIMMED) ground = mappedGround(vWorld, normal);
      ground.paint = Paint(ground.paint.lit * onMap, ground.paint.emitted * onMap, ground.paint.cover * onMap);

      float country = isOrthographic ? 0.0 : smoothstep(-VERGE, VERGE * 0.3, off);
      float dimmed = smoothstep(0.0, DIMMED, off);
      ground.water = mix(ground.water, shore, smoothstep(0.0, VERGE, off));
      ground.color = mix(ground.color, OPEN_WATER, smoothstep(0.0, VERGE * 3.0, off));
      ground.sunlit = mix(ground.sunlit, 1.0, dimmed);
      ground.skylit = mix(ground.skylit, 1.0, country);
      ground.lamps *= 1.0 - country;

      float slope = length(relief.xy);
      float isBare = 1.0 - smoothstep(0.04, 0.1, distance(ground.color, BARE_LAND));
      // Streets and houses glow in the lights, so where those are dark there is no town.
      if (isBare > 0.0 && !isOrthographic) {
        float town = textureLod(uLights, mapUv(vWorld.xz), 5.0).a;
        country = max(country, isBare * (1.0 - smoothstep(0.0, 0.1, town)));
      }
      #ifdef HILLS
        vec3 hills = textureLod(uHillShadows, uv, 0.0).rgb;
        ground.sunlit *= hills.r;
        ground.skylit *= hills.b;
        ground.normal = normalize(mix(normal, UP, ground.water));
        float isGreen = smoothstep(0.02, 0.05, ground.color.g - ground.color.b);
        country = max(country, max(isBare, isGreen * 0.6) * smoothstep(0.08, 0.3, slope));
      #endif
      country *= 1.0 - ground.water;
      if (country > 0.0) growCountry(ground, vWorld, slope, country);

      vec3 color = shadeGround(ground, vWorld) * (1.0 - 0.2 * dimmed * (1.0 - ground.water));
      color = mix(color, vDistance.rgb, vDistance.a);
      gl_FragColor = vec4(color + dither(gl_FragCoord.xy) * dimmed, 1.0);
    }
  `,
}
