import {
  AddEquation,
  BufferGeometry,
  CustomBlending,
  DoubleSide,
  LinearFilter,
  MaxEquation,
  Mesh,
  NoBlending,
  OneFactor,
  ShaderMaterial,
  Vector2,
  Vector3,
  WebGLArrayRenderTarget,
  type ShaderMaterialParameters,
  type WebGLRenderer,
} from 'three'
import { at } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { NO_CAMERA } from '@/lib/render/fullscreen-quad'
import { MARKING_KINDS, MARKING_LAYOUT, TAGS } from './markings'
import { FIELD_REACH, OUTLINE_LAYOUT } from './outlines'
import { POOL_LAYOUT, POOL_REACH, type Sheets, type SheetSource } from './sheets'
import { fillGeometry, type TriangleList, type VertexLayout } from './triangle-list'

export const FIELD_SIDE = 1024
/** A level moves in steps of this many texels, so the same place always has the same values. */
const STEP = 128
/** In texels: how far from the eye a level is sure to reach. */
export const LEVEL_REACH = (FIELD_SIDE - STEP) / 2 - 2
/** Edges, surfaces and markings. */
export const SHEETS = 3
/** The stripes of a zebra and the sleepers of a track are told by the phase of a wave this long. */
export const WAVE_M = 8

/** Each level covers a square round the eye. The last has no markings, so one sheet fewer. */
export const LEVELS = [
  { texelM: 0.5, isOnDecks: false, isDetailed: true },
  { texelM: 1, isOnDecks: false, isDetailed: true },
  { texelM: 1, isOnDecks: true, isDetailed: true },
  { texelM: 2, isOnDecks: false, isDetailed: false },
] as const
export type FieldLevel = (typeof LEVELS)[number]

const vertexFor = (attribute: string): string => /* glsl */ `
  uniform vec3 uWindow; // Its middle, and the size of a texel.
  attribute vec4 ${attribute};
  varying vec4 vShape;

  void place() {
    vShape = ${attribute};
    gl_Position = vec4((position.xy - uWindow.xy) / (uWindow.z * ${FIELD_SIDE / 2}.0), 0.0, 1.0);
  }
`

const FRAGMENT = /* glsl */ `
  uniform vec3 uWindow;
  varying vec4 vShape;

  #define encoded(metres) (0.5 + (metres) / (uWindow.z * ${FIELD_REACH * 2}.0))
`

const BOTH_ONE = { blending: CustomBlending, blendSrc: OneFactor, blendDst: OneFactor }

const OUTLINES: ShaderMaterialParameters = {
  ...BOTH_ONE,
  blendEquation: MaxEquation,
  vertexShader: /* glsl */ `
    ${vertexFor('shape')}
    attribute vec4 radii;
    attribute float limit;
    flat varying vec4 vRadii;
    varying float vLimit;
    void main() {
      vRadii = radii;
      vLimit = limit;
      place();
    }
  `,
  fragmentShader: /* glsl */ `
    ${FRAGMENT}
    flat varying vec4 vRadii;
    varying float vLimit;
    void main() {
      float away = length(vec2(vShape.x - clamp(vShape.x, 0.0, vShape.z), vShape.y));
      gl_FragColor = encoded(min(vRadii - away * vShape.w, vLimit));
    }
  `,
}

const POOLS: ShaderMaterialParameters = {
  ...BOTH_ONE,
  blendEquation: AddEquation,
  vertexShader: `${vertexFor('pool')} void main() { place(); }`,
  fragmentShader: /* glsl */ `
    ${FRAGMENT}
    void main() {
      // In lamp heights. Light on level ground falls with the cube of the distance from the lamp.
      float away = dot(vShape.xy, vShape.xy);
      float rim = max(1.0 - away / float(${POOL_REACH ** 2}), 0.0);
      gl_FragColor = vec4(0.0, 0.0, 0.0, vShape.z * rim * pow(1.0 + away * 1.3, -1.5));
    }
  `,
}

const kindNumber = (kind: (typeof MARKING_KINDS)[number]): string =>
  `${MARKING_KINDS.indexOf(kind) + 1}.0`
/** Declares each kind of marking as a number, such as `MARK_zebra`. */
export const MARKING_GLSL = MARKING_KINDS.map(
  (kind) => `const float MARK_${kind} = ${kindNumber(kind)};`,
).join('\n')

const MARKINGS: ShaderMaterialParameters = {
  blending: NoBlending,
  vertexShader: `${vertexFor('strip')} void main() { place(); }`,
  fragmentShader: /* glsl */ `
    ${FRAGMENT}
    ${MARKING_GLSL}
    void main() {
      float code = round(vShape.w);
      float kind = floor(code / ${TAGS}.0);
      float inside = min(vShape.y, vShape.z - vShape.y);
      float phase = (vShape.y - vShape.z * 0.5) * ${(2 * Math.PI) / WAVE_M};
      vec2 wave = vec2(cos(phase), sin(phase)) * 0.5 + 0.5;
      bool repeats = kind == MARK_zebra || kind == MARK_rail;
      gl_FragColor = vec4(encoded(vShape.x), repeats ? wave : vec2(encoded(inside)), code / 255.0);
    }
  `,
}

/**
 * The streets round the eye as distance fields in the layers of one texture. An edge that is read
 * from distances stays sharp however near it is, and lies on any ground through any lens.
 */
export class StreetFields {
  private readonly target = new WebGLArrayRenderTarget(
    FIELD_SIDE,
    FIELD_SIDE,
    LEVELS.length * SHEETS - 1,
    { depthBuffer: false, minFilter: LinearFilter, magFilter: LinearFilter },
  )
  readonly uniforms = {
    // It takes 44 MB, so it is not bound before a camera has come down.
    uStreets: { value: null as WebGLArrayRenderTarget['texture'] | null },
    uStreetMiddles: { value: LEVELS.map(() => new Vector2()) },
  }
  private readonly window = { value: new Vector3() }
  private readonly geometry = new BufferGeometry()
  private readonly outlines = this.meshOf(OUTLINES)
  private readonly pools = this.meshOf(POOLS)
  private readonly markings = this.meshOf(MARKINGS)
  private readonly drawn = new Set<FieldLevel>()

  constructor(private readonly sourceOf: (level: FieldLevel) => SheetSource) {}

  /** Draws the levels that an eye `overM` above the nearest ground can see, if they have moved. */
  follow(renderer: WebGLRenderer, eye: Vector3, overM: number): void {
    const before = renderer.getRenderTarget()
    for (const [index, level] of LEVELS.entries()) {
      if (overM > level.texelM * LEVEL_REACH) continue
      const stepM = level.texelM * STEP
      const middle = new Vector2(eye.x, eye.z).divideScalar(stepM).round().multiplyScalar(stepM)
      const held = at(this.uniforms.uStreetMiddles.value, index)
      if (this.drawn.has(level) && held.equals(middle)) continue
      this.drawn.add(level)
      held.copy(middle)
      this.window.value.set(middle.x, middle.y, level.texelM)
      const halfM = (level.texelM * FIELD_SIDE) / 2
      const corners = [-halfM, halfM].map((m): PlanePoint => [middle.x + m, middle.y + m])
      this.drawLevel(renderer, index * SHEETS, this.sourceOf(level).within(corners))
    }
    this.uniforms.uStreets.value = this.target.texture
    renderer.setRenderTarget(before)
  }

  /** Call when the GPU has lost them. */
  forget(): void {
    this.drawn.clear()
  }

  dispose(): void {
    for (const { material } of [this.outlines, this.pools, this.markings]) material.dispose()
    this.geometry.dispose()
    this.target.dispose()
  }

  private drawLevel(renderer: WebGLRenderer, firstLayer: number, sheets: Sheets): void {
    const start = (sheet: number): void => {
      renderer.setRenderTarget(this.target, firstLayer + sheet)
      renderer.clear()
    }
    const draw = (mesh: Mesh, layout: VertexLayout, lists: readonly TriangleList[]): void => {
      if (lists.length === 0) return
      fillGeometry(this.geometry, layout, lists)
      renderer.render(mesh, NO_CAMERA)
    }
    start(0)
    draw(this.outlines, OUTLINE_LAYOUT, sheets.edges)
    start(1)
    draw(this.outlines, OUTLINE_LAYOUT, sheets.surfaces)
    draw(this.pools, POOL_LAYOUT, sheets.pools)
    if (firstLayer + 2 === this.target.depth) return
    start(2)
    draw(this.markings, MARKING_LAYOUT, sheets.markings)
  }

  private meshOf(parameters: ShaderMaterialParameters): Mesh<BufferGeometry, ShaderMaterial> {
    const settings = { uniforms: { uWindow: this.window }, side: DoubleSide, depthTest: false }
    const mesh = new Mesh(this.geometry, new ShaderMaterial({ ...parameters, ...settings }))
    return Object.assign(mesh, { frustumCulled: false })
  }
}
