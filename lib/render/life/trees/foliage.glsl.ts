// What the three ways to draw a tree share, so that one turns into the next unseen.
import { FACING_GLSL, LIGHTING_GLSL } from '@/lib/render/life/lighting.glsl'

/** The share of a tree's height that its crown takes up. */
export const CROWN_DEPTH = 0.7

/** A crown narrows upwards by its `taper`. Its green lies between `dark` and `light`. */
export const SPECIES = [
  { name: 'lime', share: 0.4, taper: 0.16, dark: [0.29, 0.45, 0.3], light: [0.45, 0.56, 0.31] },
  { name: 'plane', share: 0.33, taper: -0.14, dark: [0.27, 0.43, 0.33], light: [0.4, 0.52, 0.33] },
  { name: 'birch', share: 0.17, taper: 0.3, dark: [0.41, 0.54, 0.32], light: [0.55, 0.6, 0.33] },
  { name: 'fir', share: 0.1, taper: 0.72, dark: [0.2, 0.35, 0.3], light: [0.26, 0.41, 0.32] },
] as const

/** A value of the species whose index is `kind`. Some drivers are slow with arrays of constants. */
function bySpecies(valueOf: (species: (typeof SPECIES)[number]) => string): string {
  return SPECIES.map(valueOf).reduceRight((rest, own, at) => `kind < ${at}.5 ? ${own} : ${rest}`)
}

export const FOLIAGE_SHARED = /* glsl */ `
  // The finished colours of a crown.
  flat varying vec3 vUnderside;
  flat varying vec3 vShadySide;
  flat varying vec3 vSunnySide;
`

export const FOLIAGE_VERTEX = /* glsl */ `
  ${LIGHTING_GLSL}
  ${FACING_GLSL}

  struct Crown {
    vec3 foot;
    vec3 middle;
    float wide; // Its radius.
    float tall; // Half its height.
    float taper;
    float kind;
    float own; // From 0 to 1.
    float young; // It is part of the plan.
  };

  // \`planted\` is a tree's height, radius, look and slot.
  Crown crownOf(vec3 foot, vec4 planted) {
    float kind = floor(planted.z);
    float own = planted.z - kind;
    // The trees of a park spring up one after another.
    vec2 size = planted.xy * max(smoothstep(0.0, 0.5, growthOf(planted.w).now - own * 0.5), 1e-3);
    float tall = size.x * ${CROWN_DEPTH / 2};
    float taper = ${bySpecies(({ taper }) => taper.toFixed(2))};
    return Crown(foot, foot + UP * (size.x - tall), size.y, tall, taper, kind, own, step(0.0, planted.w));
  }

  struct Bark {
    vec3 shady;
    vec3 sunny;
  };

  Bark colorCrown(Crown crown) {
    float kind = crown.kind;
    vec3 green = ${bySpecies(({ dark, light }) => `mix(vec3(${dark.join()}), vec3(${light.join()}), crown.own)`)};
    green = mix(green, vec3(0.44, 0.64, 0.35), crown.young * 0.55);

    // Its shadow is read on its sunny side, clear of its own crown.
    float sunlit = sunlitSpot(crown.middle + uSunDirection * max(crown.wide, crown.tall) * 1.2);
    // Leaves would turn brown in the lamps' own colour.
    vec3 lamps = lampsNear(crown.middle.xz);
    lamps = mix(lamps, lamps.rrr, 0.4) * 1.15;
    float glow = crown.young * uLamps * 0.22;
    vec3 below = illumination(vec3(0.0, -0.2, 0.0), 0.0, 0.62) + uSunLight * sunlit * vec3(0.07, 0.1, 0.03) + lamps * 1.25 + glow;
    vec3 shady = illumination(UP * 0.8, 0.0, 1.0) + lamps * 0.25 + glow;
    vec3 sunny = illumination(normalize(uSunDirection + UP * 0.4), sunlit, 1.0) + lamps * 0.3 + glow;

    float haze = hazeAt(crown.middle);
    Paint paint = paintAt(mapUv(crown.middle.xz));
    vShadySide = finish(green, paint, shady, vec3(0.0), haze).rgb;
    vSunnySide = finish(green, paint, sunny, vec3(0.0), haze).rgb;
    paint.emitted *= isOrthographic ? 1.0 : 0.55;
    vUnderside = finish(green, paint, below, vec3(0.0), haze).rgb;

    vec3 bark = kind == 2.0 ? vec3(0.72, 0.7, 0.64) : vec3(0.38, 0.34, 0.3);
    return Bark(finish(bark, paint, below, vec3(0.0), haze).rgb, finish(bark, paint, sunny + lamps * 0.8, vec3(0.0), haze).rgb);
  }
`

export const FOLIAGE_FRAGMENT = /* glsl */ `
  // Each is from -1 to 1: how far a leaf faces that way.
  vec3 leafColor(float upward, float sunward) {
    vec3 shade = mix(vUnderside, vShadySide, clamp(upward * 0.55 + 0.5, 0.0, 1.0));
    return mix(shade, vSunnySide, smoothstep(-0.15, 0.85, sunward));
  }
`
