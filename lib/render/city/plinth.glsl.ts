import { GROUND_GLSL } from '@/lib/render/terrain/ground.glsl'
import { CLOUD_LIGHT_GLSL, SKY_GLSL } from './sky'
import type { SurfaceShader } from './surface.glsl'

/**
 * All that lies behind the buildings of a format 1 city: the ground, the plinth that it is the top
 * of, and the sky. Each pixel follows its own ray, so they are exact through any lens.
 */
export const PLINTH: SurfaceShader = {
  needs: { MAPPED: true, WATER: true },
  shared: 'varying vec2 vScreen;',
  vertex: /* glsl */ `
    void main() {
      vScreen = position.xy;
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }
  `,
  fragment: /* glsl */ `
    ${CLOUD_LIGHT_GLSL}
    ${SKY_GLSL}
    ${GROUND_GLSL}

    const vec3 TRIM = vec3(0.45, 0.35, 0.22);
    // As a share of the map's width.
    const float PLINTH_DEPTH = 0.016;

    // A pool of light on the floor around the plinth.
    vec3 floorLight(vec3 direction) {
      vec2 onFloor = cameraPosition.xz - direction.xz * cameraPosition.y / direction.y;
      float away = length(max(abs(onFloor) - uMapSize * 0.5, 0.0)) / uMapSize.x;
      return uHorizon * 0.2 * exp(-away * 4.0) * smoothstep(-0.04, 0.07, away);
    }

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
      if (ground < 1.0) color = skyPixel(ray, skyColor(ray), cloudLight(ray)) + (ray.y < -0.001 ? floorLight(ray) : vec3(0.0));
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
        Ground mapped = mappedGround(spot, shadowPoint(spot, UP));
        vec3 light = illumination(UP, mapped.sunlit, mapped.skylit * mapped.skylit);
        color = mix(color, mix(shadeGround(mapped, spot, light, hazeAt(spot)), TRIM, trim), ground);
      }
      gl_FragColor = vec4(color, 1.0);
    }
  `,
}
