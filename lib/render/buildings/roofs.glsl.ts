import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { isMaterial } from './near-walls.glsl'
import { SOLID_FRAGMENT, SOLID_VARYINGS, SOLID_VERTEX } from './solid.glsl'

/** A roof in a corner loses more of its light than a wall does. */
const ROOF_DIMMING_GLSL = /* glsl */ `
  vec2 roofDimming(float sky) {
    return vec2(sky, 0.78 + 0.22 * sky * sky);
  }
`

const SHARED = /* glsl */ `
  ${SOLID_VARYINGS}
  varying vec2 vMapUv;
  #ifdef LAMPS
    flat varying float vDeckLamps;
  #endif
  #ifdef LAYERED
    varying vec3 vOverColor; // Turns the light on its own colour into light alone.
  #endif
`

const VERTEX = /* glsl */ `
  ${SOLID_VERTEX}

  void main() {
    Growth growth = ownGrowth(${PLACEMENT}.x);
    vec3 world = grown(position, ${PLACEMENT}.y, ${BUILDING}.y, growth);
    vec3 color = highlighted(${FINISH}.rgb, growth.glow);
    float clear = place(world, color, NEW_COLOR * max(growth.glow, 0.0) * (0.2 + 0.7 * uLamps));
    vMapUv = mapUv(world.xz);
    #ifdef LAMPS
      vDeckLamps = ${BUILDING}.y > 0.0 ? 0.0 : uLamps * uLamps * uLamps * 0.7 * clear;
    #endif
    #ifdef LAYERED
      vOverColor = 1.0 / max(color * clear, 0.01);
    #endif
  }
`

const FRAGMENT = /* glsl */ `
  ${SOLID_FRAGMENT}
  ${ROOF_DIMMING_GLSL}

  #ifdef DETAILED
    // Courses of tiles or slates, standing seams on metal, and strips of felt.
    float covering() {
      vec3 world = vFromEye + cameraPosition;
      float slope = length(vNormal.xz);
      vec2 downhill = slope > 0.1 ? vNormal.xz / slope : vec2(0.8, 0.6);
      vec2 at = vec2(dot(world.xz, vec2(downhill.y, -downhill.x)), dot(world.xz, downhill) / vNormal.y);
      bool isLapped = ${isMaterial('tiles', 'slate', 'wood', 'thatch')};
      at /= isLapped ? vec2(0.3, 0.42) : ${isMaterial('felt', 'plants')} ? vec2(1.1, 9.0) : vec2(0.7, 4.0);
      vec2 sharp = clamp(1.4 - 2.8 * fwidth(at), 0.0, 1.0);
      vec2 ridge = (abs(fract(at) - 0.5) - 0.25) * sharp;
      float patches = (hash(floor(at)) - 0.5) * sharp.x * sharp.y;
      return isLapped ? patches * 0.12 - ridge.x * 0.2 - ridge.y * 0.4 : patches * 0.04 - ridge.x * 0.1;
    }
  #endif

  void main() {
    vec3 lit = litSolid(sunlitSolid(), roofDimming(occlusionAt(vMapUv).roofSky));
    vec3 color = lit + vAdded;
    #ifdef DETAILED
      color += lit * covering() * nearness();
    #endif
    #ifdef LAMPS
      if (vDeckLamps > 0.0) color += texture(uLights, vMapUv).rgb * vDeckLamps;
    #endif
    #ifdef LAYERED
      Paint paint = paintAt(vMapUv);
      color = color * (1.0 - paint.cover) + paint.lit * lit * vOverColor + paint.emitted;
    #endif
    gl_FragColor = vec4(color, 1.0);
  }
`

export const ROOFS: SurfaceShader = { shared: SHARED, vertex: VERTEX, fragment: FRAGMENT }
export const NEAR_ROOFS: SurfaceShader = { ...ROOFS, shared: `#define DETAILED\n${SHARED}` }
