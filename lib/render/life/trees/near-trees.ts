// A tree with volume: a trunk, boughs, and sprays of leaves that face the eye.
import { Vector3, type BufferGeometry, type Vector3Tuple } from 'three'
import { times } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import { DRAW_ORDER } from '@/lib/render/city/city-meshes'
import { scramble } from '@/lib/render/city/noise'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { COPY_GLSL, type CopiedModel } from '@/lib/render/life/copies'
import { levelRing, ModelBuilder, SQUARE } from '@/lib/render/life/model-builder'
import { FOLIAGE_FRAGMENT, FOLIAGE_SHARED, FOLIAGE_VERTEX } from './foliage.glsl'

const SPRAYS = 38
const GOLDEN_ANGLE = 2.399963
/**
 * Heights and radii. The crown is the ball of radius 1, and the ground is at -2. A curved lens needs
 * many rings at eye height.
 */
const TRUNK = [
  [-2.15, 0.085],
  [-1.8, 0.06],
  [-1.55, 0.055],
  [-1.3, 0.051],
  [-1, 0.048],
  [-0.7, 0.042],
  [-0.2, 0.03],
  [0.75, 0.006],
] as const

/** A `part` is a spray's corner, its radius (0 for wood) and a number of its own. */
function treeShape(): BufferGeometry {
  const model = new ModelBuilder()
  const trunk = TRUNK.map(([y, radius]) => levelRing([0, y, 0], 6, radius))
  model.loft(trunk, [0, 0, 0, 0])

  const sprays = times(SPRAYS, (spray): Vector3Tuple => {
    const fromTop = Math.acos(1 - (1.85 * (spray + 0.3)) / SPRAYS)
    const reach = spray % 6 === 5 ? 0.35 : mix(0.55, 0.88, scramble(spray + 9))
    return new Vector3().setFromSphericalCoords(reach, fromTop, spray * GOLDEN_ANGLE).toArray()
  })
  for (const [x, y, z] of sprays.filter((_, spray) => spray % 4 === 2 && spray < SPRAYS - 4)) {
    const fork = mix(-1.05, y, 0.42)
    const rings = [
      levelRing([0, fork, 0], 3, 0.028),
      levelRing([x * 0.55, mix(fork, y, 0.45), z * 0.55], 3, 0.017),
      levelRing([x, y, z], 3, 0.006),
    ]
    model.loft(rings, [0, 0, 0, 0])
  }
  for (const [spray, middle] of sprays.entries()) {
    const [radius, own] = [mix(0.4, 0.52, scramble(spray + 99)), scramble(spray + 999)]
    model.fan(
      SQUARE.map(() => middle),
      (corner) => [...(SQUARE[corner] ?? SQUARE[0]), radius, own],
    )
  }
  return model.finish()
}

const SHADER: SurfaceShader = {
  cutOut: true,
  shared: /* glsl */ `
    ${FOLIAGE_SHARED}
    varying vec4 vLeaf; // Where on the spray, and how far it faces upward and sunward.
    flat varying float vKind; // Wood, broad leaves or needles: 0, 1 or 2.
  `,
  vertex: /* glsl */ `
    ${COPY_GLSL}
    ${FOLIAGE_VERTEX}
    attribute vec4 part;

    void main() {
      vec4 place = copyField(0); // Its foot, and how far it has taken over from its card.
      Crown crown = crownOf(place.xyz, copyField(1));
      Bark bark = colorCrown(crown);

      // One model is turned and bent, so that no two trees are alike.
      float turn = crown.own * 40.0;
      mat2 turned = mat2(cos(turn), sin(turn), -sin(turn), cos(turn));
      vec3 at = position;
      at.xz = turned * at.xz;
      float girth = 1.0 - crown.taper * (max(at.y, -1.0) + 0.25);
      at.xz *= mix(1.0, girth, smoothstep(0.1, 0.3, length(at.xz)));
      at += sin(at.yzx * vec3(2.3, 3.1, 3.7) + turn * vec3(1.0, 1.7, 2.9)) * (0.025 * smoothstep(-2.0, 0.0, at.y) + 0.13 * length(at.xz));
      float below = crown.middle.y - crown.tall - place.y;
      vec3 world = crown.middle + vec3(at.x * crown.wide, max(at.y, -1.0) * crown.tall + min(at.y + 1.0, 0.0) * below, at.z * crown.wide);

      if (part.z == 0.0) {
        vec3 facing = normal;
        facing.xz = turned * facing.xz;
        // A trunk makes way for a camera that would pass through it.
        vec2 away = crown.foot.xz - cameraPosition.xz;
        float near = 1.0 - smoothstep(0.5, 1.1, length(vec3(away, max(cameraPosition.y - crown.middle.y - crown.tall, 0.0))));
        world.xz = mix(world.xz, crown.foot.xz, max(near, 1.0 - min(place.w * 4.0, 1.0)));
        vKind = 0.0;
        vUnderside = bark.shady;
        vSunnySide = bark.sunny;
        vLeaf = vec4(dot(facing.xz, vec2(1.0, 0.6)) * 0.5 + turn, world.y * 0.07, 0.0, (dot(facing, uSunDirection) * 0.4 + 0.35) * smoothstep(-0.6, 1.6, -at.y));
      } else {
        float spin = part.w * 6.3 + turn;
        vec3 corner = facingEye(world) * vec3(mat2(cos(spin), sin(spin), -sin(spin), cos(spin)) * part.xy, 0.0);
        float radius = part.z * mix(1.0, girth, 0.6) * sqrt(crown.wide * max(crown.wide, crown.tall));
        radius *= smoothstep(0.0, 0.4, place.w - part.w * 0.3) * smoothstep(0.6, 2.0, distance(cameraPosition, world));
        world += corner * radius;

        vec3 facing = at * 1.1 + corner * 0.5;
        // Leaves let some of the sun through.
        float through = max(dot(towardsEye(world), -uSunDirection), 0.0) * 0.35 * dot(at, at);
        vLeaf = vec4(part.xy * 0.5 + 0.5, facing.y + part.w * 0.4 - 0.2, dot(facing, uSunDirection) + 0.1 + through);
        vKind = crown.taper > 0.5 ? 2.0 : 1.0;
      }
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    ${FOLIAGE_FRAGMENT}
    uniform sampler2D uLeaves;

    void main() {
      vec4 sprays = texture(uLeaves, vLeaf.xy);
      if (vKind == 0.0) {
        float grain = textureLod(uNoise, vLeaf.xy, 0.5).x;
        gl_FragColor = vec4(mix(vUnderside, vSunnySide, vLeaf.w) * (0.7 + 0.6 * grain), 1.0);
        return;
      }
      vec2 leaf = vKind == 1.0 ? sprays.rg : sprays.ba;
      if (leaf.x < 0.3) discard;
      float turn = leaf.y - 0.5;
      vec3 color = leafColor(vLeaf.z + turn * 1.2, vLeaf.w + turn * 1.3) * (1.0 + turn * 0.3);
      gl_FragColor = vec4(color, smoothstep(0.2, 0.55, leaf.x));
    }
  `,
}

export const TREE_MODEL: CopiedModel = {
  shader: SHADER,
  order: DRAW_ORDER.trees,
  shape: treeShape,
}
