/** Needs the uniform `uMapSize`, in metres. */
export const MAP_GLSL = /* glsl */ `
  uniform vec2 uMapSize;

  vec2 mapUv(vec2 eastSouth) {
    return eastSouth / uMapSize + 0.5;
  }

  // From 0 to 1. It has no sine in it, because GPUs disagree about those.
  float hash(vec2 point) {
    vec3 bits = fract(point.xyx * vec3(0.1379, 0.1733, 0.1117));
    bits += dot(bits, bits.yzx + 27.17);
    return fract((bits.x + bits.y) * bits.z);
  }
`
