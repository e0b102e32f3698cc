import { BUILDING_ATTRIBUTE } from '@/lib/protocol/city'
import type { SurfaceShader } from './surface.glsl'

// three.js lowers the case of a glTF file's own attributes.
const BUILDING = BUILDING_ATTRIBUTE.toLowerCase()

const SOLID = /* glsl */ `
  varying vec3 vWorld;
  varying vec3 vNormal;
  varying vec3 vShadow;
  varying vec3 vColor;
  varying float vHaze;
`

const PLACE_SOLID = /* glsl */ `
  void place(vec3 world, vec3 facing) {
    vWorld = world;
    vNormal = facing;
    vShadow = shadowPoint(world, facing);
    vHaze = hazeAt(world);
    gl_Position = project(world);
  }
`

export const ROOFS: SurfaceShader = {
  shared: `${SOLID} varying float vDeck;`,
  vertex: /* glsl */ `
    ${PLACE_SOLID}
    attribute vec2 ${BUILDING};
    void main() {
      vColor = plaster(${BUILDING}.x) * 0.92;
      vDeck = ${BUILDING}.y > 0.0 ? 0.0 : 1.0;
      place(position, normal);
    }
  `,
  fragment: /* glsl */ `
    uniform sampler2D uLights;
    void main() {
      vec2 uv = mapUv(vWorld.xz);
      float sky = siteAt(uv).roofSky;
      vec3 light = illumination(vNormal, sunlight(vShadow), sky * sky);
      vec3 shine = vec3(0.0);
      if (uLamps > 0.0) shine = texture(uLights, uv).rgb * uLamps * uLamps * vDeck * 0.6;
      gl_FragColor = finish(vColor * (1.0 - 0.25 * vDeck), paintAt(uv), light, shine, vHaze);
    }
  `,
}

export const WALLS: SurfaceShader = {
  shared: /* glsl */ `
    ${SOLID}
    varying vec2 vBays;
    varying vec3 vEmitted;
    varying float vSkyline;
    flat varying vec3 vBuilding; // Its number, its floors, and how bare of layers it is.
  `,
  vertex: /* glsl */ `
    ${PLACE_SOLID}
    attribute vec2 ${BUILDING};
    attribute vec2 anchor;

    const float TINT = 0.8;

    void main() {
      float building = ${BUILDING}.x;
      float eaves = ${BUILDING}.y;
      float floors = floor(eaves / 3.4);
      vBays = uv / vec2(2.6 + 1.2 * fract(building * 13.0), max(eaves, 1.0) / (floors + 0.25));

      Paint paint = paintAt(mapUv(anchor));
      vColor = plaster(building) * (1.0 - paint.cover * TINT) + (paint.lit + paint.emitted * 0.5) * TINT;
      vEmitted = paint.emitted * 0.3;
      vBuilding = vec3(building, floors, 1.0 - paint.cover);
      vSkyline = siteAt(mapUv(position.xz)).skyline;
      place(position, normal);
    }
  `,
  fragment: /* glsl */ `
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
      float share = uLamps * (0.16 + 0.36 * fract(vBuilding.x * 71.0));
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

      float height = max(vWorld.y, 0.0);
      float sky = mix(0.3, 1.0, (height + 2.0) / (height + 3.0 + vSkyline * 0.45));
      vec3 light = illumination(vNormal, sunlight(vShadow), sky);
      vec3 color = vColor * mix(vec3(1.0), vec3(0.6, 0.66, 0.74), glass) * light;

      if (uLamps > 0.0) {
        float streetGlow = uLamps * uLamps * 0.2 * exp(-height / 9.0);
        color += vColor * LAMP_COLOR * streetGlow;
        color += roomLight(pixel) * glass * (1.0 - color) * (0.5 + vBuilding.z);
      }
      gl_FragColor = vec4(mix(color, uHorizon, vHaze) + vEmitted * (0.5 + 0.5 * sky), 1.0);
    }
  `,
}

// A tree is a few pixels wide, so it is lit at its corners only.
export const TREES: SurfaceShader = {
  shared: /* glsl */ `
    varying vec2 vUv;
    varying vec3 vColor;
    varying vec3 vLight;
    varying float vRelief;
    varying float vHaze;
  `,
  vertex: /* glsl */ `
    void main() {
      vec3 world = (instanceMatrix * vec4(position, 1.0)).xyz;
      vec3 facing = normalize(mat3(instanceMatrix) * position);
      float kind = hash(instanceMatrix[3].xz);
      float top = position.y * 0.5 + 0.5;

      vUv = mapUv(world.xz);
      vColor = mix(vec3(0.27, 0.42, 0.3), vec3(0.45, 0.55, 0.31), kind);
      float sunlit = textureLod(uShadow, shadowPoint(world + facing, facing), 0.0);
      vLight = illumination(normalize(facing + UP * 0.4), sunlit, 0.35 + 0.65 * top);
      vRelief = isOrthographic ? 1.0 : 0.55 + 0.45 * top;
      vHaze = hazeAt(world);
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    void main() {
      Paint paint = paintAt(vUv);
      paint.emitted *= vRelief;
      gl_FragColor = finish(vColor, paint, vLight, vec3(0.0), vHaze);
    }
  `,
}
