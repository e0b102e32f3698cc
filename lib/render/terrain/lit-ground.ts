import { Vector2, WebGLRenderTarget, type IUniform, type WebGLRenderer } from 'three'
import { clamp } from '@/lib/geometry/numbers'
import type { CityMeshes } from '@/lib/render/city/city-meshes'
import { SURFACE_GLSL } from '@/lib/render/city/surface.glsl'
import {
  disposeQuad,
  drawQuad,
  fullscreenQuad,
  MIPMAPPED,
  type FullscreenQuad,
} from '@/lib/render/fullscreen-quad'
import type { GroundCell } from './ground-mesh'
import { GROUND_NEEDS, INSHORE, MAP_EDGE_GLSL } from './ground-survey'
import { LAND_SURFACE_GLSL } from './land-surface.glsl'
import { landUv } from './relief-map'

/** One covers the map and the other all the land. Each has a bit, and names for shaders. */
export const LIT_SHEETS = [
  { bit: 32, toUv: 'mapSheetUv', color: 'uLitMap', light: 'uMapLight' },
  { bit: 64, toUv: 'landUv', color: 'uLitLand', light: 'uLandLight' },
] as const
const [MAP_SHEET, LAND_SHEET] = LIT_SHEETS

/** The map's sheet is this many times its size, so that the cells along its edge lie on it. */
const MAP_SHEET_SCALE = 1.12

export const MAP_SHEET_GLSL = /* glsl */ `
  vec2 mapSheetUv(vec2 eastSouth) {
    return mapUv(eastSouth / ${MAP_SHEET_SCALE});
  }
`

/** Light is stored as a share of this. */
export const LIGHT_RANGE = 1.5

/** How many pixels a texel may cover: on the map, and on the land round it, which is soft anyway. */
const COARSEST = { map: 1.5, land: 3 }
/** The light must rest this long before it is worth baking. The work is then spread over a time. */
const REST_MS = 400
const BAKE_MS = 1000

const FRAGMENT = /* glsl */ `
  ${SURFACE_GLSL}
  ${MAP_EDGE_GLSL}
  ${LAND_SURFACE_GLSL}
  uniform bool uIsLand;
  uniform bool uIsLight;
  varying vec2 vUv;

  void main() {
    vec2 at = uIsLand ? placeOfLandUv(vUv) : (vUv - 0.5) * uMapSize * ${MAP_SHEET_SCALE};
    vec3 world = vec3(at.x, groundHeight(at), at.y);
    vec2 onLand = uIsLand ? vUv : landUv(at);
    float openness = 1.0;
    #ifdef HILLS
      openness = texture(uHillShadows, onLand).b;
    #endif
    Ground ground = landAt(world, shadowPoint(world, UP), onLand, openness);
    vec3 light = illumination(normalize(ground.normal), ground.sunlit, ground.skylit * ground.skylit);
    gl_FragColor = uIsLight ? vec4(light / ${LIGHT_RANGE}, ground.sunlit) : litGround(ground, world, light);
  }
`

interface Sheet {
  target: WebGLRenderTarget
  isLand: boolean
  isLight: boolean
}

/**
 * The ground with its light on it, baked while the sun and the plan rest. In a moving picture, ground
 * so far off that a texel is about a pixel then takes one texture read in place of a dozen.
 */
export class LitGround {
  private readonly sheets: Sheet[]
  private readonly switches = { uIsLand: { value: false }, uIsLight: { value: false } }
  private readonly quad: FullscreenQuad
  private readonly mapPixels = new Vector2()
  private lighting?: string
  private restsSinceMs = Infinity
  private baked = 0

  constructor(
    { uniforms, defines }: CityMeshes,
    private readonly mapSize: Vector2,
  ) {
    this.sheets = LIT_SHEETS.flatMap((sheet) =>
      [sheet.color, sheet.light].map((name) => {
        const isLight = name === sheet.light
        const target = new WebGLRenderTarget(1, 1, MIPMAPPED)
        uniforms[name] = { value: target.texture } satisfies IUniform
        return { target, isLand: sheet === LAND_SHEET, isLight }
      }),
    )
    const macros = [...Object.keys(GROUND_NEEDS), 'SUN', 'LAMPS', 'FLOOD', 'PLAN']
    this.quad = fullscreenQuad({
      defines: { ...defines, ...Object.fromEntries(macros.map((name) => [name, true])) },
      uniforms: Object.assign(uniforms, this.switches),
      fragmentShader: FRAGMENT,
    })
  }

  /**
   * Call for each frame of a moving picture. `lighting` differs whenever the lit ground would.
   * Returns whether the sheets can be used.
   */
  update(renderer: WebGLRenderer, lighting: unknown, mapPixels: Vector2, nowMs: number): boolean {
    const wanted = JSON.stringify([lighting, mapPixels])
    if (wanted !== this.lighting) this.pause(0)
    this.lighting = wanted
    this.mapPixels.copy(mapPixels)
    this.restsSinceMs = Math.min(this.restsSinceMs, nowMs - this.baked * BAKE_MS)
    const due = clamp((nowMs - this.restsSinceMs - REST_MS) / BAKE_MS, 0, 1)
    if (due > this.baked) for (const sheet of this.sheets) this.bake(renderer, sheet, due)
    this.baked = Math.max(this.baked, due)
    return this.baked === 1
  }

  /** Call when the picture comes to rest, so that its next move does not begin with all the work. */
  pause(baked = this.baked): void {
    this.baked = baked
    this.restsSinceMs = Infinity
  }

  /** The kind of a cell, if a sheet is fine enough for it. `finestM` is a texel of what it replaces. */
  kindOf({ x, z, cellM, pixelM, needs }: GroundCell, finestM: number): number | undefined {
    const { MAPPED, WATER, COUNTRY, BEYOND, ON_MAP } = GROUND_NEEDS
    const { x: widthM, y: heightM } = this.mapSize
    // Of the map itself, only its currents and its lamps are still read.
    const left = (needs & (WATER | BEYOND | ON_MAP)) | (needs & INSHORE ? MAPPED : 0)
    const reach = Math.max(Math.max(x + cellM, -x) / widthM, Math.max(z + cellM, -z) / heightM)
    if (reach * 2 < MAP_SHEET_SCALE) {
      const texelM = (widthM * MAP_SHEET_SCALE) / this.mapPixels.x
      return texelM < Math.max(COARSEST.map * pixelM, finestM * MAP_SHEET_SCALE * 1.01)
        ? left | MAP_SHEET.bit
        : undefined
    }
    const widths = Math.min(Math.abs(x), Math.abs(z)) / widthM
    const texels = (landUv(widths + cellM / widthM) - landUv(widths)) * this.landSide
    const hasTown = needs & MAPPED && needs & COUNTRY && reach * 2 - (2 * cellM) / heightM < 1
    return cellM / texels < (hasTown ? COARSEST.map : COARSEST.land) * pixelM
      ? left | LAND_SHEET.bit
      : undefined
  }

  dispose(): void {
    for (const { target } of this.sheets) target.dispose()
    disposeQuad(this.quad)
  }

  private get landSide(): number {
    return Math.ceil(this.mapPixels.x / 2)
  }

  /** The rows from where it had come to the share that is `due`. */
  private bake(renderer: WebGLRenderer, { target, isLand, isLight }: Sheet, due: number): void {
    const full = isLand ? new Vector2().setScalar(this.landSide) : this.mapPixels.clone()
    const { x: width, y: height } = full.divideScalar(isLight ? 2 : 1).ceil()
    const [from, to] = [Math.floor(this.baked * height), Math.ceil(due * height)]
    target.setSize(width, height)
    target.scissor.set(0, from, width, to - from)
    target.scissorTest = true
    this.switches.uIsLand.value = isLand
    this.switches.uIsLight.value = isLight
    renderer.setRenderTarget(target)
    // three.js rebuilds mipmaps after every draw, and only the last one needs them.
    target.texture.generateMipmaps = due === 1
    drawQuad(renderer, this.quad)
  }
}
