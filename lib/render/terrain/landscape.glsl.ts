// The ground of a city that has surroundings, from its map to the horizon.
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { LAND_REACH } from './chunk-tree'
import { GROUND_NEEDS, MAP_EDGE_GLSL } from './ground-survey'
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

const SHARED = /* glsl */ `
  ${MAP_EDGE_GLSL}
  varying vec3 vWorld;
  varying vec3 vShadow;
  varying vec2 vLandUv;
  varying float vHaze;
  varying vec4 vHorizon; // The sky behind it, and how far it has faded into that.
  #ifdef HILLS
    varying float vOpenness; // How much of the sky the hills leave.
  #else
    flat varying vec3 vSun;
    flat varying vec3 vSky;
  #endif
`

const VERTEX = /* glsl */ `
  vec4 horizonBehind(vec2 at) {
    vec2 outwards = at - cameraPosition.xz;
    float widths = max(offMap(at), 0.0);
    float faded = min(widths / (widths + 3.5) * ${1 + 4 / LAND_REACH}, 1.0);
    vec3 sky = skyColor(normalize(vec3(outwards.x, 1e-3, outwards.y)));
    // Nearer ridges turn blue, and only the farthest take the sunset's colour.
    return vec4(mix(uHorizon, sky, faded), faded);
  }

  void main() {
    vWorld = position;
    vLandUv = landUv(position.xz);
    vHaze = hazeAt(position);
    #ifndef OFF_MAP
      vShadow = shadowPoint(position, UP);
    #endif
    #ifdef BEYOND
      vHorizon = horizonBehind(position.xz);
    #endif
    #ifdef HILLS
      vOpenness = textureLod(uHillShadows, vLandUv, 0.0).b;
    #else
      vSun = sunOn(UP);
      vSky = skyOn(UP);
    #endif
    gl_Position = project(position);
    // Seen straight from above, it hides nothing.
    if (isOrthographic) gl_Position.z = 0.99;
  }
`

const FRAGMENT = /* glsl */ `
  ${GROUND_GLSL}
  ${SLOPE_GLSL}
  ${COUNTRY_GLSL}

  // In map widths: where the country is at its dimmest.
  const float DIMMED = 0.25;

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
      #if defined(PAINTED) || defined(FADING)
        float onMap = isOrthographic ? 1.0 : clamp(0.5 - off / max(fwidth(off), 1e-7), 0.0, 1.0);
        ground.paint = Paint(ground.paint.lit * onMap, ground.paint.emitted * onMap, ground.paint.cover * onMap);
      #endif
      return country;
    #endif
  }

  void main() {
    #ifdef OFF_MAP
      Paint none = Paint(vec3(0.0), vec3(0.0), 0.0);
      Ground ground = Ground(OPEN_WATER, UP, 1.0, 1.0, 1.0, vec3(0.0), none, vec4(0.0));
    #else
      Ground ground = mappedGround(vWorld, vShadow);
    #endif
    #if defined(HILLS) || defined(BEYOND) && defined(WATER) && defined(COUNTRY)
      Slope slope = slopeAt(vLandUv);
    #else
      Slope slope = Slope(vec2(0.0), 0.0, 1.0);
    #endif
    float lean = length(slope.lean);

    float country = 0.0;
    #if defined(COUNTRY) && defined(MAPPED)
      country = wildness(ground.color, vWorld.xz, lean);
    #endif
    #ifdef BEYOND
      float off = offMap(vWorld.xz);
      #ifdef COUNTRY
        float water = clamp((slope.water - 0.5) / max(fwidth(slope.water), 0.02) + 0.5, 0.0, 1.0);
      #else
        float water = 1.0;
      #endif
      country = max(country, passEdge(ground, off, water));
    #endif
    #ifndef WATER
      ground.water = 0.0;
    #endif
    #ifdef HILLS
      ground.sunlit *= slope.sunlit;
      ground.skylit *= vOpenness;
      ground.normal = mix(vec3(slope.lean.x, sqrt(max(1.0 - lean * lean, 0.0)), slope.lean.y), UP, ground.water);
    #endif

    #if defined(WATER) || defined(COUNTRY) || defined(FLOOD) || defined(PLAN)
      vec4 broad = patches(vWorld.xz, 4300.0);
      ground.wind = vec4(broad.xyz, 0.85 * smoothstep(2.0, 10.0, length(fwidth(vWorld.xz))));
    #endif
    #ifdef COUNTRY
      country *= 1.0 - ground.water;
      if (country > 0.0) growCountry(ground, vWorld.xz, broad, lean, country);
    #endif

    float skylit = ground.skylit * ground.skylit;
    #if defined(HILLS) || defined(STREETS)
      vec3 light = illumination(normalize(ground.normal), ground.sunlit, skylit);
    #else
      vec3 light = exposure(vSun, vSky, ground.sunlit, skylit);
    #endif
    vec3 color = shadeGround(ground, vWorld, light, vHaze);
    #ifdef BEYOND
      float dimmed = smoothstep(0.0, DIMMED, off);
      color *= 1.0 - 0.2 * dimmed * (1.0 - ground.water);
      color = mix(color, vHorizon.rgb, vHorizon.a) + dither(gl_FragCoord.xy) * dimmed;
    #endif
    gl_FragColor = vec4(color, 1.0);
  }
`

/** For the cells of a `GroundMesh` that have these `GROUND_NEEDS`. */
export function groundShader(needs: number): SurfaceShader {
  const macros = Object.entries(GROUND_NEEDS).map(
    ([name, bit]) => [name, Boolean(needs & bit)] as const,
  )
  return {
    // What lies on the ground must show, although the mesh may stray by a part of a pixel.
    settings: { polygonOffset: true, polygonOffsetFactor: 1 },
    needs: Object.fromEntries(macros),
    shared: needs & GROUND_NEEDS.ON_MAP ? SHARED : `#define OFF_MAP\n#undef MAPPED\n${SHARED}`,
    vertex: VERTEX,
    fragment: FRAGMENT,
  }
}
