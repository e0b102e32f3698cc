import type { Grid } from '@/lib/city/raster/grid'
import { boxAround } from '@/lib/geometry/box'
import { least, mix, smoothstep } from '@/lib/geometry/numbers'
import { disc } from '@/lib/plan/footprints'
import {
  applyPlan,
  POND_WATER_SHARE,
  type NewBuilding,
  type PlannedCity,
} from '@/lib/plan/planned-city'
import type { Change } from '@/lib/protocol/plan'
import { eachCellAlong, eachCellInDisc, eachCellInside } from './cells'
import { residentsOfNew, residentsOfRaised } from './residents'
import { onGrid, type CitySurvey, type SurveyedBuilding } from './survey'

/** What `CityLayout.occupant` has where no building stands. */
export const OCCUPANT = { none: -1, wall: -2 } as const

/** A city with a plan, on the analysis grid. Once made, it is never changed. */
export class CityLayout {
  readonly plan: PlannedCity
  /** Above sea level, with the ponds dug. */
  readonly ground: Grid
  /** The ground with buildings and walls on it. */
  readonly surface: Grid
  /** For each cell: the index of the building that is highest in it, or else one of `OCCUPANT`. */
  readonly occupant: Int32Array
  /** The city's own by their index, with `undefined` for those that are gone, and then the plan's. */
  readonly buildings: readonly (SurveyedBuilding | undefined)[]
  /** The top of the plan's walls in each cell that one passes, be it through a building. */
  readonly wallTops = new Map<number, number>()

  /** With the layout of the city that has no plan, only what the plan touches is laid out again. */
  constructor(
    readonly survey: CitySurvey,
    changes: readonly Change[] = [],
    bare?: CityLayout,
  ) {
    this.plan = applyPlan(survey.site, changes)
    this.buildings = buildingsOf(survey, this.plan)
    this.ground = this.plan.ponds.length > 0 ? copyOf(survey.ground, survey) : survey.ground
    this.surface = copyOf(bare?.surface ?? survey.ground, survey)
    this.occupant = bare?.occupant.slice() ?? new Int32Array(survey.isWater.length).fill(-1)

    const disturbed = new Set([...this.digPonds(), ...this.vacateLots()])
    const toStand = bare ? [...disturbed].sort((a, b) => a - b) : survey.buildings.keys()
    for (const index of toStand) this.stand(this.buildings[index])
    for (const added of this.buildings.slice(survey.buildings.length)) this.stand(added)
    this.raiseWalls()
  }

  /** The open cells along a building's walls. One that others enclose has none. */
  wallCells({ rim }: SurveyedBuilding): number[] {
    return rim.filter((cell) => this.occupant[cell] === OCCUPANT.none)
  }

  /** The residents of the standing buildings that pass a test. */
  residentsWhere(counts: (building: SurveyedBuilding) => boolean): number {
    let total = 0
    for (const building of this.buildings) {
      if (building && building.residents > 0 && counts(building)) total += building.residents
    }
    return total
  }

  /** A pond's bed is level, and lies `depthM` under the lowest point of its rim. Returns its neighbours. */
  private digPonds(): number[] {
    const { ground: natural, isWater, site } = this.survey
    return this.plan.ponds.flatMap((pond) => {
      const rim = disc(pond.at, pond.radiusM)
      const bedM = least(rim.map((point) => natural.get(natural.cellAt(point)))) - pond.depthM
      eachCellInDisc(natural, pond, (cell, awayM) => {
        if (isWater[cell]) return
        const bank = smoothstep(POND_WATER_SHARE, 1, awayM / pond.radiusM)
        this.ground.values[cell] = Math.min(
          this.ground.get(cell),
          mix(bedM, natural.get(cell), bank),
        )
        this.vacate(cell)
      })
      return site.buildingsIn(boxAround(rim, 1)).map(({ index }) => index)
    })
  }

  /** Empties the cells of the buildings that the plan changes. Returns all that may stand in them. */
  private vacateLots(): number[] {
    const { site, buildings } = this.survey
    return [...this.plan.heights.keys()].flatMap((index) => {
      for (const cell of buildings[index]?.cells ?? []) this.vacate(cell)
      const box = boxAround(site.building(index).rings.flat(), 1)
      return site.buildingsIn(box).map((neighbour) => neighbour.index)
    })
  }

  private vacate(cell: number): void {
    this.surface.values[cell] = this.ground.get(cell)
    this.occupant[cell] = OCCUPANT.none
  }

  private stand(building: SurveyedBuilding | undefined): void {
    const { surface, occupant, ground } = this
    building?.cells.forEach((cell, at) => {
      const topM = Math.max(ground.get(cell), building.floorM + (building.roofsM[at] ?? 0))
      if (occupant[cell] !== OCCUPANT.none && Math.fround(topM) <= surface.get(cell)) return
      surface.values[cell] = topM
      occupant[cell] = building.index
    })
  }

  /** A wall follows the ground, and does not dip into a pond. */
  private raiseWalls(): void {
    const { surface, occupant, survey, wallTops } = this
    for (const { line, heightM } of this.plan.walls.filter(({ heightM }) => heightM > 0)) {
      eachCellAlong(surface, line, (cell) => {
        const topM = Math.max(wallTops.get(cell) ?? -Infinity, survey.ground.get(cell) + heightM)
        wallTops.set(cell, topM)
        surface.values[cell] = Math.max(surface.get(cell), topM)
        if (occupant[cell] === OCCUPANT.none) occupant[cell] = OCCUPANT.wall
      })
    }
  }
}

function copyOf({ values }: Grid, survey: CitySurvey): Grid {
  const copy = survey.blank()
  copy.values.set(values)
  return copy
}

function buildingsOf(survey: CitySurvey, plan: PlannedCity): (SurveyedBuilding | undefined)[] {
  const buildings: (SurveyedBuilding | undefined)[] = [...survey.buildings]
  for (const [index, heightM] of plan.heights) {
    buildings[index] = heightM > 0 ? raised(survey, index, heightM) : undefined
  }
  for (const added of plan.buildings) buildings.push(built(survey, buildings.length, added))
  return buildings
}

function raised(survey: CitySurvey, index: number, heightM: number): SurveyedBuilding | undefined {
  const [old, modelled] = [survey.buildings[index], survey.city.buildings[index]]
  if (!old || !modelled) return undefined
  const scale = old.heightM > 0 ? heightM / old.heightM : 1
  return {
    ...old,
    heightM,
    residents: residentsOfRaised(modelled, old.residents, scale),
    roofsM: old.roofsM.map((roofM) => roofM * scale),
  }
}

/** Its height counts from its lowest corner, as those of the city's own do. */
function built({ city, ground }: CitySurvey, index: number, added: NewBuilding): SurveyedBuilding {
  const { middle, footprint, heightM } = added
  const roofs = new Map<number, number>()
  eachCellInside(ground, [footprint], (cell) => roofs.set(cell, heightM))
  return {
    index,
    middle,
    floorM: least(footprint.map(([x, z]) => city.terrain?.ground.heightAt(x, z) ?? 0)),
    heightM,
    residents: residentsOfNew(added),
    ...onGrid(roofs, middle, ground),
  }
}
