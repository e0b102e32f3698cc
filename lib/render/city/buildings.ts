import { BufferGeometry, type Mesh } from 'three'
import { DRAW_ORDER, type CityMeshes, type SurfaceMesh } from './city-meshes'
import type { CityFrame, CityPart, PartSetup } from './city-part'
import { ROOFS, WALLS } from './solids.glsl'
import type { SurfaceShader } from './surface.glsl'
import { TessellatedMesh } from './tessellated-mesh'

/** A mesh whose edges a curved lens must have cut, from the geometry that it was given. */
interface BentMesh {
  mesh: SurfaceMesh
  caster: Mesh
  tessellated?: TessellatedMesh
}

/** Gives a part of the plan its shape, and what casts its shadow, if anything does. */
export type Reshape = (geometry: BufferGeometry, caster?: BufferGeometry) => void

/** The city's own buildings, and what a plan adds to them. */
export class Buildings implements CityPart {
  private readonly meshes: CityMeshes
  private readonly all: BentMesh[] = []

  constructor({ city, meshes }: PartSetup) {
    this.meshes = meshes
    this.add(city.roofs, ROOFS, DRAW_ORDER.buildings)
    this.add(city.walls, WALLS, DRAW_ORDER.buildings)
  }

  /** Cuts the edges until none spans more than the lens allows. */
  fit({ eye, widestEdge }: CityFrame): void {
    if (widestEdge === Infinity) return
    for (const bent of this.all.filter(({ mesh }) => mesh.visible)) {
      if (bent.mesh.material.alphaToCoverage) continue
      bent.tessellated ??= new TessellatedMesh(bent.mesh.geometry)
      bent.tessellated.fit(eye, widestEdge)
      bent.mesh.geometry = bent.tessellated.geometry
    }
  }

  /** Adds a part of the plan, which is not drawn until it has a shape. */
  addPlanned(shader: SurfaceShader): Reshape {
    const bent = this.add(new BufferGeometry(), shader, DRAW_ORDER.near)
    return (geometry, caster = new BufferGeometry()) => {
      for (const old of [bent.mesh, bent.caster]) old.geometry.dispose()
      Object.assign(bent.mesh, { geometry, visible: Boolean(geometry.index?.count) })
      Object.assign(bent.caster, { geometry: caster, visible: Boolean(caster.index?.count) })
      bent.tessellated = undefined
    }
  }

  dispose(): void {
    for (const { geometry } of this.all.flatMap(({ mesh, caster }) => [mesh, caster]))
      geometry.dispose()
  }

  private add(geometry: BufferGeometry, shader: SurfaceShader, order: number): BentMesh {
    const { meshes } = this
    const bent = { mesh: meshes.add(geometry, shader, order), caster: meshes.addCaster(geometry) }
    this.all.push(bent)
    return bent
  }
}
