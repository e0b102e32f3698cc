import { BufferGeometry, Float32BufferAttribute, IcosahedronGeometry, Vector3 } from 'three'
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import type { CityTrees } from '@/lib/protocol/city'
import { PLACEMENT } from './geometry'
import type { SurfaceShader } from './surface.glsl'

/** The share of a tree's height that its crown takes up. */
const CROWN_DEPTH = 0.8
/** A solid crown's flat faces lie inside its corners, and this makes up for it. */
const PLUMPNESS = 1.1
/** Its multiples spread evenly and never repeat, which gives each tree a look of its own. */
const GOLDEN = 0.618034
const UP = new Vector3(0, 1, 0)

/** For trees of the plan: the slot that each grows by. */
type TreeSlots = (tree: number) => number
const NO_SLOTS: TreeSlots = () => -1

/**
 * A low pyramid that points at the eye: right, up and towards it. Two flat cards would swap places
 * with a jump as the camera passes, but pyramids slide through each other as crowns do.
 */
const CARD = {
  corners: [
    [0, 0, 1],
    [-1, -1, 0],
    [1, -1, 0],
    [1, 1, 0],
    [-1, 1, 0],
  ],
  faces: [0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1],
}

/**
 * One card for each tree, on which the shader paints it. They are one mesh, because software WebGL
 * pays for every instance as for a draw call.
 */
export function treeBillboards(
  trees: CityTrees,
  ground: HeightGrid,
  slotOf: TreeSlots = NO_SLOTS,
): BufferGeometry {
  function attribute(
    valuesOf: (tree: CityTrees[number], at: number) => number[][],
    size = 3,
  ): Float32BufferAttribute {
    return new Float32BufferAttribute(trees.flatMap(valuesOf).flat(), size)
  }
  const atEachCorner = (...values: number[]): number[][] => CARD.corners.map(() => values)

  return repeated(CARD.faces, CARD.corners.length, trees.length)
    .setAttribute(
      'position',
      attribute(([x, z]) => atEachCorner(x, ground.heightAt(x, z), z)),
    )
    .setAttribute(
      'corner',
      attribute(() => CARD.corners),
    )
    .setAttribute(
      'planted',
      attribute(
        ([, , height, radius], at) => atEachCorner(height, radius, (at * GOLDEN) % 1, slotOf(at)),
        4,
      ),
    )
}

/** The crowns as solids, to cast shadows and occlude the sky. */
export function treeShadowCasters(
  trees: CityTrees,
  ground: HeightGrid,
  slotOf: TreeSlots = NO_SLOTS,
): BufferGeometry {
  const ball = mergeVertices(
    new IcosahedronGeometry().deleteAttribute('uv').deleteAttribute('normal'),
  )
  const corners = ball.getAttribute('position')
  const position = new Float32BufferAttribute(trees.length * corners.count * 3, 3)
  const placement = new Float32BufferAttribute(position.count * 2, 2)
  const point = new Vector3()

  for (const [tree, [x, z, height, radius]] of trees.entries()) {
    const [wide, tall] = [radius * PLUMPNESS, (height * CROWN_DEPTH) / 2]
    const top = ground.heightAt(x, z) + height
    for (let corner = 0; corner < corners.count; corner++) {
      const vertex = tree * corners.count + corner
      point.fromBufferAttribute(corners, corner).applyAxisAngle(UP, tree)
      placement.setXY(vertex, slotOf(tree), top - height)
      position.setXYZ(vertex, x + point.x * wide, top + (point.y - 1) * tall, z + point.z * wide)
    }
  }

  const faces = Array.from(ball.index?.array ?? [])
  return repeated(faces, corners.count, trees.length)
    .setAttribute('position', position)
    .setAttribute(PLACEMENT, placement)
}

/** Returns the function that hides some of the trees in one of these geometries, and shows the rest. */
export function treeHider(
  geometry: BufferGeometry,
  trees: number,
): (hidden: readonly number[]) => void {
  const { index } = geometry
  let whole: ArrayLike<number> | undefined
  return (hidden) => {
    if (!index) return
    index.array.set((whole ??= index.array.slice()))
    const corners = index.count / trees
    for (const tree of hidden) index.array.fill(0, tree * corners, (tree + 1) * corners)
    index.needsUpdate = true
  }
}

function repeated(faces: number[], corners: number, times: number): BufferGeometry {
  const copies = Array.from({ length: times }, (_, copy) =>
    faces.map((corner) => copy * corners + corner),
  )
  return new BufferGeometry().setIndex(copies.flat())
}

/** Paints a round, leafy crown and its trunk on a card that faces the eye. */
export const TREES: SurfaceShader = {
  cutOut: true,
  shared: /* glsl */ `
    varying vec2 vUv;
    varying vec2 vCard; // The crown is the circle of radius 1.
    varying float vSunlit;
    flat varying vec4 vEye; // Towards it, and the haze on the way.
    flat varying vec4 vTree; // The lamplight around it, and its own number.
    flat varying float vYoung; // It is part of the plan.
    flat varying float vFoot; // How far below the crown's middle the trunk ends.

    vec3 rightOf(vec3 eye) {
      return normalize(vec3(eye.z + 1e-4, 0.0, -eye.x));
    }
  `,
  vertex: /* glsl */ `
    attribute vec3 corner;
    attribute vec4 planted; // Its height, its radius, a number from 0 to 1, and its slot.

    const float LEAF_ROOM = 1.12;

    void main() {
      // The trees of a park spring up one after another.
      float size = smoothstep(0.0, 0.5, growthOf(planted.w).now - planted.z * 0.5);
      vec3 tree = vec3(planted.xy * max(size, 1e-3), planted.z);
      float tall = tree.x * ${CROWN_DEPTH / 2};
      vec3 centre = position + UP * (tree.x - tall);
      vec3 eye = towardsEye(centre);
      vec3 right = rightOf(eye);
      vec3 up = cross(eye, right);
      float seenTall = length(vec2(tall * up.y, tree.y * eye.y));

      vFoot = (tree.x - tall) * up.y / seenTall;
      vCard = corner.xy * LEAF_ROOM;
      if (corner.y < 0.0) vCard.y = min(vCard.y, -vFoot);
      vec3 reach = right * vCard.x * tree.y + up * vCard.y * seenTall + eye * corner.z * tree.y;
      // A tree makes way for a camera that would pass through it.
      float clear = smoothstep(1.0, 2.0, distance(cameraPosition, centre) / max(tree.x, tree.y * 2.0));
      vec3 world = centre + reach * (isOrthographic ? 1.0 : clear);

      // Its shadow is read on its sunny side, clear of its own crown.
      vec3 sunnySide = mix(centre, world, 0.5) + uSunDirection * max(tree.y, tall) * 1.2;
      vSunlit = textureLod(uShadow, shadowPoint(sunnySide, UP), 0.0);
      vSunlit *= clearOfHills(hillShadeAt(centre.xz), centre.y);
      vYoung = step(0.0, planted.w);
      vUv = mapUv(world.xz);
      vEye = vec4(eye, hazeAt(centre));
      vTree = vec4(uLamps > 0.0 ? lampsNear(centre.xz) : vec3(0.0), tree.z);
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    const vec3 BARK = vec3(0.26, 0.22, 0.19);

    void main() {
      float pixel = length(fwidth(vCard)) * 0.7;
      float fromMiddle = length(vCard);
      vec3 right = rightOf(vEye.xyz);
      vec3 ball = right * vCard.x + cross(vEye.xyz, right) * vCard.y;
      ball = normalize(ball + vEye.xyz * sqrt(max(1.0 - fromMiddle * fromMiddle, 0.0)));

      vec4 leaves = noise(vCard * 0.27 + vTree.w * vec2(37.0, 53.0));
      float crown = clamp((1.0 + leaves.w * 0.16 - fromMiddle) / pixel + 0.5, 0.0, 1.0);
      float trunk = clamp((0.07 - abs(vCard.x)) / pixel + 0.5, 0.0, min(0.14 / pixel, 1.0));
      trunk *= step(vCard.y, 0.0) * step(-vFoot, vCard.y);
      Paint paint = paintAt(vUv);
      if (crown + trunk < 0.1) discard;

      float top = ball.y * 0.5 + 0.5;
      vec3 facing = normalize(ball + leaves.xyz * 0.85 + UP * 0.3);
      vec3 light = illumination(facing, vSunlit * crown, 0.22 + 0.78 * top + 0.25 * leaves.w);
      light += vTree.rgb * (1.25 - top);
      vec3 green = mix(vec3(0.27, 0.43, 0.33), vec3(0.5, 0.58, 0.33), vTree.w * vTree.w);

      green = mix(green, green * vec3(1.25, 1.28, 1.0), vYoung);
      light += vYoung * uLamps * 0.22;

      paint.emitted *= isOrthographic ? 1.0 : 0.55 + 0.45 * top;
      gl_FragColor = finish(mix(BARK, green, crown), paint, light, vec3(0.0), vEye.w);
      gl_FragColor.a = max(crown, trunk);
    }
  `,
}
