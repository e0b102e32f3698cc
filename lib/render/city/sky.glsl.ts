import type { SurfaceShader } from './surface.glsl'

/** Defines `skyAlong`, for fragment shaders. */
export const SKY_GLSL = /* glsl */ `
  float stars(vec3 direction) {
    vec2 chart = direction.xz / (1.0 + abs(direction.y)) * 42.0;
    vec2 cell = floor(chart);
    vec2 star = cell + 0.2 + 0.6 * vec2(hash(cell), hash(cell + 71.0));
    float radius = max(length(fwidth(chart)) * 0.7, 0.035);
    float brightness = pow(hash(cell + 19.0), 9.0);
    return brightness * (1.0 - smoothstep(0.0, radius, distance(chart, star)));
  }

  vec3 sunDisc(vec3 direction) {
    float angle = distance(direction, uSunDirection);
    float glare = 1.0 - smoothstep(0.009, 0.014, angle) + 0.35 * exp(-angle * 18.0);
    return min(uSunLight, 1.0) * glare * smoothstep(0.0, 0.004, direction.y);
  }

  // Thin high cloud, which catches the sun long after the streets have lost it.
  vec3 clouded(vec3 sky, vec3 direction) {
    vec2 overhead = direction.xz / (abs(direction.y) + 0.22);
    vec4 banks = noise(overhead * 0.045 + 0.3);
    float wisps = noise(overhead * vec2(0.12, 0.3) + banks.yz * 0.1).w;
    float cloud = smoothstep(0.0, 0.85, banks.x * 0.8 + wisps * 0.7) * smoothstep(0.02, 0.2, direction.y);
    float sunward = dot(direction, uSunDirection) * 0.5 + 0.5;
    vec3 blush = vec3(uGlow.r, uGlow.g * 0.8, uGlow.b + uGlow.r * 0.08);
    vec3 lit = uHorizon * 1.1 + blush * (0.15 + 0.85 * sunward * sunward * sunward);
    return mix(sky, lit, cloud * (0.75 - 0.4 * direction.y));
  }

  vec3 skyAlong(vec3 direction) {
    vec3 color = skyColor(direction);
    if (direction.y > 0.0) color = clouded(color, direction);
    color += sunDisc(direction);
    float darkness = 1.0 - smoothstep(-0.2, -0.02, uSunDirection.y);
    if (darkness > 0.0) color += stars(direction) * darkness * smoothstep(0.03, 0.3, direction.y);
    return color + dither(gl_FragCoord.xy);
  }
`

/** Covers the picture at the far depth. */
export const BEHIND_ALL = {
  shared: 'varying vec2 vScreen;',
  vertex: /* glsl */ `
    void main() {
      vScreen = position.xy;
      gl_Position = vec4(position.xy, 1.0, 1.0);
    }
  `,
}

/** The sky over land. The land fades into the horizon's colour, which goes on below it. */
export const SKY: SurfaceShader = {
  ...BEHIND_ALL,
  fragment: /* glsl */ `
    ${SKY_GLSL}

    void main() {
      vec3 origin;
      vec3 ray = rayThrough(vScreen, origin);
      ray.y = max(ray.y, 1e-5);
      gl_FragColor = vec4(skyAlong(normalize(ray)), 1.0);
    }
  `,
}
