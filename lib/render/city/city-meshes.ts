import { DoubleSide, Mesh, Scene, ShaderMaterial, type BufferGeometry, type IUniform } from 'three'
import type { Lens } from '@/lib/render/views/view'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'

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
  private readonly materials = new Map<SurfaceShader, ShaderMaterial>()

  /** Every shader can read the `uniforms`, also those that are added to it later. */
  constructor(
    readonly lens: Lens,
    private readonly defines: Record<string, boolean>,
    readonly uniforms: Record<string, IUniform>,
  ) {
    Object.assign(uniforms, lens.uniforms)
  }

  /** Meshes with the same `order` are drawn shader by shader. */
  add(geometry: BufferGeometry, shader: SurfaceShader, order: number): SurfaceMesh {
    const mesh = new Mesh(geometry, this.materialOf(shader))
    this.world.add(Object.assign(mesh, { frustumCulled: false, renderOrder: order }))
    return mesh
  }

  addCaster(geometry: BufferGeometry): Mesh {
    const caster = Object.assign(new Mesh(geometry), { frustumCulled: false })
    this.solids.add(caster)
    return caster
  }

  dispose(): void {
    for (const material of this.materials.values()) material.dispose()
  }

  private materialOf(shader: SurfaceShader): ShaderMaterial {
    const { shared, vertex, fragment, cutOut = false, settings } = shader
    const { project, rayThrough } = this.lens.glsl
    const material =
      this.materials.get(shader) ??
      new ShaderMaterial({
        defines: this.defines,
        uniforms: this.uniforms,
        ...settings,
        alphaToCoverage: cutOut,
        ...(shader.isTranslucent && {
          transparent: true,
          depthTest: false,
          side: DoubleSide,
          forceSinglePass: true,
        }),
        vertexShader: [SURFACE_GLSL, project, shared, vertex].join('\n'),
        fragmentShader: [SURFACE_GLSL, rayThrough, shared, fragment].join('\n'),
      })
    this.materials.set(shader, material)
    return material
  }
}
