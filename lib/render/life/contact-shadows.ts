import { PlaneGeometry } from 'three'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { Copies, COPY_GLSL } from './copies'
import { FIGURE_GLSL, LIGHTING_GLSL } from './lighting.glsl'

/** A box that stands on the ground. It is gone where a flood is deeper than `wadeM`. */
type ShadowCaster = Record<
  'x' | 'y' | 'z' | 'heading' | 'halfWidthM' | 'halfLengthM' | 'heightM' | 'presence' | 'wadeM',
  number
> & {
  /** At night its head lamps light the road. */
  hasBeams?: boolean
}

const BEAM_M = 13

const SHADER: SurfaceShader = {
  settings: { transparent: true, depthWrite: false, premultipliedAlpha: true },
  shared: /* glsl */ `
    varying vec2 vAt; // In the box's own axes, as are the rest.
    flat varying vec4 vBox; // Half its size, and where the shadow of its top falls.
    flat varying vec3 vDark; // Under it, where it hides the sun, and how bright its beams are.
  `,
  vertex: /* glsl */ `
    ${COPY_GLSL}
    ${LIGHTING_GLSL}
    ${FIGURE_GLSL}

    void main() {
      vec4 place = copyField(0); // Its foot, and its heading.
      vec4 box = copyField(1); // Half its width and length, its height and its presence.
      vec4 more = copyField(2); // How deep it wades, and whether it has beams.
      float beams = more.y * smoothstep(0.5, 1.0, uLamps);
      mat3 axes = headed(place.w, 0.0);
      float sunlit = sunlitSpot(place.xyz + UP * 1.2) * min(uSunLight.g, 1.0);
      vec2 fall = -(uSunDirection * axes).xz / max(uSunDirection.y, 0.3) * box.z * step(0.01, sunlit);

      vBox = vec4(box.xy, fall);
      vDark = vec3(box.x > 0.5 ? 0.75 : 0.4, 0.36 * sunlit, beams) * box.w * clearOfFlood(place.xyz, more.x);
      vAt = fall * 0.5 + position.xz * (box.xy + abs(fall) * 0.5 + 0.4);
      if (beams > 0.0) vAt += vec2(position.x * 0.1, 0.5) * (position.z + 1.0) * ${BEAM_M}.0;
      vec3 world = place.xyz + axes * vec3(vAt.x, 0.0, vAt.y);
      if (place.y < groundHeight(place.xz) + 0.3) world.y = groundHeight(world.xz);
      // Towards the eye, it clears the ground without seeming to float.
      gl_Position = project(mix(world, cameraPosition, min(0.05, 1.5 / distance(world, cameraPosition))));
    }
  `,
  fragment: /* glsl */ `
    float outside(vec2 at) {
      vec2 past = abs(at) - vBox.xy + 0.15;
      return length(max(past, 0.0)) + min(max(past.x, past.y), 0.0) - 0.15;
    }

    void main() {
      vec2 reach = vBox.zw / (vBox.xy * vBox.xy);
      float along = clamp(dot(vAt, reach) / max(dot(vBox.zw, reach), 1e-4), 0.0, 1.0);
      float under = smoothstep(-0.3, 0.2, -outside(vAt)) * vDark.x;
      float behind = smoothstep(-0.06 - 0.1 * along, 0.06, -outside(vAt - vBox.zw * along)) * vDark.y;
      float dark = under + behind - under * behind;

      float ahead = (vAt.y - vBox.y) / ${BEAM_M}.0;
      float beam = smoothstep(0.0, 0.14, ahead) * (1.0 - smoothstep(0.1, 1.0, ahead)) * (1.0 - smoothstep(0.3, 1.0, abs(vAt.x) / (vBox.x + 0.3 + max(ahead, 0.0) * 2.4)));
      gl_FragColor = vec4(vec3(0.01, 0.02, 0.05) * dark + vec3(0.3, 0.28, 0.23) * beam * vDark.z, dark);
    }
  `,
}

/** Soft shadows under people and vehicles, which are too small and quick for the city's shadow map. */
export class ContactShadows {
  readonly copies: Copies

  constructor(meshes: CityMeshes) {
    const shape = (): PlaneGeometry => new PlaneGeometry(2, 2, 1, 4).rotateX(-Math.PI / 2)
    this.copies = new Copies(meshes, { shape, shader: SHADER, order: DRAW_ORDER.near })
  }

  add({
    x,
    y,
    z,
    heading,
    halfWidthM,
    halfLengthM,
    heightM,
    presence,
    wadeM,
    hasBeams,
  }: ShadowCaster): void {
    this.copies.add(
      x,
      y,
      z,
      heading,
      halfWidthM,
      halfLengthM,
      heightM,
      presence,
      wadeM,
      hasBeams ? 1 : 0,
    )
  }
}
