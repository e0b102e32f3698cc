import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { GLAZING_RANGE_M } from './block-vertices'
import { NEAR_WALL_GLSL } from './near-walls.glsl'
import { ROOM_LIGHT_GLSL, SOLID_FRAGMENT, SOLID_VARYINGS, SOLID_VERTEX } from './solid.glsl'

const SHARED = /* glsl */ `
  ${SOLID_VARYINGS}
  varying vec2 vBays; // Along the wall, and in storeys down from the top one's ceiling.
  flat varying vec2 vPane;
  varying vec2 vOpenness;
  #ifdef LAMPS
    varying vec3 vLamps;
    flat varying vec4 vRooms; // Their light, and the share that is lit, or 0 on a landmark.
  #endif
  #ifdef FLOOD
    varying vec4 vFlood; // The water's colour, and its height over this point.
  #endif
  #ifdef DETAILED
    flat varying vec4 vGrid; // A bay's width, a storey's height, the storeys, and the seed.
    flat varying vec4 vColor; // With how bare of layers it is.
  #endif
`

const VERTEX = /* glsl */ `
  ${SOLID_VERTEX}
  attribute vec4 glazing;
  attribute vec4 facade;

  void main() {
    float seed = ${BUILDING}.x;
    Growth growth = ownGrowth(${PLACEMENT}.x);
    vec3 world = grown(position, ${PLACEMENT}.y, ${BUILDING}.y, growth);
    float overGround = world.y;
    #ifdef HILLS
      overGround -= textureLod(uRelief, landUv(world.xz), 0.0).b;
    #endif
    vOpenness = opennessAt(overGround, occlusionAt(mapUv(position.xz)).skyline);

    // The storeys are those of its full height, and come up out of the ground with the roof.
    float eaves = grownHeight(facade.y, ${BUILDING}.y, growth.full, growth.built);
    float underEaves = grownHeight(facade.y, ${BUILDING}.y, growth.now, growth.built) + ${PLACEMENT}.y - world.y;
    vec2 usualM = glazing.wz * ${GLAZING_RANGE_M}.0;
    float storeys = eaves > 2.4 ? max(floor(eaves / usualM.y + 0.2), 1.0) : 0.0;
    float storeyM = storeys > 0.0 ? eaves / (storeys + 0.25) : 3.0;
    vBays = vec2(facade.x + firstBayOf(seed, normal), underEaves / storeyM - 0.25);
    vPane = storeys > 0.0 ? glazing.xy : vec2(0.0);

    vec3 color = highlighted(${FINISH}.rgb, growth.glow);
    vec3 emitted = NEW_COLOR * max(growth.glow, 0.0) * (0.3 + 0.27 * uLamps);
    float bare = 1.0;
    #ifdef LAYERED
      Paint paint = paintAt(mapUv(facade.zw));
      color = paintedWall(color, paint);
      emitted += paint.emitted * 0.18;
      bare -= paint.cover;
    #endif
    float clear = place(world, color, emitted);

    #ifdef LAMPS
      bool isLandmark = ${BUILDING}.y == 0.0;
      vLamps = color * clear * (isLandmark ? floodlightOn(normal) : streetLightNear(position.xz + normal.xz * 5.0));
      vRooms = vec4(roomColor(seed, eaves) * clear * (0.4 + 0.6 * bare), isLandmark ? 0.0 : shareOfRoomsLit(seed));
    #endif
    #ifdef FLOOD
      float depth = floodDepthAt(position.xz + normal.xz * 4.0);
      vFlood = vec4(floodColor(depth) * floodLight(illumination(normal, 0.5, 0.5)), depth - overGround);
    #endif
    #ifdef DETAILED
      vGrid = vec4(usualM.x, storeyM, storeys, seed);
      vColor = vec4(color, bare);
    #endif
  }
`

const FRAGMENT = /* glsl */ `
  ${SOLID_FRAGMENT}

  #ifdef LAMPS
    ${ROOM_LIGHT_GLSL}

    vec3 lamplight(float height) {
      return vLamps * (vRooms.w > 0.0 ? exp(height * -0.1) : floodlitAt(height));
    }
  #endif

  #ifdef DETAILED
    ${NEAR_WALL_GLSL}
  #endif

  void main() {
    // The share of the pixel that is window, which is their average once they are too small to see.
    vec2 pixel = fwidth(vBays) + 1e-4;
    vec2 sharp = clamp((vPane * 0.5 - abs(fract(vBays) - 0.5)) / pixel + 0.5, vec2(0.0), min(vPane / pixel, 1.0));
    vec2 panes = mix(sharp, vPane, clamp(pixel * 2.5 - 0.9, 0.0, 1.0));
    float glass = panes.x * panes.y * step(0.0, vBays.y);

    vec2 openness = max(vOpenness, vec2(2.0, 3.0));
    float height = openness.x - 2.0;
    vec2 dimmed = dimming(openness.x / openness.y);
    float sunlit = sunlitSolid();
    vec3 color = litSolid(sunlit, dimmed) * (1.0 - (1.0 - GLASS_TINT) * glass);
    float room = 0.0;
    #ifdef LAMPS
      room = roomLight(vBays, pixel, vRooms.w);
      color += (lamplight(height) + vRooms.rgb * (room * glass * min(1.15 + 2.0 * pixel.y, 2.2))) * (1.0 - color);
    #endif
    #ifdef DETAILED
      color = mix(color, nearWall(pixel, sunlit, dimmed, room), nearness());
    #endif
    #ifdef FLOOD
      float under = clamp(vFlood.w / max(fwidth(vFlood.w), 1e-3) + 0.5, 0.0, 1.0);
      color = mix(color, vFlood.rgb, under * 0.9 * step(2.05, vFlood.w + vOpenness.x));
    #endif
    gl_FragColor = vec4(color + vAdded, 1.0);
  }
`

export const WALLS: SurfaceShader = { shared: SHARED, vertex: VERTEX, fragment: FRAGMENT }
export const NEAR_WALLS: SurfaceShader = { ...WALLS, shared: `#define DETAILED\n${SHARED}` }
