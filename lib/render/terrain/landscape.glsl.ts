// The ground of a city that has surroundings, from its map to the horizon.
import { EqualDepth } from 'three'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { LAND_REACH } from './chunk-tree'
import { MAP_MARGIN } from './ground-mesh'
import { GROUND_GLSL } from './ground.glsl'

/** What the land looks like where the map says nothing: fields and woods, scrub, and rock. */
const COUNTRY_GLSL = /* glsl */ `
  const vec3 FIELD = vec3(0.235, 0.275, 0.265);
  const vec3 WOOD = vec3(0.15, 0.225, 0.195);
  const vec3 SCRUB = vec3(0.3, 0.335, 0.245);
  const vec3 ROCK = vec3(0.5, 0.475, 0.44);

  // Noise that repeats after some metres. It is far cheaper with its own choice of mipmap.
  vec4 patches(vec2 at, float metres, float pixelM) {
    return textureLod(uNoise, at / metres, log2(pixelM * 256.0 / metres)) * 2.0 - 1.0;
  }

  // Lays \`share\` of open country over the ground, from noise of two sizes.
  void growCountry(inout Ground ground, vec4 broad, vec4 fine, float slope, float share) {
    float wooded = smoothstep(0.0, 0.09, broad.x + fine.x * 0.3);
    float steep = smoothstep(0.05, 0.4, slope);
    vec3 color = mix(mix(FIELD, SCRUB, steep), WOOD, wooded * (0.45 + 0.35 * steep));
    float rock = smoothstep(0.72, 0.92, slope + broad.y * 0.2 + fine.y * 0.4);
    color = mix(color, ROCK, rock) * (1.0 + fine.w * (0.05 + 0.13 * max(steep, wooded)));
    ground.color = mix(ground.color, color, share);

    // Spurs and gullies that are finer than any elevation model.
    vec2 bumps = (broad.zw * 0.3 + fine.zw * (0.25 + 0.4 * rock)) * min(slope * 1.5, 1.0) * share;
    ground.normal = normalize(ground.normal + vec3(bumps.x, 0.0, bumps.y));
  }
`

const HORIZON_GLSL = /* glsl */ `
  // The sky at the horizon behind a spot, and how far the spot has faded into it.
  vec4 horizonBehind(vec2 at) {
    vec2 outwards = at - cameraPosition.xz;
    float widths = distance(at, nearestOnMap(at)) / uMapSize.x;
    float faded = min(widths / (widths + 3.5) * ${1 + 4 / LAND_REACH}, 1.0);
    vec3 sky = skyColor(normalize(vec3(outwards.x, 1e-3, outwards.y)));
    // Nearer ridges turn blue, and only the farthest take the sunset's colour.
    return vec4(mix(uHorizon, sky, faded), faded);
  }
`

const LANDSCAPE_GLSL = /* glsl */ `
  ${GROUND_GLSL}
  ${COUNTRY_GLSL}

  // As the basemap paints bare land and open water.
  const vec3 BARE_LAND = vec3(39.0, 45.0, 54.0) / 255.0 * 1.3;
  const vec3 OPEN_WATER = vec3(12.0, 33.0, 59.0) / 255.0 * 1.3;
  // In map widths: where the basemap gives way to the country, and where that is at its dimmest.
  const float VERGE = 0.012;
  const float DIMMED = 0.25;

  // Puts what the map knows of a spot on the ground, and returns how much of it is open country.
  float applyMap(inout Ground ground, vec3 world, float off, float slope) {
    float onMap = isOrthographic ? 1.0 : clamp(0.5 - off / max(fwidth(off), 1e-7), 0.0, 1.0);
    if (off > ${MAP_MARGIN}) return 1.0;
    Ground mapped = mappedGround(world, ground.normal);
    float country = isOrthographic ? 0.0 : smoothstep(-VERGE, VERGE * 0.3, off);
    ground.color = mix(mapped.color, ground.color, smoothstep(0.0, VERGE * 3.0, off));
    ground.water = mix(mapped.water, ground.water, smoothstep(0.0, VERGE, off));
    ground.sunlit = mix(mapped.sunlit, 1.0, smoothstep(0.0, ${MAP_MARGIN}, off));
    ground.skylit = mix(mapped.skylit, 1.0, country);
    ground.lamps = mapped.lamps * (1.0 - country);
    ground.paint = Paint(mapped.paint.lit * onMap, mapped.paint.emitted * onMap, mapped.paint.cover * onMap);

    float isBare = 1.0 - smoothstep(0.04, 0.1, distance(mapped.color, BARE_LAND));
    // Streets and houses glow in the lights, so where those are dark there is no town.
    if (isBare > 0.0 && !isOrthographic) {
      float town = textureLod(uLights, mapUv(world.xz), 5.0).a;
      country = max(country, isBare * (1.0 - smoothstep(0.0, 0.1, town)));
    }
    float isGreen = smoothstep(0.02, 0.05, mapped.color.g - mapped.color.b);
    return max(country, max(isBare, isGreen * 0.6) * smoothstep(0.08, 0.3, slope));
  }

  vec3 landscapeAt(vec3 world, vec4 horizon) {
    vec2 past = abs(world.xz) - uMapSize * 0.5;
    float off = (length(max(past, 0.0)) + min(max(past.x, past.y), 0.0)) / uMapSize.x;
    float pixelM = length(fwidth(world.xz)) * 0.4;
    vec2 uv = landUv(world.xz);
    vec4 relief = textureLod(uRelief, uv, 0.0);
    float slope = length(relief.xy);
    float water = clamp((relief.a - 0.5) / max(fwidth(relief.a), 0.02) + 0.5, 0.0, 1.0);
    // Gentle slopes are shaded as steeper than they are, as on a map, or they would not show.
    vec2 rise = relief.xy * (1.0 + 1.0 / (1.0 + slope * slope * 20.0));
    vec3 normal = normalize(vec3(-rise.x, 1.0, -rise.y));
    vec4 broad = patches(world.xz, 4300.0, pixelM);
    vec4 wind = vec4(broad.xyz, 0.85 * smoothstep(0.8, 4.0, pixelM));
    Paint none = Paint(vec3(0.0), vec3(0.0), 0.0);
    Ground ground = Ground(OPEN_WATER, normal, water, 1.0, 1.0, vec3(0.0), none, wind);

    float country = 1.0;
    #ifndef OFF_MAP
      country = applyMap(ground, world, off, slope);
    #endif
    #ifdef HILLS
      vec3 hills = textureLod(uHillShadows, uv, 0.0).rgb;
      ground.sunlit *= hills.r;
      ground.skylit *= hills.b;
      ground.normal = normalize(mix(normal, UP, ground.water));
    #endif
    country *= 1.0 - ground.water;
    if (country > 0.0) {
      growCountry(ground, broad, patches(world.xz + broad.zw * 30.0, 370.0, pixelM), slope, country);
    }

    float dimmed = smoothstep(0.0, DIMMED, off);
    vec3 color = shadeGround(ground, world) * (1.0 - 0.2 * dimmed * (1.0 - ground.water));
    return mix(color, horizon.rgb, horizon.a) + dither(gl_FragCoord.xy) * dimmed;
  }
`

/** For the chunks of a `GroundMesh`. */
export const HILLS: SurfaceShader = {
  // What lies on the ground must show, although the mesh may stray by a part of a pixel.
  settings: { polygonOffset: true, polygonOffsetFactor: 1 },
  shared: /* glsl */ `
    varying vec3 vWorld;
    varying vec4 vHorizon;
  `,
  vertex: /* glsl */ `
    ${HORIZON_GLSL}

    void main() {
      vWorld = vec3(position.x, groundHeight(position.xy), position.y);
      vHorizon = horizonBehind(position.xy);
      gl_Position = project(vWorld);
      // Seen straight from above, it hides nothing.
      if (isOrthographic) gl_Position.z = 0.99;
    }
  `,
  fragment: /* glsl */ `
    ${LANDSCAPE_GLSL}

    void main() {
      gl_FragColor = vec4(landscapeAt(vWorld, vHorizon), 1.0);
    }
  `,
}

export const FAR_HILLS: SurfaceShader = { ...HILLS, shared: `#define OFF_MAP\n${HILLS.shared}` }

/** Covers the picture, behind all but the sky. */
const BEFORE_SKY = {
  shared: 'varying vec2 vScreen;',
  vertex: /* glsl */ `
    void main() {
      vScreen = position.xy;
      gl_Position = vec4(position.xy, 0.999998, 1.0);
    }
  `,
}

/** Marks the pixels of a flat city's ground by their depth, so that it and the sky shade only their own. */
export const PLAIN_MASK: SurfaceShader = {
  ...BEFORE_SKY,
  fragment: /* glsl */ `
    void main() {
      vec3 origin;
      if (rayThrough(vScreen, origin).y >= 0.0) discard;
      gl_FragColor = vec4(0.0);
    }
  `,
}

/** A flat city's ground. Each pixel follows its own ray, which is exact and cheaper than a mesh. */
export const PLAIN: SurfaceShader = {
  ...BEFORE_SKY,
  settings: { depthFunc: EqualDepth },
  fragment: /* glsl */ `
    ${LANDSCAPE_GLSL}
    ${HORIZON_GLSL}

    void main() {
      vec3 origin;
      vec3 ray = rayThrough(vScreen, origin);
      vec3 spot = origin + ray * origin.y / max(-ray.y, 1e-5);
      spot.y = 0.0;
      vec4 horizon = horizonBehind(spot.xz);
      // The last pixel under the horizon blends into the sky.
      horizon.a = max(horizon.a, 1.0 + ray.y / max(fwidth(ray.y), 1e-6));
      gl_FragColor = vec4(landscapeAt(spot, min(horizon, 1.0)), 1.0);
    }
  `,
}
