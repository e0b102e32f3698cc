/** For vertex shaders. What lives in the streets is small, so it is lit at its corners. */
export const LIGHTING_GLSL = /* glsl */ `
  float sunlitSpot(vec3 world) {
    if (uSunLight.r <= 0.0) return 0.0;
    return textureLod(uShadow, shadowPoint(world, UP), 0.0) * clearOfHills(hillShadeAt(world.xz), world.y);
  }

  vec3 lamplightAt(vec2 eastSouth) {
    return uLamps > 0.0 ? lampsNear(eastSouth) : vec3(0.0);
  }
`

/** The axes of a card that faces the eye: right, up and towards it. */
export const FACING_GLSL = /* glsl */ `
  mat3 facingEye(vec3 world) {
    vec3 eye = towardsEye(world);
    vec3 right = normalize(vec3(eye.z + 1e-4, 0.0, -eye.x));
    return mat3(right, cross(eye, right), eye);
  }
`
