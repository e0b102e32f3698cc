import { BUILDING, FINISH } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { SOLID_LOOK_GLSL } from './solid.glsl'

/** A far building as one point, which covers as much as its box would, in the box's average colour. */
export const DOTS: SurfaceShader = {
  shared: 'flat varying vec3 vColor;',
  vertex: /* glsl */ `
    ${SOLID_LOOK_GLSL}
    uniform vec2 uViewportPixels;
    attribute vec4 extent;
    attribute vec2 ${BUILDING};
    attribute vec4 ${FINISH};
    attribute vec4 roofing; // Its colour, and the share of the walls that is glass.

    vec2 onScreen(vec3 world) {
      vec4 clip = project(world);
      return clip.xy / clip.w * uViewportPixels * 0.5;
    }

    float spanned(vec2 a, vec2 b) {
      return 4.0 * abs(a.x * b.y - a.y * b.x);
    }

    float sunOn(vec3 world, vec3 facing) {
      #ifdef SUN
        return sunlight(shadowPoint(world, facing)) * clearOfHills(hillShadeAt(world.xz), world.y);
      #else
        return 0.0;
      #endif
    }

    void main() {
      vec3 toEye = towardsEye(position);
      float halfLength = length(extent.xy);
      // The two walls that are seen.
      vec3 end = vec3(extent.x, 0.0, extent.y) / halfLength;
      vec3 side = vec3(-end.z, 0.0, end.x);
      end *= dot(end, toEye) < 0.0 ? -1.0 : 1.0;
      side *= dot(side, toEye) < 0.0 ? -1.0 : 1.0;

      vec2 middle = onScreen(position);
      vec2 along = onScreen(position + end * halfLength) - middle;
      vec2 across = onScreen(position + side * extent.z) - middle;
      vec2 up = onScreen(position + UP * extent.w) - middle;
      vec3 areas = vec3(spanned(along, across) * step(0.0, toEye.y), spanned(across, up), spanned(along, up)) + 1e-6;
      float area = areas.x + areas.y + areas.z;

      vec2 uv = mapUv(position.xz);
      Occlusion occlusion = occlusionAt(uv);
      vec3 wall = ${FINISH}.rgb;
      vec3 roof = roofing.rgb;
      vec3 emitted = vec3(0.0);
      float bare = 1.0;
      #ifdef LAYERED
        Paint paint = paintAt(uv);
        bare -= paint.cover;
        wall = paintedWall(wall, paint);
        roof = roof * bare + paint.lit;
        emitted = paint.emitted * mix(0.18, 1.0, areas.x / area);
      #endif

      // What shows of a wall among others is its upper part.
      float height = extent.w * 1.2;
      vec2 openness = opennessAt(height, occlusion.skyline);
      float sky = 0.3 + 0.7 * openness.x / openness.y;
      vec3 raised = position + UP * extent.w * 0.3;
      vec3 walls = illumination(end, sunOn(raised + end * halfLength, end), sky) * areas.y;
      walls += illumination(side, sunOn(raised + side * extent.z, side), sky) * areas.z;
      walls *= wall * mix(vec3(1.0), GLASS_TINT, roofing.a) / (areas.y + areas.z);
      #ifdef LAMPS
        vec3 lamps = ${BUILDING}.y > 0.0
          ? streetLightNear(position.xz) * exp(height * -0.1)
          : floodlightOn(side) * floodlitAt(height);
        vec3 rooms = roomColor(${BUILDING}.x, ${BUILDING}.y) * shareOfRoomsLit(${BUILDING}.x) * (0.4 + 0.6 * bare);
        walls += (wall * lamps + rooms * roofing.a * 1.32) * (1.0 - walls);
      #endif
      roof *= illumination(UP, sunOn(position + UP * extent.w, UP), occlusion.roofSky * occlusion.roofSky);
      vColor = mix(mix(walls, roof, areas.x / area), uHorizon, hazeAt(position)) + emitted;

      // It comes forward, or the ground would hide its lower half.
      gl_Position = project(position + toEye * min(halfLength, extent.z));
      gl_PointSize = sqrt(area);
      // No point is smaller than a pixel, so of those that should be, only some are drawn.
      if (area < fract(${BUILDING}.x * 113.0)) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
    }
  `,
  fragment: 'void main() { gl_FragColor = vec4(vColor, 1.0); }',
}
