import {
  CircleGeometry,
  Mesh,
  PlaneGeometry,
  Scene,
  ShaderMaterial,
  type BufferGeometry,
  type IUniform,
  type Vector3,
} from 'three'
import { ANISOTROPY } from '@/lib/render/image-texture'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import { GroundMesh } from '@/lib/render/terrain/ground-mesh'
import { TERRAIN } from '@/lib/render/terrain/ground.glsl'
import type { Land } from '@/lib/render/terrain/land'
import type { Lens } from '@/lib/render/views/view'
import type { LoadedCity } from './load-city'
import { PLINTH } from './plinth.glsl'
import { SKY } from './sky.glsl'
import { ROOFS, WALLS } from './solids.glsl'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'
import { TessellatedMesh } from './tessellated-mesh'
import { treeBillboards, TREES, treeShadowCasters } from './trees'

type SurfaceMesh = Mesh<BufferGeometry, ShaderMaterial>

/** The meshes of a city, drawn through one lens. */
export class CityMeshes {
  /** What casts shadows. */
  readonly solids = new Scene()
  /** What stands, and then what lies behind it, so that hidden pixels are never shaded. */
  readonly world = new Scene()
  private readonly casters: BufferGeometry[]
  private readonly parts: SurfaceMesh[] = []
  private readonly buildings: { part: SurfaceMesh; tessellated?: TessellatedMesh }[]
  /** A format 1 city has none. */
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

    this.casters = [city.roofs, city.walls, treeShadowCasters(city.trees, city.ground)]
    for (const geometry of this.casters) {
      this.solids.add(Object.assign(new Mesh(geometry), { frustumCulled: false }))
    }

    this.buildings = [{ part: this.add(city.roofs, ROOFS) }, { part: this.add(city.walls, WALLS) }]
    this.add(treeBillboards(city.trees, city.ground), TREES)
    if (city.manifest.format > 1) {
      this.ground = new GroundMesh(land)
      this.add(this.ground.geometry, TERRAIN)
    }
    const picture = lens.isRound ? new CircleGeometry(1.02, 24) : new PlaneGeometry(2, 2)
    this.add(picture, this.ground ? SKY : PLINTH)
  }

  fitGround(eye: Vector3, view: ViewDetail): void {
    this.ground?.fit(eye, view)
  }

  /** Cuts the buildings' edges until none spans more than `widest` radians from the eye. */
  tessellate(eye: Vector3, widest: number): void {
    for (const building of this.buildings) {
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

  dispose(): void {
    const ofParts = this.parts.flatMap(({ geometry, material }) => [geometry, material])
    for (const resource of [...this.casters, ...ofParts]) resource.dispose()
  }

  private add(geometry: BufferGeometry, shader: SurfaceShader): SurfaceMesh {
    const { shared, vertex, fragment, cutOut = false, liesUnder = false } = shader
    const { project, rayThrough } = this.lens.glsl
    const material = new ShaderMaterial({
      defines: this.land.defines,
      uniforms: this.uniforms,
      polygonOffset: liesUnder,
      polygonOffsetFactor: 1,
      alphaToCoverage: cutOut,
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
