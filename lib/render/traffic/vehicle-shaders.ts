import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { COPY_GLSL } from '@/lib/render/life/copies'
import { DISSOLVE_GLSL, FIGURE_GLSL, LIGHTING_GLSL } from '@/lib/render/life/lighting.glsl'
import { CAR, COACH } from './vehicle-shapes'

/** Water any deeper stops the cars that are made up. */
export const CAR_WADE_M = 0.2
/** Any longer, and it runs on rails. */
const LONGEST_BUS_M = 19

/** What tells one kind of vehicle from another. */
interface BodyGlsl {
  size: typeof CAR
  /** Statements that may change `point`, given the vehicle's `look` and `lengthM`. */
  reshape: string
  /** Statements that set `glass`, `trim`, `head`, `tail` and `cabin`, and may change `color`. */
  paint: string
}

function vehicleShader({ size, reshape, paint }: BodyGlsl): SurfaceShader {
  return {
    shared: /* glsl */ `
      varying vec4 vAt; // On the model, and on a wheel 1 more than how far out from its hub.
      varying vec3 vLight;
      varying vec4 vMirror; // The sky in it, and how much of that it shows.
      flat varying vec4 vBody; // Its colour, and its presence.
      flat varying vec3 vState; // How bright its lamps are, how far it glows as a mark, and its length.
    `,
    vertex: /* glsl */ `
      ${COPY_GLSL}
      ${LIGHTING_GLSL}
      ${FIGURE_GLSL}
      attribute vec4 part;

      void main() {
        vec4 place = copyField(0); // Its foot, and its heading.
        vec4 body = copyField(1); // Its length, colour, presence and grade.
        vec4 state = copyField(2); // Its size, its glow, its look, and its role: parked, made up or traffic.
        float look = state.z;
        float lengthM = body.x;
        vec3 point = position;
        ${reshape}
        point.z *= lengthM / ${size.lengthM.toFixed(1)};

        mat3 axes = headed(place.w, body.w);
        vec3 world = place.xyz + axes * point * state.x;
        // A flood is drawn on the ground, so a parked car sinks by its depth.
        if (state.w == 0.0) world.y -= floodDepthAt(place.xz);
        vec3 facing = axes * normal;
        vec3 eye = towardsEye(world);
        float sunlit = sunlitSpot(place.xyz + UP * 1.2);
        vec3 mirrored = reflect(-eye, facing);
        vLight = streetLight(place.xyz, facing, sunlit) * (0.7 + 0.3 * min(position.y * 1.3, 1.0));
        vLight *= 1.0 - tintAt(place.xyz).cover * step(state.w, 1.5);
        vMirror.rgb = mix(uHorizon * 0.4, uHorizon * 1.3 + uAmbient * 0.7, smoothstep(-0.2, 0.35, mirrored.y));
        vMirror.rgb += uSunLight * sunlit * 0.22 * pow(max(dot(mirrored, uSunDirection), 0.0), 8.0) + lampsNear(place.xz) * 0.4 * max(mirrored.y, 0.0);
        vMirror.a = 0.3 + 0.7 * pow(1.0 - min(abs(dot(eye, facing)), 1.0), 2.0);

        vAt = vec4(position, part.x + part.y);
        vBody = vec4(unpackColor(body.y), body.z * (state.w == 1.0 ? clearOfFlood(place.xyz, ${CAR_WADE_M}) : 1.0));
        vState = vec3(min(state.w, 1.0) * (0.4 + 0.9 * uLamps), state.y, lengthM);
        gl_Position = project(world);
      }
    `,
    fragment: /* glsl */ `
      ${DISSOLVE_GLSL}
      float blur;

      // 1 within \`reach\` of \`middle\`, with an edge as soft as a pixel.
      float band(float value, float middle, float reach) {
        return clamp((reach - abs(value - middle)) / blur + 0.5, 0.0, min(2.0 * reach / blur, 1.0));
      }

      void main() {
        vec3 at = vec3(abs(vAt.x), vAt.yz);
        blur = max(min(length(dFdx(at)), length(dFdy(at))) * 1.2, 0.004);
        dissolve(vBody.a);
        vec3 color = vBody.rgb;
        float glass, trim, head, tail, cabin;
        float arch = band(length(vec2(abs(at.z) - ${size.axleM}, at.y - ${size.wheelM})), 0.0, ${size.wheelM + 0.06});
        ${paint}

        color = mix(color, vec3(0.09, 0.1, 0.11), max(max(trim, arch), glass));
        color = mix(mix(color, vec3(0.85), head), vec3(0.55, 0.06, 0.05), tail);
        vec3 shown = color * vLight + vMirror.rgb * vMirror.a * mix(0.28 * (1.0 - max(trim, arch)), 0.8, glass);
        shown += vState.x * (head * vec3(1.0, 0.95, 0.8) + tail * vec3(0.9, 0.1, 0.05)) + glass * cabin * uLamps * vec3(0.5, 0.52, 0.46);
        if (vAt.w > 0.5) shown = vLight * mix(0.1, 0.62, band(vAt.w, 1.36, 0.25));
        gl_FragColor = vec4(mix(shown, vBody.rgb * (0.6 + 0.4 * min(at.y / ${size.heightM}, 1.0)), vState.y), 1.0);
      }
    `,
  }
}

export const CAR_SHADER = vehicleShader({
  size: CAR,
  reshape: /* glsl */ `
    // Some are estates, with the roof drawn out to the tail, and some of those stand tall.
    if (look > 0.4 && part.x == 0.0) point.z -= 0.72 * smoothstep(0.4, 1.08, -point.z) * smoothstep(-2.2, -1.3, point.z) + 0.08 * step(abs(point.z + 1.72), 0.01);
    if (look > 0.72) point.y += 0.2 * smoothstep(0.6, 1.4, point.y);
  `,
  paint: /* glsl */ `
    // The cabin narrows upwards, and its pillars run along its corners.
    float up = (at.y - 0.96) / 0.46;
    float side = band(at.z, -0.36, 1.24 - 0.62 * up) * (1.0 - band(at.z, -0.36, 0.04)) * step(0.62, at.x);
    float screen = band(at.x, 0.0, 0.72 - 0.13 * up) * band(at.z, -0.35, 1.33) * (1.0 - band(at.z, -0.4, 0.76));
    glass = max(side * band(at.y, 1.16, 0.19), screen * step(0.95, at.y));
    trim = max(band(at.y, 0.0, 0.29), band(at.z, 2.2, 0.1) * band(at.x, 0.0, 0.4) * band(at.y, 0.48, 0.09));
    trim = max(trim, 0.5 * step(0.8, at.x) * step(at.y, 0.95) * band(abs(at.z + 0.36), 0.0, 0.008));
    head = band(at.z, 2.2, 0.26) * band(at.x, 0.62, 0.17) * band(at.y, 0.64, 0.055);
    tail = band(at.z, -2.2, 0.2) * band(at.x, 0.64, 0.22) * band(at.y, 0.78, 0.055);
    color = mix(color, vec3(0.85), band(at.z, -2.2, 0.05) * band(at.x, 0.0, 0.25) * band(at.y, 0.58, 0.055));
    cabin = 0.0;
  `,
})

export const COACH_SHADER = vehicleShader({
  size: COACH,
  reshape: /* glsl */ `
    // A tram hides its wheels, and its ends stay short however long it is.
    if (lengthM > ${LONGEST_BUS_M}.0 && part.x > 0.0) point *= vec3(0.62, 0.5, 1.0);
    if (abs(point.z) > 5.7) point.z = sign(point.z) * (6.0 - (6.0 - abs(point.z)) * 12.0 / lengthM);
  `,
  paint: /* glsl */ `
    float isTram = step(${LONGEST_BUS_M}.0, vState.z);
    float alongM = at.z * vState.z / 12.0;
    float end = band(abs(at.z), 6.0, 0.14);
    // Doors are on the right, and on both sides of a tram.
    float door = band(mod(alongM + 1.5, 5.2), 1.0, 0.62) * max(step(vAt.x, 0.0), isTram) * band(at.z, 0.0, 5.6);
    float panes = band(mod(alongM, 1.3), 0.65, 0.6) * band(at.z, 0.0, 5.65);
    float joint = isTram * band(mod(alongM, 8.7), 4.35, 0.22);
    glass = max(panes * band(at.y, 1.98 - 0.75 * door, 0.58 + 0.75 * door) * step(1.1, at.x), end * band(at.x, 0.0, 1.0) * band(at.y, 1.88, 0.68)) * (1.0 - joint);
    trim = max(max(band(at.y, 0.0, 0.42), band(at.y, 1.98, 0.64) * 0.9), joint);
    head = end * step(0.0, at.z) * max(band(at.x, 0.82, 0.16) * band(at.y, 0.8, 0.07), 0.6 * band(at.x, 0.0, 0.6) * band(at.y, 2.72, 0.07));
    tail = end * step(at.z, 0.0) * band(at.x, 0.92, 0.1) * band(at.y, 0.95, 0.18);
    color = mix(color, vec3(0.88), band(at.y, 3.2, 0.55));
    arch *= 1.0 - isTram;
    cabin = (1.0 - 0.8 * end) * smoothstep(0.6, 2.6, at.y);
  `,
})
