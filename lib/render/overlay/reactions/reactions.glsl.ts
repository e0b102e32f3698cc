export const VERTEX = /* glsl */ `
  uniform bool uRound;
  uniform float uAspect;
  uniform float uKinds;
  attribute vec3 floater; // Its kind, its lane, and its age from 0 to 1.
  varying vec2 vUv;
  varying float vOpacity;

  void main() {
    float lane = floater.y;
    float age = clamp(floater.z, 0.0, 1.0);
    float luck = fract(lane * 37.0);
    float rise = (1.0 - pow(1.0 - age, 1.5)) * mix(0.7, 1.0, luck);
    float sway = sin(age * 7.0 + luck * 6.283);
    vec2 corner = position.xy * mix(0.8, 1.15, fract(lane * 91.0)) * smoothstep(0.0, 0.06, age);

    vec2 point;
    if (uRound) {
      // They rise on both sides of the text, with their heads towards the zenith.
      float side = lane * 2.0 - 1.0;
      float azimuth = sign(side) * mix(0.7, 2.0, abs(side)) + sway * 0.035;
      vec2 up = vec2(-sin(azimuth), cos(azimuth));
      float radius = mix(0.93, 0.12, rise);
      // A fisheye stretches whatever is near its rim sideways.
      float stretch = radius * 1.5708 / sin(radius * 1.5708);
      point = up * (corner.y * 0.042 - radius) + vec2(up.y, -up.x) * corner.x * 0.042 * stretch;
    } else {
      vec2 centre = vec2(mix(-0.92, 0.92, lane) + sway * 0.03 / uAspect, mix(-1.0, 0.7, rise));
      point = centre + corner * 0.075 * vec2(1.0 / uAspect, 1.0);
    }

    vUv = vec2((floater.x + uv.x) / uKinds, uv.y);
    vOpacity = 1.0 - smoothstep(0.65, 1.0, age);
    gl_Position = vec4(point, 0.0, 1.0);
  }
`

export const FRAGMENT = /* glsl */ `
  uniform sampler2D uAtlas;
  varying vec2 vUv;
  varying float vOpacity;
  void main() {
    gl_FragColor = texture(uAtlas, vUv) * vOpacity;
  }
`
