import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { VEHICLES_A_ROW } from './vehicles'

/** Small boxes with lamps. They glow, and grow with distance, so that the back row sees them. */
export const VEHICLES: SurfaceShader = {
  shared: /* glsl */ `
    varying vec3 vCorner;
    flat varying vec3 vColor;
  `,
  vertex: /* glsl */ `
    uniform sampler2D uVehicles;

    // The least length of a car, as a share of its distance from the eye.
    const float LEAST_ANGLE = 0.007;

    void main() {
      int vehicle = gl_VertexID / 8;
      ivec2 texel = ivec2(vehicle % ${VEHICLES_A_ROW} * 2, vehicle / ${VEHICLES_A_ROW});
      vec4 place = texelFetch(uVehicles, texel, 0);
      vec3 body = texelFetch(uVehicles, texel + ivec2(1, 0), 0).xyz;

      float range = isOrthographic ? uMapSize.x * 0.7 : distance(cameraPosition, place.xyz);
      float scale = max(1.0, range * LEAST_ANGLE / 4.5) * body.z;
      vec3 size = body.x > 8.0 ? vec3(1.5, 3.2, body.x * 0.5) : vec3(1.05, 1.6, body.x * 0.5);
      // A long vehicle grows more across than along, or it would cover its whole street.
      size *= vec3(scale, scale, min(scale, max(body.z, scale * 9.0 / body.x)));
      vec3 ahead = vec3(sin(place.w), 0.0, -cos(place.w));
      vec3 offset = mat3(cross(ahead, UP), UP, ahead) * (position * size);

      int color = int(body.y);
      vColor = vec3(color >> 16, color >> 8 & 255, color & 255) / 255.0;
      vCorner = position;
      gl_Position = project(place.xyz + offset + UP * 0.2);
    }
  `,
  fragment: /* glsl */ `
    const vec3 HEADLAMP = vec3(1.0, 0.95, 0.8);
    const vec3 TAIL_LAMP = vec3(1.0, 0.15, 0.1);

    void main() {
      bool isRoof = vCorner.y > 0.99;
      vec3 color = vColor * (isRoof ? 1.0 : 0.5 + 0.25 * vCorner.y);
      color = mix(color, HEADLAMP, smoothstep(0.45, 0.8, vCorner.z) * uLamps);
      color = mix(color, TAIL_LAMP, smoothstep(0.55, 0.9, -vCorner.z) * uLamps);
      gl_FragColor = vec4(color, 1.0);
    }
  `,
}
