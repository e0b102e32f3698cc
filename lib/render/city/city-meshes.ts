import {
  Mesh,
  Points,
  Scene,
  type BufferGeometry,
  type Camera,
  type IUniform,
  type Object3D,
  type ShaderMaterial,
  type WebGLRenderer,
} from 'three'
import type { Lens } from '@/lib/render/views/view'
import { ShaderVariants, type Features } from './shader-variants'
import type { SurfaceShader } from './surface.glsl'

export type SurfaceMesh = Mesh<BufferGeometry, ShaderMaterial>

/** What stands is drawn before what lies behind it, so that hidden pixels are never shaded. */
export const DRAW_ORDER = {
  near: 0,
  buildings: 1,
  trees: 2,
  streets: 3,
  ground: 4,
  sky: 6,
} as const

/** The meshes of a city, compiled for one lens. Whoever adds a geometry disposes of it. */
export class CityMeshes {
  /** What casts shadows and blocks the sky. */
  readonly solids = new Scene()
  readonly world = new Scene()
  private readonly shaders = new Map<SurfaceShader, ShaderVariants>()
  private readying?: Promise<unknown>
  private readonly variantsOf = new WeakMap<object, ShaderVariants>()

  /** Every shader can read the `uniforms`, also those that are added to it later. */
  constructor(
    readonly lens: Lens,
    readonly defines: Record<string, boolean>,
    readonly uniforms: Record<string, IUniform>,
    readonly lacks: readonly (keyof Features)[] = [],
  ) {
    Object.assign(uniforms, lens.uniforms)
  }

  /** Meshes with the same `order` are drawn shader by shader. */
  add(geometry: BufferGeometry, shader: SurfaceShader, order: number): SurfaceMesh {
    return this.adopt(new Mesh(geometry, this.variantsFor(shader).general), shader, order)
  }

  addPoints(geometry: BufferGeometry, shader: SurfaceShader, order: number): Points {
    return this.adopt(new Points(geometry, this.variantsFor(shader).general), shader, order)
  }

  addCaster(geometry: BufferGeometry): Mesh {
    const caster = Object.assign(new Mesh(geometry), { frustumCulled: false })
    this.solids.add(caster)
    return caster
  }

  /** Onto the current target. Without `features`, every shader is the general one. */
  draw(renderer: WebGLRenderer, camera: Camera, features?: Features): void {
    const chosen = new Map<ShaderVariants, ShaderMaterial>()
    this.world.traverseVisible((object) => {
      const [mesh, variants] = [object as SurfaceMesh, this.variantsOf.get(object)]
      if (!variants) return
      mesh.material =
        chosen.get(variants) ??
        (features ? variants.leanest(features, mesh, { renderer, camera }) : variants.general)
      chosen.set(variants, mesh.material)
    })
    renderer.render(this.world, camera)
    // What only a camera in the streets sees must not be compiled while it is coming down.
    if (features && !this.readying) this.readying = renderer.compileAsync(this.world, camera)
  }

  /** Resolves once the last frame could be drawn again with its leanest shaders. */
  async compiled(): Promise<void> {
    await Promise.all([
      this.readying,
      ...[...this.shaders.values()].map(({ compiling }) => compiling),
    ])
  }

  dispose(): void {
    // three.js goes on asking after a material that it is compiling.
    void this.compiled().then(() => {
      for (const variants of this.shaders.values()) variants.dispose()
    })
  }

  private variantsFor(shader: SurfaceShader): ShaderVariants {
    const variants = this.shaders.get(shader) ?? new ShaderVariants(shader, this)
    this.shaders.set(shader, variants)
    return variants
  }

  private adopt<Drawn extends Object3D>(drawn: Drawn, shader: SurfaceShader, order: number): Drawn {
    this.variantsOf.set(drawn, this.variantsFor(shader))
    this.world.add(Object.assign(drawn, { frustumCulled: false, renderOrder: order }))
    return drawn
  }
}
