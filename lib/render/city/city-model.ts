import { BoxGeometry, Mesh, PlaneGeometry, Scene, ShaderMaterial, Vector2 } from 'three'
import type { BufferGeometry, Camera, IUniform, WebGLRenderer } from 'three'
import { ANISOTROPY } from '@/lib/render/image-texture'
import type { Lens } from '@/lib/render/views/view'
import { addWallAnchors, splitLongEdges } from './geometry'
import { GROUND, PLINTH, SKY } from './ground.glsl'
import type { City } from './load-city'
import { ROOFS, TREES, WALLS } from './solids.glsl'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'
import { plantTrees } from './trees'

/** As a share of the map's width. */
const PLINTH_DEPTH = 0.016
const GROUND_CELLS = 64

/** The meshes of a city, drawn through one lens. */
export class CityModel {
  /** What casts shadows. */
  readonly solids = new Scene()
  private readonly surroundings = new Scene()
  private readonly materials: ShaderMaterial[] = []
  private readonly uniforms: Record<string, IUniform>

  constructor(
    city: City,
    private readonly lens: Lens,
    uniforms: Record<string, IUniform>,
  ) {
    const { widthM, heightM } = city.manifest
    city.basemap.anisotropy = ANISOTROPY
    this.uniforms = {
      ...uniforms,
      ...lens.uniforms,
      uMapSize: { value: new Vector2(widthM, heightM) },
      uBasemap: { value: city.basemap },
      uLights: { value: city.lights },
    }

    this.solids.add(
      this.mesh(splitLongEdges(city.roofs, lens.longestEdge), ROOFS),
      this.mesh(splitLongEdges(addWallAnchors(city.walls), lens.longestEdge), WALLS),
      plantTrees(city.trees, this.material(TREES)),
    )
    const ground = new PlaneGeometry(widthM, heightM, GROUND_CELLS, GROUND_CELLS)
    this.surroundings.add(
      this.mesh(ground.rotateX(-Math.PI / 2), GROUND),
      this.mesh(plinthSides(widthM, heightM), PLINTH),
      this.mesh(new PlaneGeometry(2, 2), SKY),
    )

    for (const [order, mesh] of this.meshes.entries()) {
      mesh.renderOrder = order
      mesh.frustumCulled = false
    }
  }

  /** From near to far, so that hidden pixels are never shaded. */
  draw(renderer: WebGLRenderer, camera: Camera): void {
    renderer.render(this.solids, camera)
    renderer.render(this.surroundings, camera)
  }

  dispose(): void {
    for (const mesh of this.meshes) mesh.geometry.dispose()
    for (const material of this.materials) material.dispose()
  }

  private get meshes(): Mesh[] {
    return [...this.solids.children, ...this.surroundings.children] as Mesh[]
  }

  private mesh(geometry: BufferGeometry, shader: SurfaceShader): Mesh {
    return new Mesh(geometry, this.material(shader))
  }

  private material({ shared, vertex, fragment }: SurfaceShader): ShaderMaterial {
    const { project, rayThrough } = this.lens.glsl
    const material = new ShaderMaterial({
      uniforms: this.uniforms,
      vertexShader: [SURFACE_GLSL, project, shared, vertex].join('\n'),
      fragmentShader: [SURFACE_GLSL, rayThrough, shared, fragment].join('\n'),
    })
    this.materials.push(material)
    return material
  }
}

function plinthSides(width: number, height: number): BufferGeometry {
  const depth = width * PLINTH_DEPTH
  const box = new BoxGeometry(width, depth, height, GROUND_CELLS, 1, GROUND_CELLS)
  const corners = Array.from(box.index?.array ?? [])
  const normal = box.getAttribute('normal')
  box.setIndex(corners.filter((corner) => normal.getY(corner) === 0))
  return box.translate(0, -depth / 2, 0)
}
