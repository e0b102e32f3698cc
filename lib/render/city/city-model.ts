import { BoxGeometry, Mesh, PlaneGeometry, Scene, ShaderMaterial, Vector2 } from 'three'
import type { BufferGeometry, IUniform } from 'three'
import { ANISOTROPY } from '@/lib/render/image-texture'
import type { Lens } from '@/lib/render/views/view'
import { addWallAnchors, splitLongEdges } from './geometry'
import { GROUND, PLINTH } from './ground.glsl'
import type { City } from './load-city'
import { noiseTexture } from './noise'
import { SKY } from './sky.glsl'
import { ROOFS, WALLS } from './solids.glsl'
import { SURFACE_GLSL, type SurfaceShader } from './surface.glsl'
import { treeCards, treeLumps } from './trees'
import { TREES } from './trees.glsl'

/** As a share of the map's width. */
const PLINTH_DEPTH = 0.016
const GROUND_CELLS = 64

/** The meshes of a city, drawn through one lens. */
export class CityModel {
  /** What casts shadows. */
  readonly solids = new Scene()
  /** What stands, and then what lies behind it, so that hidden pixels are never shaded. */
  readonly world = new Scene()
  private readonly noise = noiseTexture()
  private readonly casters: BufferGeometry[]
  private readonly meshes: Mesh<BufferGeometry, ShaderMaterial>[] = []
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
      uCurrent: { value: city.current },
      uNoise: { value: this.noise },
    }

    this.casters = [city.roofs, city.walls, treeLumps(city.trees)]
    for (const geometry of this.casters) {
      this.solids.add(Object.assign(new Mesh(geometry), { frustumCulled: false }))
    }

    this.world.add(
      this.mesh(splitLongEdges(city.roofs, lens.longestEdge), ROOFS),
      this.mesh(splitLongEdges(addWallAnchors(city.walls, city.roofs), lens.longestEdge), WALLS),
      this.mesh(treeCards(city.trees), TREES),
    )
    const ground = new PlaneGeometry(widthM, heightM, GROUND_CELLS, GROUND_CELLS)
    this.world.add(
      this.mesh(ground.rotateX(-Math.PI / 2), GROUND),
      this.mesh(plinthSides(widthM, heightM), PLINTH),
      this.mesh(new PlaneGeometry(2, 2), SKY),
    )
  }

  dispose(): void {
    for (const part of [this.noise, ...this.casters]) part.dispose()
    for (const { geometry, material } of this.meshes) {
      geometry.dispose()
      material.dispose()
    }
  }

  private mesh(geometry: BufferGeometry, shader: SurfaceShader): Mesh {
    const { shared, vertex, fragment, cutOut = false } = shader
    const { project, rayThrough } = this.lens.glsl
    const material = new ShaderMaterial({
      uniforms: this.uniforms,
      alphaToCoverage: cutOut,
      vertexShader: [SURFACE_GLSL, project, shared, vertex].join('\n'),
      fragmentShader: [SURFACE_GLSL, rayThrough, shared, fragment].join('\n'),
    })
    const mesh = new Mesh(geometry, material)
    mesh.frustumCulled = false
    mesh.renderOrder = this.meshes.length
    this.meshes.push(mesh)
    return mesh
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
