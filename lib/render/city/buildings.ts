import {
  BufferAttribute,
  BufferGeometry,
  Frustum,
  Matrix4,
  OrthographicCamera,
  Sphere,
  Vector2,
  Vector4,
  type Camera,
  type Mesh,
  type Points,
  type WebGLRenderer,
} from 'three'
import type { SurfaceName } from '@/lib/protocol/mesh-tiles'
import type { BlockView } from '@/lib/render/buildings/block-tree'
import { BuildingStock, type DrawnBlock } from '@/lib/render/buildings/building-stock'
import { Horizon } from '@/lib/render/buildings/horizon'
import { DOTS, SPRITES } from '@/lib/render/buildings/points.glsl'
import { NEAR_ROOFS, ROOFS } from '@/lib/render/buildings/roofs.glsl'
import { NEAR_PIXEL_M } from '@/lib/render/buildings/solid.glsl'
import { structuresOf } from '@/lib/render/buildings/structures'
import type { GroundAt } from '@/lib/render/buildings/wall-panels'
import { NEAR_WALLS, WALLS } from '@/lib/render/buildings/walls.glsl'
import { DRAW_ORDER, type CityMeshes, type SurfaceMesh } from './city-meshes'
import type { CityFrame, CityPart, PartSetup } from './city-part'
import type { SurfaceShader } from './surface.glsl'
import { TessellatedMesh } from './tessellated-mesh'

/** A view whose details reach this far is a show's, and compiles them before it needs them. */
const SHOW_NEAR_M = 100
/** From straight above, no error is foreshortened, and the picture may lie on a physical model. */
const TABLE_SHARE = 0.25
/** From higher over the ground, too little is hidden to be worth looking for. */
const LOW_EYE_M = 120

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
  private readonly own: BuildingStock
  private added?: BuildingStock
  private readonly pools: Record<keyof DrawnBlock, MeshPool>
  private readonly groundAt: GroundAt
  private readonly horizon = new Horizon()
  private isLow = false
  private readonly casters: MeshPool
  private readonly fixtures: BentMesh[] = []
  private readonly uniforms = {
    uNearM: { value: 0 },
    uLeastCover: { value: 0 },
    uViewportPixels: { value: new Vector2() },
  }

  constructor({ city, land, meshes }: PartSetup) {
    this.groundAt = (x, z) => land.heightAt(x, z)
    this.meshes = meshes
    this.own = new BuildingStock(city.structures)
    Object.assign(meshes.uniforms, this.uniforms)
    const poolOf = (shader: SurfaceShader, order: number): MeshPool =>
      new MeshPool(() => meshes.add(NOTHING, shader, order))
    this.pools = {
      nearWalls: poolOf(NEAR_WALLS, DRAW_ORDER.near),
      nearRoofs: poolOf(NEAR_ROOFS, DRAW_ORDER.near),
      walls: poolOf(WALLS, DRAW_ORDER.buildings),
      roofs: poolOf(ROOFS, DRAW_ORDER.buildings),
      sprites: new MeshPool(() => this.addPoints(SPRITES)),
      dots: new MeshPool(() => this.addPoints(DOTS)),
    }

    this.casters = new MeshPool(() => meshes.addCaster(NOTHING))
    meshes.solids.onBeforeRender = (renderer, _scene, camera) => {
      const view = mapView(renderer, camera, city.manifest.widthM)
      const map = camera instanceof OrthographicCamera ? 'shadows' : 'heights'
      this.casters.show(this.stocks.flatMap((stock) => stock.casters(view, map)))
    }
  }

  fit(frame: CityFrame): void {
    const { pools } = this
    const { eye, widestEdge } = frame
    const nearM = (this.uniforms.uNearM.value = NEAR_PIXEL_M / frame.pixelM(1))
    const isTable = frame.pixelM(0) > 0
    const pixelM = isTable ? () => frame.pixelM(0) * TABLE_SHARE : frame.pixelM
    const view = { eye, sees: frame.sees, pixelM, nearM }
    this.isLow = !isTable && eye.y - this.groundAt(eye.x, eye.z) < LOW_EYE_M
    const horizon = this.isLow ? this.horizon : undefined
    if (horizon) this.own.raiseHorizon(horizon, view, this.groundAt)
    const blocks = [
      ...(this.added?.drawn(view, widestEdge) ?? []),
      ...this.own.drawn({ ...view, horizon }, widestEdge),
    ]
    for (const form of Object.keys(pools) as (keyof DrawnBlock)[]) {
      const geometries = blocks.flatMap((block) => block[form] ?? [])
      const isAwaited = form.startsWith('near') && nearM > SHOW_NEAR_M && geometries.length === 0
      pools[form].show(isAwaited ? [NOTHING] : geometries)
    }

    if (widestEdge === Infinity) return
    for (const bent of this.fixtures.filter(({ mesh }) => mesh.visible)) {
      bent.tessellated ??= new TessellatedMesh(bent.mesh.geometry)
      bent.tessellated.fit(eye, widestEdge)
      bent.mesh.geometry = bent.tessellated.geometry
    }
  }

  /** Whether they hide all of a sphere, as they were last fitted. */
  hide(bounds: Sphere): boolean {
    return this.isLow && this.horizon.hidesSphere(bounds)
  }

  /** Takes the plan's new buildings, and the heights that it gives to the city's own. */
  showPlan(added: Record<SurfaceName, BufferGeometry>, heights: ReadonlyMap<number, number>): void {
    const structures = structuresOf(added)
    this.added?.dispose()
    this.added = new BuildingStock(structures)
    this.added.replan(new Map(structures.all.map(({ slot }) => [slot, 0])))
    this.own.replan(heights)
  }

  /** Adds another part of the plan, which is not drawn until it has a shape. */
  addPlanned(shader: SurfaceShader): Reshape {
    const { meshes } = this
    const bent: BentMesh = {
      mesh: meshes.add(new BufferGeometry(), shader, DRAW_ORDER.near),
      caster: meshes.addCaster(new BufferGeometry()),
    }
    this.fixtures.push(bent)
    return (geometry, caster = new BufferGeometry()) => {
      for (const old of [bent.mesh, bent.caster]) old.geometry.dispose()
      Object.assign(bent.mesh, { geometry, visible: Boolean(geometry.index?.count) })
      Object.assign(bent.caster, { geometry: caster, visible: Boolean(caster.index?.count) })
      bent.tessellated = undefined
    }
  }

  dispose(): void {
    for (const stock of this.stocks) stock.dispose()
    for (const { geometry } of this.fixtures.flatMap(({ mesh, caster }) => [mesh, caster]))
      geometry.dispose()
  }

  private get stocks(): BuildingStock[] {
    return this.added ? [this.own, this.added] : [this.own]
  }

  private addPoints(shader: SurfaceShader): Points {
    const points = this.meshes.addPoints(NOTHING, shader, DRAW_ORDER.buildings)
    points.onBeforeRender = (renderer, _scene, { viewport }) => {
      const target = renderer.getRenderTarget()
      const { width = 1, height = 1 } = viewport ?? target ?? {}
      this.uniforms.uViewportPixels.value.set(width, height)
      // Without anti-aliasing, a pixel is all in a sprite or all out of it.
      this.uniforms.uLeastCover.value = target?.samples ? 0.1 : 0.5
    }
    return points
  }
}

/** It has the attributes by which three.js tells programs apart, and no vertices. */
const NOTHING = new BufferGeometry()
for (const name of ['position', 'normal'])
  NOTHING.setAttribute(name, new BufferAttribute(new Float32Array(), 3))
NOTHING.boundingSphere = new Sphere()

/** As many meshes with one shader as a picture has geometries for it, drawn in their order. */
class MeshPool {
  private readonly meshes: (Mesh | Points)[] = []

  constructor(private readonly add: () => Mesh | Points) {}

  show(geometries: readonly BufferGeometry[]): void {
    // three.js sorts by depth along the camera's axis, which a wide lens does not go by. With one
    // place for all, it keeps the order in which they were made.
    while (this.meshes.length < geometries.length)
      this.meshes.push(Object.assign(this.add(), { boundingSphere: NOTHING.boundingSphere }))
    this.meshes.forEach((mesh, at) => {
      mesh.geometry = geometries[at] ?? NOTHING
      mesh.visible = at < geometries.length
    })
  }
}

/** What a map that is being baked sees: the sun's camera, or else the whole city from above. */
function mapView(renderer: WebGLRenderer, camera: Camera, cityWidthM: number): BlockView {
  const { width, height } = renderer.getCurrentViewport(new Vector4())
  if (!(camera instanceof OrthographicCamera))
    return { pixelM: () => cityWidthM / width, sees: () => true }
  const { left, right, bottom, top, projectionMatrix, matrixWorldInverse } = camera
  // In whole powers of 2, since it changes as the sun moves.
  const texelM =
    2 ** Math.round(Math.log2(Math.max((right - left) / width, (top - bottom) / height)))
  const frustum = new Frustum().setFromProjectionMatrix(
    new Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse),
  )
  return { pixelM: () => texelM, sees: (bounds) => frustum.intersectsSphere(bounds) }
}
