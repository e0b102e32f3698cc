/** How a pixel of the picture becomes a vector, for a layer's matrix to turn. */
export const LENSES = { straight: 0, fisheye: 1, wall: 2 } as const
/** How that vector becomes a point in the file. A `disc` is a master whose vector is that point. */
export const SURFACES = { plane: 0, disc: 1, master: 2, sphere: 3 } as const

/** Two layers are added, not laid over each other, so that the city never shows in a cross-fade. */
export const MEDIA_FRAGMENT = /* glsl */ `
  #define PI 3.14159265359

  struct Layer {
    int lens;
    /** A fisheye's half angle in x, or a wall's foot and top. */
    vec2 lensShape;
    mat3 toFile;
    int surface;
    /** A master's half angle. */
    float halfFov;
    /** Black fills what is outside a master's circle. */
    bool isOpaque;
    float weight;
  };

  uniform Layer uLayers[2];
  uniform sampler2D uFirst;
  uniform sampler2D uSecond;
  varying vec2 vUv;

  vec3 through(Layer layer, vec2 screen) {
    if (layer.lens == ${LENSES.straight}) return vec3(screen, -1.0);
    if (layer.lens == ${LENSES.wall}) {
      float height = mix(layer.lensShape.x, layer.lensShape.y, screen.y * 0.5 + 0.5);
      return vec3(sin(screen.x * PI), height, -cos(screen.x * PI));
    }
    float radius = max(length(screen), 1e-6);
    float fromPole = radius * layer.lensShape.x;
    vec2 aside = screen / radius * sin(fromPole);
    return vec3(aside.x, cos(fromPole), aside.y);
  }

  // The texture repeats, so its filter must stay a pixel from the edges.
  vec4 within(sampler2D file, vec2 uv) {
    vec2 margin = min(max(0.5 / vec2(textureSize(file, 0)), 0.5 * fwidth(uv)), 0.5);
    return textureGrad(file, clamp(uv, margin, 1.0 - margin), dFdx(uv), dFdy(uv));
  }

  vec4 onPlane(sampler2D file, vec3 seen) {
    vec2 at = seen.xy / max(-seen.z, 1e-3);
    vec2 inside = clamp((1.0 - abs(at)) / max(fwidth(at), 1e-6) + 0.5, 0.0, 1.0);
    // Far outside, the derivatives are so large that they would smear the edge.
    float isNear = step(max(abs(at.x), abs(at.y)), 1.5) * step(1e-3, -seen.z);
    return within(file, vec2(0.5, -0.5) * at + 0.5) * inside.x * inside.y * isNear;
  }

  // A master that is not square has its circle in the middle.
  vec4 onDisc(sampler2D file, vec2 at, bool isOpaque) {
    vec2 size = vec2(textureSize(file, 0));
    float radius = length(at);
    float inside = clamp((1.0 - radius) / max(fwidth(radius), 1e-6) + 1.0, 0.0, 1.0);
    vec4 color = within(file, vec2(0.5, -0.5) * at * min(size.x, size.y) / size + 0.5) * inside;
    return isOpaque ? vec4(color.rgb, 1.0) : color;
  }

  vec4 onSphere(sampler2D file, vec3 seen) {
    vec3 ray = normalize(seen);
    float level = length(ray.xz);
    vec2 uv = vec2(atan(ray.x, -ray.z) / (2.0 * PI) + 0.5, atan(level, ray.y) / PI);
    // The filter's size comes from the angle between pixels. The change in longitude would blur
    // a line at the seam, where it jumps, and a spot at each pole, where it has no bound.
    vec3 east = vec3(-ray.z, 0.0, ray.x) / max(level, 1e-6);
    vec3 south = cross(east, -ray);
    mat3x2 toUv = transpose(mat2x3(east / (2.0 * PI), south / PI));
    vec2 across = toUv * dFdx(ray);
    vec2 up = toUv * dFdy(ray);
    vec4 color = textureGrad(file, uv, across, up);
    // Past the outermost row lies the same row, half a turn away.
    float pastRow = 0.5 - min(uv.y, 1.0 - uv.y) * float(textureSize(file, 0).y);
    if (pastRow <= 0.0) return color;
    return mix(color, textureGrad(file, uv + vec2(0.5, 0.0), across, up), pastRow);
  }

  vec4 colorOf(Layer layer, sampler2D file) {
    if (layer.weight == 0.0) return vec4(0.0);
    vec3 seen = layer.toFile * through(layer, vUv * 2.0 - 1.0);
    if (layer.surface == ${SURFACES.plane}) return layer.weight * onPlane(file, seen);
    if (layer.surface == ${SURFACES.sphere}) return layer.weight * onSphere(file, seen);
    vec2 at = seen.xy;
    if (layer.surface == ${SURFACES.master}) {
      float level = max(length(seen.xz), 1e-6);
      at = seen.xz / level * atan(level, seen.y) / layer.halfFov;
    }
    return layer.weight * onDisc(file, at, layer.isOpaque);
  }

  void main() {
    gl_FragColor = colorOf(uLayers[0], uFirst) + colorOf(uLayers[1], uSecond);
  }
`
