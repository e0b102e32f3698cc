import { GROWN_VERTEX_GLSL } from '@/lib/render/plan/growth'
import { BUILDING, PLACEMENT } from './geometry'
import type { SurfaceShader } from './surface.glsl'

const SOLID = /* glsl */ `
  varying vec3 vWorld;
  varying vec3 vNormal;
  varying vec3 vShadow;
  varying vec3 vColor;
  varying float vHaze;
  varying vec2 vHillShade;
  flat varying float vNew; // How much it stands out as part of the plan.
`

const PLACE_SOLID = /* glsl */ `
  ${GROWN_VERTEX_GLSL}

  void place(vec3 world, vec3 facing) {
    vWorld = world;
    vNormal = facing;
    vShadow = shadowPoint(world, facing);
    vHaze = hazeAt(world);
    vHillShade = hillShadeAt(world.xz);
    gl_Position = project(world);
  }
`

const SUNLIT_SOLID = /* glsl */ `
  float sunlitSolid() {
    return sunlight(vShadow) * clearOfHills(vHillShade, vWorld.y);
  }
`

export const ROOFS: SurfaceShader = {
  shared: `${SOLID} varying float vDeck; varying float vPitched;`,
  vertex: /* glsl */ `
    ${PLACE_SOLID}
    void main() {
      // Pitched roofs get a hint of clay or slate, which tells the houses of an old town apart.
      vec3 tiles = mix(vec3(0.76, 0.54, 0.44), vec3(0.52, 0.58, 0.64), step(0.6, fract(${BUILDING}.x * 17.0)));
      // What slopes on a tower is glass.
      vPitched = step(normal.y, 0.97) * (1.0 - smoothstep(45.0, 60.0, max(${BUILDING}.y, position.y - ${PLACEMENT}.y - 30.0)));
      float tiled = vPitched * (0.35 + 0.5 * fract(${BUILDING}.x * 43.0));
      vColor = mix(plaster(${BUILDING}.x) * 0.88, tiles, tiled);
      vDeck = ${BUILDING}.y > 0.0 ? 0.0 : 1.0;
      vNew = growthOf(${PLACEMENT}.x).glow;
      vColor = highlighted(vColor, vNew);
      place(grownVertex(), normal);
    }
  `,
  fragment: /* glsl */ `
    ${SUNLIT_SOLID}

    void main() {
      vec2 uv = mapUv(vWorld.xz);
      float sky = occlusionAt(uv).roofSky;
      vec3 light = illumination(vNormal, sunlitSolid(), sky * sky);
      vec3 shine = vec3(0.0);
      if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * uLamps * vDeck * 0.7;
      shine += NEW_COLOR * max(vNew, 0.0) * (0.2 + 0.7 * uLamps);
      // Courses of tiles on a slope, for as long as the pixels can show them.
      float courses = vWorld.y * 14.0;
      float relief = sin(courses) * (1.0 - smoothstep(0.8, 2.2, fwidth(courses))) * vPitched;
      vec3 color = vColor * (1.0 - 0.25 * vDeck + 0.045 * relief);
      gl_FragColor = finish(color, paintAt(uv), light, shine, vHaze);
    }
  `,
}

export const WALLS: SurfaceShader = {
  shared: /* glsl */ `
    ${SOLID}
    varying vec2 vBays;
    varying vec3 vEmitted;
    varying vec3 vLamps;
    varying float vSkyline;
    varying float vOverGround;
    varying float vFloodM;
    flat varying vec3 vBuilding; // Its number, its floors, and how bare of layers it is.
  `,
  vertex: /* glsl */ `
    ${PLACE_SOLID}
    attribute vec2 anchor;

    const float TINT = 0.82;

    void main() {
      float building = ${BUILDING}.x;
      Growth growth = growthOf(${PLACEMENT}.x);
      vec3 world = grownVertex();
      // The storeys are those of its full height, and come up out of the ground with the roof.
      float eaves = grownHeight(${BUILDING}.y, ${BUILDING}.y, growth.full, growth.built);
      float toRise = eaves - grownHeight(${BUILDING}.y, ${BUILDING}.y, growth.now, growth.built);
      vec2 onWall = vec2(uv.x, uv.y + world.y - position.y + toRise);
      float floors = floor(eaves / 3.4);
      vBays = onWall / vec2(2.6 + 1.2 * fract(building * 13.0), max(eaves, 1.0) / (floors + 0.25));
      vNew = growth.glow;
      vFloodM = floodDepthAt(position.xz + normal.xz * 4.0);

      Paint paint = paintAt(mapUv(anchor));
      vec3 finished = highlighted(plaster(building), vNew);
      vColor = finished * (1.0 - paint.cover * TINT) + (paint.lit + paint.emitted * 0.42) * TINT;
      vEmitted = paint.emitted * 0.2 + NEW_COLOR * max(vNew, 0.0) * (0.34 + 0.3 * uLamps);
      vBuilding = vec3(building, floors, 1.0 - paint.cover);
      vLamps = uLamps > 0.0 ? lampsNear(position.xz + normal.xz * 5.0) + LAMP_COLOR * uLamps * 0.12 : vec3(0.0);
      vSkyline = occlusionAt(mapUv(position.xz)).skyline;
      place(world, normal);
      vOverGround = world.y;
      #ifdef HILLS
        vOverGround -= textureLod(uRelief, landUv(world.xz), 0.0).b;
      #endif
    }
  `,
  fragment: /* glsl */ `
    ${SUNLIT_SOLID}

    // The share of a pixel that bands of this width cover, one in the middle of each whole step.
    vec2 bands(vec2 at, vec2 width, vec2 pixel) {
      vec2 from = at - pixel * 0.5 - (1.0 - width) * 0.5;
      vec2 to = from + pixel;
      vec2 covered = (floor(to) - floor(from)) * width + min(fract(to), width) - min(fract(from), width);
      return covered / pixel;
    }

    // Rooms light up in groups, which still sparkle when single windows are too small to see.
    vec3 roomLight(vec2 pixel) {
      vec2 room = floor(vBays) + floor(vBuilding.x * 911.0);
      float share = uLamps * uLamps * (0.25 + 0.4 * fract(vBuilding.x * 71.0));
      float group = hash(floor(room / vec2(3.0, 1.0)));
      float single = hash(room + 31.0);
      float on = smoothstep(0.0, 0.04, share - group);
      on *= mix(0.25 + single, 0.75, smoothstep(0.5, 1.2, pixel.x));
      on = mix(on, share * 0.6, smoothstep(0.7, 2.0, max(pixel.y, pixel.x / 3.0)));
      float office = step(12.0, vBuilding.y) * fract(vBuilding.x * 29.0);
      return mix(LAMP_COLOR, vec3(0.9, 0.9, 0.85), office * office) * on;
    }

    void main() {
      vec2 pixel = max(fwidth(vBays), 0.001);
      float tower = smoothstep(8.0, 20.0, vBuilding.y);
      vec2 size = vec2(0.45 + tower * 0.4 * fract(vBuilding.x * 53.0), 0.5);
      vec2 panes = bands(vBays, size, pixel);
      float glass = panes.x * panes.y * step(vBays.y, vBuilding.y) * step(1.0, vBuilding.y);
      #ifdef HILLS
        // On a slope, a wall goes on below the floor, and has windows where a storey clears the ground.
        glass *= max(step(0.0, vBays.y), step(fract(vBays.y) * 3.4, vOverGround));
      #endif

      float height = max(vOverGround, 0.0);
      float sky = mix(0.3, 1.0, (height + 2.0) / (height + 3.0 + vSkyline * 0.45));
      vec3 light = illumination(vNormal, sunlitSolid(), sky);
      // From near by, a window is set back under its lintel, and a cornice shades the top floor.
      float near = 1.0 - smoothstep(0.08, 0.3, pixel.y);
      float lintel = smoothstep(0.55, 0.75, fract(vBays.y)) * glass;
      float cornice = 1.0 - smoothstep(0.03, 0.1, abs(vBays.y - vBuilding.y - 0.14));
      light *= 1.0 - near * (0.35 * lintel + 0.13 * cornice * step(1.0, vBuilding.y));
      vec3 color = vColor * mix(vec3(1.0), vec3(0.56, 0.65, 0.76), glass) * light;

      if (uLamps > 0.0) {
        color += vColor * vLamps * 0.9 * exp(-height / 10.0) * (1.0 - color);
        // What stands tall without windows is a landmark, and those are floodlit.
        float flood = step(vBuilding.y, 0.5) * smoothstep(4.0, 14.0, height) * exp(-height / 70.0);
        color += vColor * LAMP_COLOR * flood * uLamps * uLamps * (0.5 + 0.2 * vNormal.z) * (1.0 - color);
        color += roomLight(pixel) * glass * (1.0 - color) * (0.6 + vBuilding.z + 0.6 * min(pixel.y, 1.0));
      }
      if (vFloodM > 0.05) {
        float under = clamp((vFloodM - vOverGround) / max(fwidth(vOverGround), 1e-3) + 0.5, 0.0, 1.0);
        color = mix(color, floodColor(vFloodM) * floodLight(light), under * 0.9);
      }
      gl_FragColor = vec4(mix(color, uHorizon, vHaze) + vEmitted * (0.5 + 0.5 * sky), 1.0);
    }
  `,
}
