// What the land is made of at each spot, on the map and round it. It heeds the macros of `GROUND_NEEDS`.
import { GROUND_GLSL } from './ground.glsl'
import { SLOPE_GLSL } from './slope-map'

/** What the land looks like where the map says nothing: fields and woods, scrub, and rock. */
const COUNTRY_GLSL = /* glsl */ `
  const vec3 FIELD = vec3(0.235, 0.275, 0.265);
  const vec3 WOOD = vec3(0.15, 0.225, 0.195);
  const vec3 SCRUB = vec3(0.3, 0.335, 0.245);
  const vec3 ROCK = vec3(0.5, 0.475, 0.44);

  // Noise that repeats after some metres.
  vec4 patches(vec2 at, float metres) {
    return texture(uNoise, at / metres, -1.0) * 2.0 - 1.0;
  }

  // Lays \`share\` of open country over the ground. \`lean\` is the sine of its slope, as shaded.
  void growCountry(inout Ground ground, vec2 at, vec4 broad, float lean, float share) {
    vec4 fine = patches(at + broad.zw * 30.0, 370.0);
    float wooded = smoothstep(0.0, 0.09, broad.x + fine.x * 0.3);
    #ifdef HILLS
      float steep = smoothstep(0.1, 0.445, lean);
      vec3 color = mix(mix(FIELD, SCRUB, steep), WOOD, wooded * (0.45 + 0.35 * steep));
      float rock = smoothstep(0.617, 0.697, lean + broad.y * 0.08 + fine.y * 0.16);
      color = mix(color, ROCK, rock) * (1.0 + fine.w * (0.05 + 0.13 * max(steep, wooded)));
      // Spurs and gullies that are finer than any elevation model.
      ground.normal.xz += (broad.zw * 0.3 + fine.zw * (0.25 + 0.4 * rock)) * (min(lean * lean * 2.8, 1.0) * share);
    #else
      vec3 color = mix(FIELD, WOOD, wooded * 0.45) * (1.0 + fine.w * (0.05 + 0.13 * wooded));
    #endif
    ground.color = mix(ground.color, color, share);
  }

  // How much of what the map paints at a spot gives way to the country.
  float wildness(vec3 color, vec2 at, float lean) {
    float isBare = 1.0 - smoothstep(0.04, 0.1, distance(color, BARE_LAND));
    float share = 0.0;
    // Streets and houses glow in the lights, so where those are dark there is no town.
    if (isBare > 0.0 && !isOrthographic) {
      share = isBare * (1.0 - smoothstep(0.0, 0.1, textureLod(uLights, mapUv(at), 5.0).a));
    }
    #ifdef HILLS
      float isGreen = smoothstep(0.02, 0.05, color.g - color.b);
      share = max(share, max(isBare, isGreen * 0.6) * smoothstep(0.15, 0.377, lean));
    #endif
    return share;
  }
`

/** Layers end at the map's edge. */
export const CROP_PAINT_GLSL = /* glsl */ `
  Paint croppedToMap(Paint paint, float off) {
    #if defined(PAINTED) || defined(FADING)
      float onMap = isOrthographic ? 1.0 : clamp(0.5 - off / max(fwidth(off), 1e-7), 0.0, 1.0);
      return Paint(paint.lit * onMap, paint.emitted * onMap, paint.cover * onMap);
    #else
      return paint;
    #endif
  }
`

/** Defines `landAt`, for fragment shaders. It needs `MAP_EDGE_GLSL`. */
export const LAND_SURFACE_GLSL = /* glsl */ `
  ${GROUND_GLSL}
  ${SLOPE_GLSL}
  ${COUNTRY_GLSL}
  ${CROP_PAINT_GLSL}

  // Lets what the map knows give way to the land round it. Returns how much of it is open country.
  float passEdge(inout Ground ground, float off, float water) {
    #ifdef OFF_MAP
      ground.water = water;
      return 1.0;
    #else
      float country = isOrthographic ? 0.0 : smoothstep(-VERGE, VERGE * 0.3, off);
      ground.color = mix(ground.color, OPEN_WATER, smoothstep(0.0, VERGE * 3.0, off));
      ground.water = mix(ground.water, water, smoothstep(0.0, VERGE, off));
      ground.sunlit = mix(ground.sunlit, 1.0, smoothstep(0.0, MAP_MARGIN, off));
      ground.skylit = mix(ground.skylit, 1.0, country);
      ground.lamps *= 1.0 - country;
      ground.paint = croppedToMap(ground.paint, off);
      return country;
    #endif
  }

  // \`openness\` is how much of the sky the hills leave.
  Ground landAt(vec3 world, vec3 inShadowMap, vec2 onLand, float openness) {
    #ifdef OFF_MAP
      Paint none = Paint(vec3(0.0), vec3(0.0), 0.0);
      Ground ground = Ground(OPEN_WATER, UP, 1.0, 1.0, 1.0, vec3(0.0), none, vec4(0.0));
    #else
      Ground ground = mappedGround(world, inShadowMap);
    #endif
    #if defined(HILLS) || defined(BEYOND) && defined(WATER) && defined(COUNTRY)
      Slope slope = slopeAt(onLand);
    #else
      Slope slope = Slope(vec2(0.0), 0.0, 1.0);
    #endif
    float lean = length(slope.lean);

    float country = 0.0;
    #if defined(COUNTRY) && defined(MAPPED) && !defined(OFF_MAP)
      country = wildness(ground.color, world.xz, lean);
    #endif
    #ifdef BEYOND
      #ifdef COUNTRY
        float water = clamp((slope.water - 0.5) / max(fwidth(slope.water), 0.02) + 0.5, 0.0, 1.0);
      #else
        float water = 1.0;
      #endif
      country = max(country, passEdge(ground, offMap(world.xz), water));
    #endif
    #ifndef WATER
      ground.water = 0.0;
    #endif
    #ifdef HILLS
      ground.sunlit *= slope.sunlit;
      ground.skylit *= openness;
      ground.normal = mix(vec3(slope.lean.x, sqrt(max(1.0 - lean * lean, 0.0)), slope.lean.y), UP, ground.water);
    #endif

    #if defined(WATER) || defined(COUNTRY) || defined(FLOOD) || defined(PLAN)
      vec4 broad = patches(world.xz, 4300.0);
      ground.wind = vec4(broad.xyz, 0.85 * smoothstep(2.0, 10.0, length(fwidth(world.xz))));
    #endif
    #ifdef COUNTRY
      country *= 1.0 - ground.water;
      if (country > 0.0) growCountry(ground, world.xz, broad, lean, country);
    #endif
    return ground;
  }
`
