// The shaders of the ground's mesh, from the map to the horizon.
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { FAR_WATER_GLSL } from '@/lib/render/city/water'
import { LAND_REACH } from './chunk-tree'
import { GROUND_NEEDS, MAP_EDGE_GLSL } from './ground-survey'
import { CROP_PAINT_GLSL, LAND_SURFACE_GLSL } from './land-surface.glsl'
import { LIGHT_RANGE, LIT_SHEETS, MAP_SHEET_GLSL } from './lit-ground'

/** The air between the eye and the land. `vDimmed` rises with the distance from the map. */
const DISTANCE = {
  shared: /* glsl */ `
    ${MAP_EDGE_GLSL}
    varying vec3 vWorld;
    varying float vHaze;
    varying float vDimmed;
    varying vec4 vHorizon; // The sky behind it, and how far it has faded into that.
  `,
  vertex: /* glsl */ `
    void placeLand() {
      vWorld = position;
      vHaze = hazeAt(position);
      #ifdef BEYOND
        vec2 outwards = position.xz - cameraPosition.xz;
        float widths = max(offMap(position.xz), 0.0);
        float faded = min(widths / (widths + 3.5) * ${1 + 4 / LAND_REACH}, 1.0);
        vec3 sky = skyColor(normalize(vec3(outwards.x, 1e-3, outwards.y)));
        // Nearer ridges turn blue, and only the farthest take the sunset's colour.
        vHorizon = vec4(mix(uHorizon, sky, faded), faded);
        vDimmed = smoothstep(0.0, 0.25, widths);
      #endif
      gl_Position = project(position);
      // Seen straight from above, it hides nothing.
      if (isOrthographic) gl_Position.z = 0.99;
    }
  `,
  fragment: /* glsl */ `
    vec4 afar(vec3 color, float water) {
      #ifdef BEYOND
        color *= 1.0 - 0.2 * vDimmed * (1.0 - water);
        color = mix(color, vHorizon.rgb, vHorizon.a) + dither(gl_FragCoord.xy) * vDimmed;
      #endif
      return vec4(color, 1.0);
    }
  `,
}

const LIVE = {
  shared: /* glsl */ `
    ${DISTANCE.shared}
    varying vec3 vShadow;
    varying vec2 vLandUv;
    varying float vOpenness;
    flat varying vec3 vSun;
    flat varying vec3 vSky;
  `,
  vertex: /* glsl */ `
    ${DISTANCE.vertex}

    void main() {
      vLandUv = landUv(position.xz);
      #ifndef OFF_MAP
        vShadow = shadowPoint(position, UP);
      #endif
      #ifdef HILLS
        vOpenness = textureLod(uHillShadows, vLandUv, 0.0).b;
      #else
        vSun = sunOn(UP);
        vSky = skyOn(UP);
      #endif
      placeLand();
    }
  `,
  fragment: /* glsl */ `
    ${LAND_SURFACE_GLSL}
    ${DISTANCE.fragment}

    void main() {
      Ground ground = landAt(vWorld, vShadow, vLandUv, vOpenness);
      float skylit = ground.skylit * ground.skylit;
      #if defined(HILLS) || defined(STREETS)
        vec3 light = illumination(normalize(ground.normal), ground.sunlit, skylit);
      #else
        vec3 light = exposure(vSun, vSky, ground.sunlit, skylit);
      #endif
      gl_FragColor = afar(shadeGround(ground, vWorld, light, vHaze), ground.water);
    }
  `,
}

/** Reads a `LitGround`, and adds only what depends on the eye or can move: water and layers. */
const BAKED = {
  shared: /* glsl */ `
    ${DISTANCE.shared}
    ${FAR_WATER_GLSL.shared}
    uniform sampler2D SHEET_LIGHT;
    varying vec2 vSheetUv;

    #if defined(WATER) || (defined(FLOOD) || defined(PLAN)) && !defined(OFF_MAP)
      #define MIRRORS
    #endif
  `,
  vertex: /* glsl */ `
    ${DISTANCE.vertex}
    ${FAR_WATER_GLSL.vertex}
    ${MAP_SHEET_GLSL}

    void main() {
      vSheetUv = SHEET_UV(position.xz);
      #ifdef MIRRORS
        placeWater(position, textureLod(SHEET_LIGHT, vSheetUv, 3.0).a);
      #endif
      placeLand();
    }
  `,
  fragment: /* glsl */ `
    uniform sampler2D SHEET_COLOR;
    ${FAR_WATER_GLSL.fragment}
    ${CROP_PAINT_GLSL}
    ${DISTANCE.fragment}

    void main() {
      // Sharper than usual, which does for the slant at which distant ground is seen.
      vec4 lit = texture(SHEET_COLOR, vSheetUv, -0.8);
      vec4 light = vec4(0.0);
      Paint paint = Paint(vec3(0.0), vec3(0.0), 0.0);
      #if (defined(PAINTED) || defined(FADING)) && !defined(OFF_MAP)
        light = texture(SHEET_LIGHT, vSheetUv);
      #endif
      #ifdef MIRRORS
        if (lit.a > 0.0) lit.rgb += (farReflection(vWorld.xz) - lit.rgb * (1.0 - vWater.z)) * lit.a;
      #endif
      #ifndef OFF_MAP
        paint = paintAt(mapUv(vWorld.xz));
        #ifdef BEYOND
          paint = croppedToMap(paint, offMap(vWorld.xz));
        #endif
      #endif
      vec3 color = finish(vec3(0.0), paint, light.rgb * ${LIGHT_RANGE}, lit.rgb, vHaze).rgb;
      gl_FragColor = afar(color, lit.a);
    }
  `,
}

/** For the cells of a `GroundMesh` of one kind: their `GROUND_NEEDS`, and the bit of a lit sheet. */
export function groundShader(kind: number): SurfaceShader {
  const needs = Object.entries(GROUND_NEEDS).map(
    ([name, bit]) => [name, Boolean(kind & bit)] as const,
  )
  const sheet = LIT_SHEETS.find(({ bit }) => kind & bit)
  const { shared, vertex, fragment } = sheet ? BAKED : LIVE
  const macros = [
    ...(kind & GROUND_NEEDS.ON_MAP ? [] : ['OFF_MAP']),
    ...(sheet
      ? [`SHEET_UV ${sheet.toUv}`, `SHEET_COLOR ${sheet.color}`, `SHEET_LIGHT ${sheet.light}`]
      : []),
  ]
  return {
    // What lies on the ground must show, although the mesh may stray by a part of a pixel.
    settings: { polygonOffset: true, polygonOffsetFactor: 1 },
    needs: Object.fromEntries(needs),
    shared: [...macros.map((macro) => `#define ${macro}`), shared].join('\n'),
    vertex,
    fragment,
  }
}
