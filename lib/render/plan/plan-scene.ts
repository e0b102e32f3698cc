import { Vector2, type IUniform, type WebGLRenderer } from 'three'
import { highest } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { lowestBeside } from '@/lib/render/city/airspace'
import type { BakedMaps } from '@/lib/render/city/baked-maps'
import type { Buildings, Reshape } from '@/lib/render/city/buildings'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { StreetLife } from '@/lib/render/life/street-life'
import { fixtureMesh, FIXTURES } from './fixtures'
import { FloodWater } from './flood'
import { GroundCover } from './ground-cover'
import { newBuildingMeshes } from './new-buildings'
import { PlanGrowth } from './plan-growth'
import type { LaidPlan, PlanSource } from './plan-source'
import { proposalMesh, PROPOSALS, traceMesh } from './proposals'

/** Ambient occlusion is dear to bake, so it follows a growing plan only this often. */
const OCCLUSION_GAP_MS = 900

/** A building that the plan has made or raised, which a camera must keep over. */
interface RaisedRoof {
  slot: number
  middle: PlanePoint
  radiusM: number
  groundY: number
  heightM: number
}

/** The parts of the city that a plan changes. */
interface PlannedParts {
  buildings: Buildings
  life: StreetLife
}

/** The plan, its proposals and its flood in one view, as they grow and sink by the clock. */
export class PlanScene {
  readonly uniforms: Record<string, IUniform>
  private readonly growth: PlanGrowth
  private readonly cover: GroundCover
  private readonly flood = new FloodWater()
  private readonly mapPixels = new Vector2()
  private parts?: Record<'fixtures' | 'traces' | 'proposals', Reshape>
  private shaped?: LaidPlan
  private towers: RaisedRoof[] = []
  private stale = { cover: false, shadows: false, occlusion: false }
  private occludedMs = -Infinity
  private nowMs = -Infinity
  private shapings = 0

  constructor(private readonly city: LoadedCity) {
    const { buildings, widthM, heightM } = city.manifest
    this.growth = new PlanGrowth(buildings)
    this.cover = new GroundCover(new Vector2(widthM, heightM), this.growth.table.uniforms)
    this.uniforms = {
      ...this.growth.table.uniforms,
      ...this.cover.uniforms,
      ...this.flood.uniforms,
    }
  }

  /** Differs whenever the picture of it does. */
  get revision(): number[] {
    return [this.shapings, this.growth.table.revision, this.flood.revision]
  }

  /** Call before each frame. What a view finds when it starts is there at once. */
  show(
    { laid, depths }: Pick<PlanSource, 'laid' | 'depths'>,
    planned: PlannedParts,
    nowMs: number,
    waitMs: number,
  ): void {
    const { growth, stale } = this
    this.flood.show(depths, this.nowMs === -Infinity ? -Infinity : nowMs)
    this.nowMs = nowMs
    if (laid) growth.follow(laid, this.shaped ? nowMs : -Infinity, waitMs)
    const changed = growth.update(nowMs)
    stale.cover ||= changed.look
    stale.shadows ||= changed.shape
    if (growth.drawn && growth.drawn !== this.shaped) this.shape(growth.drawn, planned)
    stale.occlusion ||= stale.shadows
  }

  resize(mapPixels: Vector2): void {
    this.mapPixels.copy(mapPixels)
    this.growth.table.resend()
    this.flood.resize(mapPixels.clone().divideScalar(2).ceil())
    this.stale.cover = true
  }

  update(renderer: WebGLRenderer, maps: BakedMaps, nowMs: number): void {
    const { stale, growth } = this
    this.flood.update(renderer, nowMs)
    if (stale.cover && growth.table.uniforms.uHasPlan.value)
      this.cover.paint(renderer, this.mapPixels)
    if (stale.shadows)
      maps.forgetShadows(highest(this.towers.map((tower) => tower.groundY + tower.heightM)))
    if (
      stale.occlusion &&
      (!stale.shadows || !growth.table.isMoving || nowMs - this.occludedMs > OCCLUSION_GAP_MS)
    ) {
      maps.forgetOcclusion()
      this.occludedMs = nowMs
      stale.occlusion = false
    }
    stale.cover = stale.shadows = false
  }

  get isMoving(): boolean {
    return this.growth.table.isMoving || this.flood.isMoving
  }

  /** How low a camera may fly. It is lifted as a tower grows under it. */
  lowestAt(x: number, z: number): number {
    return highest(
      this.towers.map(({ slot, middle, radiusM, groundY }) => {
        const heightM = this.growth.table.sizeOf(slot, this.nowMs) ?? 0
        return lowestBeside({ x: middle[0], y: groundY + heightM, z: middle[1] }, radiusM, x, z)
      }),
    )
  }

  dispose(): void {
    for (const part of [this.growth.table, this.cover, this.flood]) part.dispose()
  }

  private shape(plan: LaidPlan, planned: PlannedParts): void {
    const { growth, shaped } = this
    this.shaped = plan
    this.shapings++
    // A show that builds nothing is spared these shaders.
    if (!this.parts && !growth.table.uniforms.uHasPlan.value) return
    this.parts ??= {
      fixtures: planned.buildings.addPlanned(FIXTURES),
      traces: planned.buildings.addPlanned(PROPOSALS),
      proposals: planned.buildings.addPlanned(PROPOSALS),
    }
    if (plan.proposals !== shaped?.proposals) {
      const slotOf = (proposal: { id: string }): number => growth.slotOf('proposal', proposal)
      this.parts.proposals(proposalMesh(plan.proposals, plan.site, this.city.ground, slotOf))
    }
    if (plan.city !== shaped?.city) this.shapeCity(plan, this.parts, planned)
  }

  private shapeCity(
    { city, site }: LaidPlan,
    parts: NonNullable<typeof this.parts>,
    planned: PlannedParts,
  ): void {
    const { ground } = this.city
    const ofBuilding = (part: { id: string }): number => this.growth.slotOf('building', part)
    const ofPart = (part: { id: string }): number => this.growth.slotOf('part', part)

    planned.buildings.showPlan(newBuildingMeshes(city.buildings, ground, ofBuilding), city.heights)
    const fixtures = fixtureMesh(city, ground, ofPart)
    parts.fixtures(fixtures, fixtures)
    parts.traces(traceMesh(city, ground, ofPart))

    planned.life.showPlan(
      city,
      ofPart,
      (part) => this.growth.table.sizeOf(ofPart(part), this.nowMs) ?? 0,
    )

    const raised = [...city.heights].filter(([, heightM]) => heightM > 0)
    this.towers = [
      ...city.buildings.map((building) => ({
        ...building,
        slot: ofBuilding(building),
        rings: [building.footprint],
      })),
      ...raised.map(([slot, heightM]) => ({ ...site.building(slot), slot, heightM })),
    ].map(({ slot, middle, rings, heightM }) => ({
      slot,
      middle,
      heightM,
      radiusM: highest(rings.flat().map((corner) => distance(corner, middle))),
      groundY: ground.heightAt(...middle),
    }))
    this.cover.lay(city, site, { ofBuilding, ofPart })
    this.stale = { cover: true, shadows: true, occlusion: true }
  }
}
