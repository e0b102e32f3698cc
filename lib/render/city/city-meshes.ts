import {
  BufferGeometry,
  CircleGeometry,
  DoubleSide,
  Mesh,
  PlaneGeometry,
  Scene,
  ShaderMaterial,
  type IUniform,
  type Vector3,
} from 'three'
import { ANISOTROPY } from '@/lib/render/image-texture'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import { GroundMesh } from '@/lib/render/terrain/ground-mesh'
import type { Land } from '@/lib/render/terrain/land'
import { FAR_HILLS, HILLS, PLAIN, PLAIN_MASK } from '@/lib/render/terrain/landscape.glsl'
import type { Lens } from '@/lib/render/views/view'
import type { LoadedCity } from './load-city'
import { PLINTH } from './plinth.glsl'
import { SKY } from './sky.glsl'
import { ROOFS, WALLS } from './solids.glsl'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'
import { TessellatedMesh } from './tessellated-mesh'
import { treeBillboards, treeHider, TREES, treeShadowCasters } from './trees'

type SurfaceMesh = Mesh<BufferGeometry, ShaderMaterial>

/** A part whose edges a curved lens must have cut, from the geometry that it was given. */
interface BentPart {
  part: SurfaceMesh
  tessellated?: TessellatedMesh
}

/** Gives a part of the plan its shape, and what casts its shadow, if anything does. */
export type Reshape = (geometry: BufferGeometry, caster?: BufferGeometry) => void

/** The meshes of a city, drawn through one lens. */
export class CityMeshes {
  /** What casts shadows. */
  readonly solids = new Scene()
  /** What stands, and then what lies behind it, so that hidden pixels are never shaded. */
  readonly world = new Scene()
  private readonly casters: Mesh[] = []
  private readonly parts: SurfaceMesh[] = []
  private readonly buildings: BentPart[]
  private readonly treeHiders: ((hidden: readonly number[]) => void)[]
  /** A flat city needs none. */
  private readonly ground?: GroundMesh
  private readonly uniforms: Record<string, IUniform>

  constructor(
    city: LoadedCity,
    private readonly land: Land,
    private readonly lens: Lens,
    uniforms: Record<string, IUniform>,
  ) {
    city.basemap.anisotropy = ANISOTROPY
    this.uniforms = {
      ...uniforms,
      ...lens.uniforms,
      uBasemap: { value: city.basemap },
      uLights: { value: city.lights },
      uCurrent: { value: city.current },
    }

    const trees = treeBillboards(city.trees, city.ground)
    const crowns = treeShadowCasters(city.trees, city.ground)
    this.treeHiders = [trees, crowns].map((geometry) => treeHider(geometry, city.trees.length))
    for (const geometry of [city.roofs, city.walls, crowns]) this.addCaster(geometry)

    this.buildings = [{ part: this.add(city.roofs, ROOFS) }, { part: this.add(city.walls, WALLS) }]
    this.add(trees, TREES)
    const picture = lens.isRound ? new CircleGeometry(1.02, 24) : new PlaneGeometry(2, 2)
    if (!land.isFlat) {
      this.ground = new GroundMesh(land)
      this.add(this.ground.near.geometry, HILLS)
      this.add(this.ground.far.geometry, FAR_HILLS)
    }
    const plain = land.isFlat ? [PLAIN_MASK, PLAIN] : []
    const backdrops = city.manifest.format === 1 ? [PLINTH] : [...plain, SKY]
    for (const shader of backdrops) this.add(picture, shader)
  }

  fitGround(eye: Vector3, view: ViewDetail): void {
    this.ground?.fit(eye, view)
  }

  /** Cuts the buildings' edges until none spans more than `widest` radians from the eye. */
  tessellate(eye: Vector3, widest: number): void {
    for (const building of this.buildings.filter(({ part }) => part.visible)) {
      building.tessellated ??= new TessellatedMesh(building.part.geometry)
      building.tessellated.fit(eye, widest)
      building.part.geometry = building.tessellated.geometry
    }
  }

  /** Adds what moves. It comes before the ground, like all else that stands. */
  addMoving(
    geometry: BufferGeometry,
    shader: SurfaceShader,
    uniforms: Record<string, IUniform>,
  ): void {
    Object.assign(this.uniforms, uniforms)
    this.add(geometry, shader).renderOrder = -1
  }

  /** Adds a part of the plan, which is not drawn until it has a shape. */
  addPlanned(shader: SurfaceShader): Reshape {
    const bent: BentPart = { part: this.add(new BufferGeometry(), shader) }
    const shadow = this.addCaster(new BufferGeometry())
    bent.part.renderOrder = -1
    if (!shader.cutOut) this.buildings.push(bent)
    return (geometry, caster = new BufferGeometry()) => {
      for (const old of [bent.part, shadow]) old.geometry.dispose()
      Object.assign(bent.part, { geometry, visible: Boolean(geometry.index?.count) })
      Object.assign(shadow, { geometry: caster, visible: Boolean(caster.index?.count) })
      bent.tessellated = undefined
    }
  }

  /** Takes away those of the city's own trees that have these indices. */
  hideTrees(hidden: readonly number[]): void {
    for (const hide of this.treeHiders) hide(hidden)
  }

  dispose(): void {
    for (const { geometry } of [...this.casters, ...this.parts]) geometry.dispose()
    for (const { material } of this.parts) material.dispose()
  }

  private addCaster(geometry: BufferGeometry): Mesh {
    const caster = Object.assign(new Mesh(geometry), { frustumCulled: false })
    this.casters.push(caster)
    this.solids.add(caster)
    return caster
  }

  private add(geometry: BufferGeometry, shader: SurfaceShader): SurfaceMesh {
    const { shared, vertex, fragment, cutOut = false, settings } = shader
    const { project, rayThrough } = this.lens.glsl
    const material = new ShaderMaterial({
      defines: this.land.defines,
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
    const part = new Mesh(geometry, material)
    part.frustumCulled = false
    part.renderOrder = this.parts.length
    this.parts.push(part)
    this.world.add(part)
    return part
  }
}
