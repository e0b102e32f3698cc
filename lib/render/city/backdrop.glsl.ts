import type { SurfaceShader } from './surface.glsl'
import { WATER_GLSL } from './water'
const SKY_GLSL = /* glsl */ `
  float stars(vec3 direction) {
    vec2 chart = direction.xz / (1.0 + abs(direction.y)) * 42.0;
    vec2 cell = floor(chart);
    vec2 star = cell + 0.2 + 0.6 * vec2(hash(cell), hash(cell + 71.0));
    float radius = max(length(fwidth(chart)) * 0.7, 0.035);
    float brightness = pow(hash(cell + 19.0), 9.0);
    return brightness * (1.0 - smoothstep(0.0, radius, distance(chart, star)));
  }

  // A pool of light on the floor around the plinth.
  vec3 floorLight(vec3 direction) {
    vec2 onFloor = cameraPosition.xz - direction.xz * cameraPosition.y / direction.y;
    float away = length(max(abs(onFloor) - uMapSize * 0.5, 0.0)) / uMapSize.x;
    return uHorizon * 0.2 * exp(-away * 4.0) * smoothstep(-0.04, 0.07, away);
  }

  vec3 sunDisc(vec3 direction) {
    float angle = distance(direction, uSunDirection);
    float glare = 1.0 - smoothstep(0.009, 0.014, angle) + 0.35 * exp(-angle * 18.0);
    return min(uSunLight, 1.0) * glare * smoothstep(0.0, 0.004, direction.y);
  }

  // Thin high cloud, which catches the sun long after the streets have lost it.
  vec3 clouded(vec3 sky, vec3 direction) {
    vec2 overhead = direction.xz / (abs(direction.y) + 0.22);
    vec4 banks = noise(overhead * 0.045 + 0.3);
    float wisps = noise(overhead * vec2(0.12, 0.3) + banks.yz * 0.1).w;
    float cloud = smoothstep(0.0, 0.85, banks.x * 0.8 + wisps * 0.7) * smoothstep(0.02, 0.2, direction.y);
    float sunward = dot(direction, uSunDirection) * 0.5 + 0.5;
    vec3 blush = vec3(uGlow.r, uGlow.g * 0.8, uGlow.b + uGlow.r * 0.08);
    vec3 lit = uHorizon * 1.1 + blush * (0.15 + 0.85 * sunward * sunward * sunward);
    return mix(sky, lit, cloud * (0.75 - 0.4 * direction.y));
  }

  vec3 skyAlong(vec3 direction) {
    vec3 color = skyColor(direction);
    if (direction.y > 0.0) color = clouded(color, direction);
    color += direction.y < -0.001 ? floorLight(direction) : sunDisc(direction);
    float darkness = 1.0 - smoothstep(-0.2, -0.02, uSunDirection.y);
    if (darkness > 0.0) color += stars(direction) * darkness * smoothstep(0.03, 0.3, direction.y);
    // Without dither, a dark gradient shows its steps when it is ten metres wide.
    return color + (hash(gl_FragCoord.xy) - 0.5) / 255.0;
  }
`

const GROUND_GLSL = /* glsl */ `
  uniform sampler2D uBasemap;
  ${WATER_GLSL}

  vec3 groundAt(vec3 world) {
    vec2 uv = mapUv(world.xz);
    Occlusion occlusion = occlusionAt(uv);
    float sunlit = sunlight(shadowPoint(world, UP));
    vec3 light = illumination(UP, sunlit, occlusion.groundSky * occlusion.groundSky);
    // The basemap is dark so that it reads unlit. In shade it would be black.
    vec3 color = texture(uBasemap, uv).rgb * 1.3;

    vec3 shine = vec3(0.0);
    if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * 0.75;
    if (occlusion.water > 0.0) {
      color *= 1.0 - 0.45 * occlusion.water;
      shine += reflection(world, sunlit) * occlusion.water * mix(occlusion.groundSky, 1.0, 0.4);
    }
    return finish(color, paintAt(uv), light, shine, hazeAt(world)).rgb;
  }
`

/**
 * All that lies behind the buildings: the ground, the plinth that it is the top of, and the sky.
 * Each pixel follows its own ray, so they are exact through any lens and from any height.
 */
export const BACKDROP: SurfaceShader = {
  shared: 'varying vec2 vScreen;',
  vertex: /* glsl */ `
    void main() {
      vScreen = position.xy;
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }
  `,
  fragment: /* glsl */ `
    ${SKY_GLSL}
    ${GROUND_GLSL}

    const vec3 TRIM = vec3(0.45, 0.35, 0.22);
    // As a share of the map's width.
    const float PLINTH_DEPTH = 0.016;

    // The share of a pixel in which this is above zero.
    float where(float value) {
      return clamp(value / max(fwidth(value), 1e-6) + 0.5, 0.0, 1.0);
    }

    // Its alpha is how much of the pixel it covers.
    vec4 plinthSide(vec3 origin, vec3 ray) {
      vec2 heading = sign(ray.xz + 1e-7);
      vec2 pace = 1.0 / max(abs(ray.xz), 1e-6);
      vec2 enters = (-0.5 * uMapSize - origin.xz * heading) * pace;
      vec2 leaves = enters + uMapSize * pace;
      float range = max(enters.x, enters.y);
      float height = 1.0 + (origin.y + ray.y * range) / (uMapSize.x * PLINTH_DEPTH);
      float cover = where(height) * where(min(leaves.x, leaves.y) - range);
      // It reaches a little above its top, so that no sky shows between it and the ground.
      cover *= step(0.0, range) * step(height, 1.0 + min(fwidth(height), 1.0));

      vec3 normal = enters.x > enters.y ? vec3(-heading.x, 0.0, 0.0) : vec3(0.0, 0.0, -heading.y);
      vec3 body = vec3(0.17, 0.18, 0.22) * (0.4 + 0.6 * height) * (illumination(normal, 1.0, 1.0) + 0.2);
      return vec4(mix(body, TRIM, where(height - 0.93)), cover);
    }

    void main() {
      vec3 origin;
      vec3 ray = rayThrough(vScreen, origin);
      vec3 spot = origin + ray * origin.y / max(-ray.y, 1e-5);
      spot.y = 0.0;
      vec2 insideM = uMapSize * 0.5 - abs(spot.xz);
      vec2 pixelM = clamp(fwidth(spot.xz), 1e-4, uMapSize.x * 0.1);
      vec2 edge = clamp(insideM / pixelM + 0.5, 0.0, 1.0);
      float ground = isOrthographic ? 1.0 : edge.x * edge.y * step(ray.y, 0.0);

      vec3 color = vec3(0.0);
      if (ground < 1.0) color = skyAlong(ray);
      if (any(greaterThan(abs(cameraPosition.xz), uMapSize * 0.5))) {
        vec4 side = plinthSide(origin, ray);
        if (side.a > 0.0) color = mix(color, side.rgb, side.a);
      }
      if (ground > 0.0) {
        // The plinth's trim runs all the way round, so that the far edge looks finished too.
        vec2 inside = insideM / max(pixelM * 1.6, 2.0);
        float trim = isOrthographic ? 0.0 : 1.0 - smoothstep(0.4, 1.0, min(inside.x, inside.y));
        // Seen edge on, it would be thinner than a pixel and break into dashes.
        trim *= 1.0 - smoothstep(0.01, 0.03, max(pixelM.x, pixelM.y) / uMapSize.x);
        color = mix(color, mix(groundAt(spot), TRIM, trim), ground);
      }
      gl_FragColor = vec4(color, 1.0);
    }
  `,
}
