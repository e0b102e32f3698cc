// Trees as dots, the cheapest thing that a GPU draws, and nearer as painted cards.
import { BufferAttribute, BufferGeometry, DynamicDrawUsage, Vector4, type Points } from 'three'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { COPY_GLSL, type CopiedModel } from '@/lib/render/life/copies'
import { ModelBuilder, SQUARE } from '@/lib/render/life/model-builder'
import { FOLIAGE_FRAGMENT, FOLIAGE_SHARED, FOLIAGE_VERTEX } from './foliage.glsl'
import { RANK_FADE, type StandingTree } from './tree-index'

/** By a crown's radius in pixels: a card grows out of its dot, and then the dot fades. */
export const DOT_TO_CARD = { from: 3, middle: 3.75, to: 4.5 }

const DOTS: SurfaceShader = {
  settings: { transparent: true, depthWrite: false },
  shared: /* glsl */ `
    ${FOLIAGE_SHARED}
    flat varying vec4 vUp; // As the screen has it, and the dot's opacity.
    flat varying vec4 vSun; // The same, and the crown's radius in pixels.
  `,
  vertex: /* glsl */ `
    ${FOLIAGE_VERTEX}
    uniform vec3 uTreeDetail; // A pixel's metres at the eye, their gain for each metre, and where trees thin out.
    uniform float uHalfHeight; // Of the picture, in pixels.
    attribute vec4 planted;
    attribute float rank;

    float screenY(vec3 world) {
      vec4 seen = project(world);
      return seen.y / seen.w * uHalfHeight;
    }

    void main() {
      Crown crown = crownOf(position, planted);
      colorCrown(crown);
      mat3 card = facingEye(crown.middle);
      gl_Position = project(crown.middle);

      // Two steps across the crown tell how any lens scales and turns it.
      vec2 rise = vec2(screenY(crown.middle + card[0] * crown.wide), screenY(crown.middle + card[1] * crown.wide));
      rise -= gl_Position.y / gl_Position.w * uHalfHeight;
      float pixels = max(length(rise), 1e-4);
      vec2 up = rise / pixels;
      mat3 screen = mat3(card * vec3(up.y, -up.x, 0.0), card * vec3(up, 0.0), card[2]);

      // Those that are left stand in for the others, and so stop shrinking.
      float pixelM = uTreeDetail.x + uTreeDetail.y * distance(cameraPosition, position);
      float thinned = pixelM / uTreeDetail.z;
      float opacity = smoothstep(0.0, 0.8, ${RANK_FADE} - rank * pow(thinned, 4.0) + step(thinned, 1.0) * (1.0 - thinned) * 4.0);
      opacity *= 1.0 - smoothstep(${DOT_TO_CARD.middle}, ${DOT_TO_CARD.to}, planted.y / pixelM);
      pixels *= rank > 0.0 ? clamp(thinned, 1.0, 2.0) : 1.0;

      vUp = vec4(UP * screen, opacity * min(pixels * pixels * 3.0, 1.0));
      vSun = vec4(uSunDirection * screen, max(pixels, 0.5));
      gl_PointSize = vSun.w * 2.0 + 1.0;
    }
  `,
  fragment: /* glsl */ `
    ${FOLIAGE_FRAGMENT}

    void main() {
      vec2 at = (gl_PointCoord - 0.5) * vec2(2.0, -2.0);
      float fromMiddle = length(at);
      vec3 ball = vec3(at, 1.0 - fromMiddle * fromMiddle);
      float cover = clamp((1.0 - fromMiddle) * (vSun.w + 0.5), 0.0, 1.0);
      gl_FragColor = vec4(leafColor(dot(ball, vUp.xyz), dot(ball, vSun.xyz)), cover * vUp.w);
    }
  `,
}

/** One list of trees as dots. It takes a new choice of them in every frame. */
export class TreeDots {
  private readonly points: Points
  private chosen = new BufferAttribute(new Uint32Array(), 1)
  private count = 0
  private isChanged = false

  constructor(meshes: CityMeshes) {
    const halfHeight = (meshes.uniforms.uHalfHeight ??= { value: 0 })
    const viewport = new Vector4()
    this.points = meshes.addPoints(new BufferGeometry(), DOTS, DRAW_ORDER.trees)
    this.points.onBeforeRender = (renderer): void => {
      halfHeight.value = renderer.getCurrentViewport(viewport).w / 2
    }
  }

  plant(trees: readonly StandingTree[]): void {
    function attribute(size: number, valuesOf: (tree: StandingTree) => number[]): BufferAttribute {
      const values = new Float32Array(trees.length * size)
      for (const tree of trees) values.set(valuesOf(tree), tree.index * size)
      return new BufferAttribute(values, size)
    }
    this.dispose()
    this.chosen = new BufferAttribute(new Uint32Array(trees.length), 1).setUsage(DynamicDrawUsage)
    this.points.geometry = new BufferGeometry().setIndex(this.chosen)
    this.points.geometry.attributes = {
      position: attribute(3, ({ x, y, z }) => [x, y, z]),
      planted: attribute(4, ({ heightM, radiusM, look, slot }) => [heightM, radiusM, look, slot]),
      rank: attribute(1, ({ rank }) => [rank]),
    }
  }

  add({ index }: StandingTree): void {
    this.isChanged ||= this.chosen.array[this.count] !== index
    this.chosen.array[this.count++] = index
  }

  /** Shows those that were added since the last time, and no others. */
  show(): void {
    const { points, chosen, count } = this
    points.geometry.setDrawRange(0, count)
    points.visible = count > 0
    if (this.isChanged) {
      chosen.addUpdateRange(0, count)
      chosen.needsUpdate = true
    }
    this.count = 0
    this.isChanged = false
  }

  dispose(): void {
    this.points.geometry.dispose()
  }
}

/** Paints a leafy crown and its trunk on a card that faces the eye. */
const CARDS: SurfaceShader = {
  cutOut: true,
  shared: /* glsl */ `
    ${FOLIAGE_SHARED}
    varying vec2 vCard; // The crown is about the circle of radius 1.
    flat varying vec4 vUp; // As the card has it, and the crown's taper.
    flat varying vec4 vSun; // The same, and the tree's own number.
    flat varying vec4 vTrunk; // Its colour, and how far below the crown's middle it ends.
  `,
  vertex: /* glsl */ `
    ${COPY_GLSL}
    ${FOLIAGE_VERTEX}
    const float LEAF_ROOM = 1.12;

    void main() {
      vec4 place = copyField(0); // Its foot, and how large the card is.
      Crown crown = crownOf(place.xyz, copyField(1));
      Bark bark = colorCrown(crown);
      mat3 card = facingEye(crown.middle);
      vec2 size = vec2(crown.wide, length(vec2(crown.tall * card[1].y, crown.wide * card[2].y)));

      float foot = (crown.middle.y - place.y) * card[1].y / size.y * step(1.0, place.w);
      vCard = position.xy * LEAF_ROOM;
      if (position.y < 0.0) vCard.y = min(vCard.y, -foot);
      vUp = vec4(UP * card, crown.taper * card[1].y * card[1].y);
      vSun = vec4(uSunDirection * card, crown.own);
      vTrunk = vec4(mix(bark.shady, bark.sunny, 0.2), foot);
      gl_Position = project(crown.middle + card * vec3(vCard * size, position.z * crown.wide) * place.w);
    }
  `,
  fragment: /* glsl */ `
    ${FOLIAGE_FRAGMENT}

    void main() {
      float pixel = length(fwidth(vCard)) * 0.7;
      vec4 leaves = noise(vCard * 0.3 + vSun.w * vec2(37.0, 53.0));
      vec2 at = vec2(vCard.x / max(1.0 - vUp.w * (vCard.y + 0.25), 0.05), vCard.y);
      float fromMiddle = length(at);
      float crown = clamp((0.97 + leaves.w * 0.22 - fromMiddle) / pixel + 0.5, 0.0, 1.0);
      float trunk = clamp((0.06 - abs(vCard.x)) / pixel + 0.5, 0.0, min(0.12 / pixel, 1.0));
      trunk *= step(vCard.y, 0.0) * step(-vTrunk.w, vCard.y);
      if (crown + trunk < 0.1) discard;

      vec3 ball = vec3(at, sqrt(max(1.0 - fromMiddle * fromMiddle, 0.0))) * 0.85 + leaves.xyz * 0.8;
      vec3 color = leafColor(dot(ball, vUp.xyz), dot(ball, vSun.xyz));
      gl_FragColor = vec4(mix(vTrunk.rgb, color, crown), max(crown, trunk));
    }
  `,
}

/**
 * A low pyramid that points at the eye. Two flat cards would swap places with a jump as the camera
 * passes, but pyramids slide through each other as crowns do.
 */
export const TREE_CARD: CopiedModel = {
  shader: CARDS,
  order: DRAW_ORDER.trees,
  shape() {
    const rim = SQUARE.map(([x, y]): [number, number, number] => [x, y, 0])
    const pyramid = new ModelBuilder().fan([[0, 0, 1], ...rim], () => [0, 0, 0, 0]).finish()
    return pyramid.setIndex([0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 1])
  },
}
