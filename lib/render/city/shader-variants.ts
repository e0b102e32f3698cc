import {
  DoubleSide,
  ShaderMaterial,
  type Camera,
  type IUniform,
  type Mesh,
  type Points,
  type WebGLRenderer,
} from 'three'
import type { Lens } from '@/lib/render/views/view'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'

type Reading = (uniform: string) => number

/**
 * What a frame may lack, and how its uniforms tell. Each is a macro that a shader can put needless
 * work under. That work must also come to nothing when it runs, since the general variant has them all.
 */
const FEATURES = {
  SUN: (read) => read('uSunLight') > 0,
  STARS: (read) => read('uSunLight') === 0,
  LAMPS: (read) => read('uLamps') > 0,
  PAINTED: (read) => read('uPainted') > 0,
  FADING: (read) => read('uFade') < 1,
  FLOOD: (read) => read('uHasFlood') > 0,
  PLAN: (read) => read('uHasPlan') > 0,
  RAIN: (read) => read('uRain') > 0,
  NEAR: (read) => read('uNearStrength') + read('uNearShadowFit') > 0,
  STREETS: (read) => read('uHasStreets') > 0,
} satisfies Record<string, (read: Reading) => boolean>

export type Features = Record<keyof typeof FEATURES, boolean>

export function featuresOf(uniforms: Record<string, IUniform>): Features {
  // A vector counts as its first number.
  const read: Reading = (name) => {
    const value: unknown = uniforms[name]?.value ?? 0
    return Number(value instanceof Object && 'x' in value ? value.x : value)
  }
  const features = Object.entries(FEATURES).map(([name, isOn]) => [name, isOn(read)])
  return Object.fromEntries(features) as Features
}

/** What all of a city's shaders are compiled with. */
export interface ShaderSetup {
  lens: Lens
  defines: Record<string, boolean>
  uniforms: Record<string, IUniform>
  /** What no frame of this view has, so that not even the general variant needs it. */
  lacks: readonly string[]
}

interface Variant {
  material: ShaderMaterial
  isReady: boolean
}

/**
 * One shader's materials. The general one draws anything. Leaner ones, which give the same pixels,
 * are compiled in the background and take over when they are ready, so no show waits for them.
 */
export class ShaderVariants {
  readonly general: ShaderMaterial
  /** Resolves when no variant is on its way. */
  compiling: Promise<unknown> = Promise.resolve()
  private readonly lean = new Map<string, Variant>()

  constructor(
    private readonly shader: SurfaceShader,
    private readonly setup: ShaderSetup,
  ) {
    const macros = Object.keys({ ...FEATURES, ...shader.needs })
    this.general = this.compiledWith(macros.filter((name) => !setup.lacks.includes(name)))
  }

  /** The leanest that is ready. The renderer's target must be the one that will be drawn on. */
  leanest(
    features: Features,
    drawn: Mesh | Points,
    { renderer, camera }: { renderer: WebGLRenderer; camera: Camera },
  ): ShaderMaterial {
    const wanted = Object.entries({ ...features, ...this.shader.needs })
    const macros = wanted.filter(([, isOn]) => isOn).map(([name]) => name)
    const known = this.lean.get(macros.join())
    if (known) return known.isReady ? known.material : this.general

    const variant = { material: this.compiledWith(macros), isReady: false }
    this.lean.set(macros.join(), variant)
    const sample = Object.assign(drawn.clone(false), { material: variant.material })
    const compiled = renderer.compileAsync(sample, camera)
    this.compiling = Promise.all([this.compiling, compiled.then(() => (variant.isReady = true))])
    return this.general
  }

  dispose(): void {
    this.general.dispose()
    for (const { material } of this.lean.values()) material.dispose()
  }

  private compiledWith(macros: readonly string[]): ShaderMaterial {
    const { shared, vertex, fragment, cutOut = false, settings, isTranslucent } = this.shader
    const { lens, defines, uniforms } = this.setup
    const { project, rayThrough } = lens.glsl
    return new ShaderMaterial({
      defines: {
        ...defines,
        ...Object.fromEntries(macros.map((name) => [name, true])),
        ROUND: Boolean(lens.isRound),
      },
      uniforms,
      ...settings,
      alphaToCoverage: cutOut,
      ...(isTranslucent && {
        transparent: true,
        depthTest: false,
        side: DoubleSide,
        forceSinglePass: true,
      }),
      vertexShader: [SURFACE_GLSL, project, shared, vertex].join('\n'),
      fragmentShader: [SURFACE_GLSL, rayThrough, shared, fragment].join('\n'),
    })
  }
}
