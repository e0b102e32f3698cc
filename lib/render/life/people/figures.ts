// People as an architect's model has them: true in their proportions, and with no faces.
import { Sphere, type BufferGeometry } from 'three'
import { at } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { CityFrame } from '@/lib/render/city/city-part'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import type { ContactShadows } from '@/lib/render/life/contact-shadows'
import { Copies, COPY_GLSL } from '@/lib/render/life/copies'
import { DISSOLVE_GLSL, FIGURE_GLSL, LIGHTING_GLSL } from '@/lib/render/life/lighting.glsl'
import { levelRing, ModelBuilder } from '@/lib/render/life/model-builder'
import type { Pedestrian } from './people'

const MODEL_HEIGHT_M = 1.75
/** Anyone of fewer pixels in height is drawn with fewer faces. */
const FINE_PIXELS = 26
/** Water any deeper keeps people away. */
const WADE_M = 0.06

const TOPS = [
  0xe9e4d8, 0xc8553d, 0x2f5d8a, 0xe0a63c, 0x3f7d6b, 0x8a93a3, 0x34405a, 0xd98f86, 0xb9a07a,
  0x7fb0d0, 0x7a3b4e, 0xf2f2ee,
]
const TROUSERS = [0x2c3550, 0x3d5678, 0x2e2e33, 0xa89878, 0x5a5f68, 0x4a6a94, 0x5b4636]

const CLOTH = {
  skin: 0,
  top: 1,
  trousers: 2,
  hair: 3,
  shoe: 4,
  coat: 5,
  bag: 6,
  umbrella: 7,
  longHair: 8,
}

/** A height, half the width and half the depth there, and how far forward that is. */
type FigureRing = [y: number, wide: number, deep: number, forward?: number]

/** A `part` is its cloth, and for a leg and for an arm the side that it is on. */
function figureShape(isFine: boolean): BufferGeometry {
  const model = new ModelBuilder()
  function add(
    cloth: keyof typeof CLOTH,
    sides: number,
    rings: FigureRing[],
    { x = 0, leg = 0, arm = 0 } = {},
  ): void {
    const kept = isFine
      ? rings
      : rings.filter((_, ring) => ring % 2 === 0 || ring === rings.length - 1)
    const skin = kept.map(([y, wide, deep, z = 0]) =>
      levelRing(
        [x, y, z],
        isFine ? sides : 4,
        wide * (isFine ? 1 : 1.2),
        deep * (isFine ? 1 : 1.2),
      ),
    )
    model.loft(skin, [CLOTH[cloth], leg, arm, 0])
  }

  // prettier-ignore
  {
    add('top', 8, [[0.88, 0.175, 0.12], [1.1, 0.16, 0.11], [1.33, 0.195, 0.13, 0.01], [1.45, 0.205, 0.095], [1.5, 0.05, 0.05]])
    add('skin', 8, [[1.48, 0.045, 0.045], [1.535, 0.05, 0.055, 0.015], [1.58, 0.072, 0.088, 0.02], [1.66, 0.08, 0.098, 0.015], [1.73, 0.04, 0.05, 0.01]])
    add('hair', 8, [[1.6, 0.075, 0.07, -0.025], [1.69, 0.09, 0.105, 0.005], [1.735, 0.064, 0.078, 0.008], [1.76, 0, 0]])
    add('coat', 8, [[0.56, 0.225, 0.2], [0.9, 0.188, 0.135], [1.08, 0.16, 0.11]])
    add('umbrella', 8, [[1.84, 0.5, 0.5, 0.08], [1.98, 0.33, 0.33, 0.08], [2.06, 0, 0, 0.08]])
    for (const side of [-1, 1]) {
      const [leg, arm] = [{ x: side * 0.088, leg: side }, { x: side * 0.225, arm: side }]
      add('trousers', 6, [[0.06, 0.045, 0.05], [0.34, 0.06, 0.066], [0.5, 0.06, 0.066], [0.95, 0.09, 0.108]], leg)
      if (!isFine) continue
      add('shoe', 6, [[0, 0.052, 0.135, 0.05], [0.045, 0.052, 0.125, 0.045], [0.1, 0.04, 0.05]], leg)
      add('top', 5, [[0.87, 0.035, 0.038], [1.14, 0.046, 0.05], [1.41, 0.054, 0.062], [1.455, 0, 0]], arm)
      add('skin', 4, [[0.75, 0.01, 0.02], [0.81, 0.03, 0.048], [0.88, 0.028, 0.03]], arm)
    }
    if (isFine) {
      add('longHair', 6, [[1.4, 0.085, 0.03, -0.095], [1.56, 0.1, 0.075, -0.045], [1.69, 0.088, 0.09, -0.012]])
      add('bag', 6, [[1, 0, 0, -0.15], [1.02, 0.14, 0.08, -0.17], [1.33, 0.13, 0.08, -0.18], [1.41, 0, 0, -0.13]])
      add('umbrella', 3, [[1.2, 0.008, 0.008, 0.17], [2, 0.008, 0.008, 0.1]])
      add('umbrella', 8, [[2.05, 0, 0, 0.08], [1.84, 0.5, 0.5, 0.08]])
    }
  }
  return model.finish()
}

const SHADER: SurfaceShader = {
  shared: 'varying vec4 vColor; // And its presence.',
  vertex: /* glsl */ `
    ${COPY_GLSL}
    ${LIGHTING_GLSL}
    ${FIGURE_GLSL}
    attribute vec4 part;

    // Swings what hangs from a joint at some height forward.
    void swing(inout vec3 point, inout vec3 facing, float jointY, float angle) {
      mat2 turn = mat2(cos(angle), -sin(angle), sin(angle), cos(angle));
      point.yz = turn * vec2(point.y - jointY, point.z) + vec2(jointY, 0.0);
      facing.yz = turn * facing.yz;
    }

    void main() {
      vec4 place = copyField(0); // Its feet, and its heading.
      vec4 motion = copyField(1); // Its gait, its pace, its scale and its presence.
      vec4 dress = copyField(2); // The colours of its top and trousers, its look, and how open its umbrella is.
      vec4 dice = fract(dress.z * vec4(97.0, 331.0, 773.0, 1531.0));
      float cloth = part.x;
      vec3 point = position;
      vec3 facing = normal;

      float phase = motion.x * 6.2832;
      float reach = 0.14 + 0.17 * motion.y;
      // A knee bends while its leg swings forward.
      float knee = 0.08 + 2.6 * reach * pow(max(cos(phase + 0.5) * part.y, 0.0), 2.0);
      swing(point, facing, 0.5, -knee * abs(part.y) * (1.0 - smoothstep(0.4, 0.6, position.y)));
      swing(point, facing, 0.92, (sin(phase) * reach * part.y + 0.08 * abs(part.y)));
      swing(point, facing, 1.14, (0.3 - 0.2 * sin(phase) * part.z) * abs(part.z) * step(position.y, 1.1));
      swing(point, facing, 1.41, -sin(phase) * reach * 0.9 * part.z);
      point.y -= 0.35 * reach * reach * sin(phase) * sin(phase);
      point.xz *= cloth == ${CLOTH.umbrella}.0 ? dress.w : 0.9 + 0.22 * dice.w;

      bool isLeftOut = cloth == ${CLOTH.coat}.0 ? dice.x > 0.3 : cloth == ${CLOTH.bag}.0 ? dice.x < 0.78 : cloth == ${CLOTH.longHair}.0 && dice.w > 0.45;
      if (isLeftOut) point = UP;

      vec3 color = unpackColor(cloth == ${CLOTH.trousers}.0 ? dress.y : dress.x);
      if (cloth == ${CLOTH.skin}.0) color = mix(vec3(0.92, 0.76, 0.65), vec3(0.45, 0.31, 0.23), dice.y * dice.y);
      if (cloth == ${CLOTH.hair}.0 || cloth == ${CLOTH.longHair}.0) color = mix(vec3(0.15, 0.12, 0.11), vec3(0.66, 0.53, 0.36), pow(dice.z * (1.0 - dice.y), 1.5));
      if (cloth == ${CLOTH.shoe}.0) color = vec3(dice.z > 0.7 ? 0.85 : 0.16);
      if (cloth == ${CLOTH.bag}.0) color = color.brg * 0.6;
      if (cloth == ${CLOTH.umbrella}.0) color = dice.z > 0.6 ? vec3(0.17, 0.2, 0.28) : color.gbr;

      mat3 axes = headed(place.w, 0.0);
      vec3 light = streetLight(place.xyz, axes * facing, sunlitSpot(place.xyz + UP * 1.2));
      vColor.rgb = finish(color, tintAt(place.xyz), light * (0.86 + 0.09 * position.y), vec3(0.0), hazeAt(place.xyz)).rgb;
      vColor.a = motion.w * clearOfFlood(place.xyz, ${WADE_M}) * 1.001;
      gl_Position = project(place.xyz + axes * point * motion.z);
    }
  `,
  fragment: /* glsl */ `
    ${DISSOLVE_GLSL}

    void main() {
      dissolve(vColor.a);
      gl_FragColor = vec4(vColor.rgb, 1.0);
    }
  `,
}

/** Draws people. */
export class Figures {
  private readonly fine: Copies
  private readonly coarse: Copies

  constructor(
    meshes: CityMeshes,
    private readonly shadows: ContactShadows,
  ) {
    const model = { shader: SHADER, order: DRAW_ORDER.near }
    this.fine = new Copies(meshes, { ...model, shape: () => figureShape(true) })
    this.coarse = new Copies(meshes, { ...model, shape: () => figureShape(false) })
  }

  /** `rain` is from 0 to 1. Returns a value that differs whenever the picture of them does. */
  show(people: readonly Pedestrian[], frame: CityFrame, rain: number): unknown {
    // With room for an umbrella.
    const bounds = new Sphere(undefined, 2)
    for (const {
      at: [x, z],
      y,
      heading,
      heightM,
      gait,
      pace,
      look,
      presence,
      size,
      rangeM,
    } of people) {
      const copies = MODEL_HEIGHT_M / frame.pixelM(rangeM) > FINE_PIXELS ? this.fine : this.coarse
      const top = at(TOPS, Math.floor(look * TOPS.length))
      const trousers = at(TROUSERS, Math.floor(look * 1000) % TROUSERS.length)
      const umbrella = clamp(rain * 10 - ((look * 37) % 1) * 2, 0, 1)
      const scale = (heightM / MODEL_HEIGHT_M) * size
      bounds.center.set(x, y + 1, z)
      if (!frame.isHidden(bounds))
        copies.add(x, y, z, heading, gait, pace, scale, presence, top, trousers, look, umbrella)
      const halfWidthM = 0.16 * scale
      this.shadows.add({
        x,
        y,
        z,
        heading,
        halfWidthM,
        halfLengthM: halfWidthM,
        heightM: heightM * size,
        presence: presence * size,
        wadeM: WADE_M,
      })
    }
    return [this.fine.show(), this.coarse.show()]
  }

  dispose(): void {
    this.fine.dispose()
    this.coarse.dispose()
  }
}
