/** For what paints on the compositor's two textures. */
export const PAINTER_GLSL = /* glsl */ `
  layout(location = 0) out vec4 lit;
  layout(location = 1) out vec4 emitted;

  // Shares a premultiplied colour between the light that it takes and the light that it gives.
  void paint(vec4 color, float emission, vec3 halo) {
    float own = min(emission, 1.0);
    float glow = 1.0 - 1.0 / max(emission, 1.0);
    float whiteHeat = dot(color.rgb, vec3(0.1)) * glow;
    lit = vec4(color.rgb * (1.0 - own), color.a);
    emitted = vec4(color.rgb * own + (halo * 0.9 + whiteHeat) * glow, color.a);
  }
`

/** For what shows the painted map. */
export const PAINT_GLSL = /* glsl */ `
  uniform sampler2D uLit;
  uniform sampler2D uEmitted;
  uniform sampler2D uOldLit;
  uniform sampler2D uOldEmitted;
  uniform float uFade;
  uniform bool uPainted;

  // The whole stack at one spot. Both colours are premultiplied.
  struct Paint {
    vec3 lit;
    vec3 emitted;
    float cover;
  };

  Paint paintAt(vec2 uv) {
    vec4 lit = vec4(0.0);
    vec3 emitted = vec3(0.0);
    if (uPainted) {
      lit = texture(uLit, uv);
      emitted = texture(uEmitted, uv).rgb;
    }
    if (uFade < 1.0) {
      lit = mix(texture(uOldLit, uv), lit, uFade);
      emitted = mix(texture(uOldEmitted, uv).rgb, emitted, uFade);
    }
    return Paint(lit.rgb, emitted, lit.a);
  }
`
