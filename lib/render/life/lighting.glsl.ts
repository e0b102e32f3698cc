/** For vertex shaders. What lives in the streets is small, so it is lit at its corners. */
export const LIGHTING_GLSL = /* glsl */ `
  float sunlitSpot(vec3 world) {
    #ifdef SUN
      if (uSunLight.r > 0.0) return texture(uShadow, shadowPoint(world, UP)) * clearOfHills(hillShadeAt(world.xz), world.y);
    #endif
    return 0.0;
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

/** For the vertex shaders of people and vehicles. It follows `LIGHTING_GLSL`. */
export const FIGURE_GLSL = /* glsl */ `
  // From a model's own axes to the world's. A model looks along its z.
  mat3 headed(float heading, float grade) {
    vec3 ahead = normalize(vec3(sin(heading), grade, -cos(heading)));
    vec3 left = normalize(cross(UP, ahead));
    return mat3(left, cross(ahead, left), ahead);
  }

  vec3 unpackColor(float number) {
    int bits = int(number);
    return vec3(bits >> 16, bits >> 8 & 255, bits & 255) / 255.0;
  }

  // 0 where a flood is deeper than what can be waded through.
  float clearOfFlood(vec3 feet, float wadeM) {
    float depth = floodDepthAt(feet.xz) + groundHeight(feet.xz) - feet.y;
    return 1.0 - smoothstep(wadeM * 0.3, wadeM, depth);
  }

  vec3 streetLight(vec3 feet, vec3 facing, float sunlit) {
    // The ground and the walls give some light back.
    vec3 light = illumination(facing, sunlit, 0.95) + uAmbient * 0.25;
    vec3 lamps = lampsNear(feet.xz);
    return light + (mix(lamps, lamps.ggg, 0.35) * 0.95 + LAMP_COLOR * uLamps * 0.1) * (0.8 + 0.25 * facing.y);
  }

  // A layer tints what stands on it, but must not hide it.
  Paint tintAt(vec3 feet) {
    Paint paint = paintAt(mapUv(feet.xz));
    return Paint(paint.lit * 0.5, paint.emitted * 0.4, paint.cover * 0.5);
  }
`

/** For fragment shaders. Blending would show a model's inside, and would need its faces in order. */
export const DISSOLVE_GLSL = /* glsl */ `
  void dissolve(float presence) {
    if (fract(dot(floor(gl_FragCoord.xy), vec2(0.7548777, 0.5698403))) >= presence) discard;
  }
`
