import type { Lens } from './view'

/**
 * A lens that bends the city in the vertex shader, so that no cube has to be drawn. `toScreen`
 * defines `vec2 toScreen(vec3 seen)` and `bool isFarOutside(vec3 seen)`, and `toRay` defines
 * `vec3 toRay(vec2 screen)`, all in the camera's space. It needs the uniform `uDepthRange`.
 */
export function curvedLens(toScreen: string, toRay: string): Lens['glsl'] {
  return {
    project: /* glsl */ `
      uniform vec2 uDepthRange;
      ${toScreen}

      vec4 project(vec3 world) {
        vec3 seen = (viewMatrix * vec4(world, 1.0)).xyz;
        float range = length(seen);
        float depth = (1.0 - uDepthRange.x / range) / (1.0 - uDepthRange.x / uDepthRange.y) * 2.0 - 1.0;
        // A triangle behind the lens would be stretched over the whole picture, so everything well
        // outside it goes beyond the far plane.
        if (isFarOutside(seen)) depth = 100.0;
        return vec4(toScreen(seen), depth, 1.0) * range;
      }
    `,
    rayThrough: /* glsl */ `
      ${toRay}

      vec3 rayThrough(vec2 screen, out vec3 origin) {
        origin = cameraPosition;
        return toRay(screen) * mat3(viewMatrix);
      }
    `,
  }
}

/**
 * The angle at which a straight edge strays a pixel from the curve it should be. `bend` is the
 * lens's sharpest curve, in radians for each radian squared.
 */
export function widestEdge(pixelsPerRadian: number, bend: number): number {
  return Math.sqrt(8 / (pixelsPerRadian * bend))
}
