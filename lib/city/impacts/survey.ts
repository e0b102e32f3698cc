import type { Building, CityModel } from '@/lib/city/model/city-model'
import { Grid } from '@/lib/city/raster/grid'
import { siteOf } from '@/lib/city/site'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Polygon } from '@/lib/geometry/polygon'
import { Site } from '@/lib/plan/site'
import { columnsFor, eachCellInside } from './cells'
import { residentsOf } from './residents'

export interface SurveyedBuilding {
  /** Its place in `CityLayout.buildings`. For one of the city's own, also in its model. */
  index: number
  middle: PlanePoint
  /** Above sea level. */
  floorM: number
  /** Over its floor. */
  heightM: number
  residents: number
  /** The cells that it covers. A shed may have none, and so has a canopy. */
  cells: readonly number[]
  /** For each of those, the height of the roof over the floor. */
  roofsM: readonly number[]
  /** The cells along its walls, built on or not. `CityLayout.wallCells` gives the open ones. */
  rim: readonly number[]
}

/** What the impacts know of a city, whatever the plan. None of it is ever changed. */
export class CitySurvey {
  readonly site: Site
  /** Above sea level, and 0 in a flat city. Every map of an impact has its shape. */
  readonly ground: Grid
  /** 1 in a cell of sea, river or lake, also under a bridge. A pier is land. */
  readonly isWater: Uint8Array
  readonly buildings: readonly SurveyedBuilding[]

  constructor(
    readonly city: CityModel,
    columns = columnsFor(city.frame),
  ) {
    this.site = new Site(siteOf(city))
    const flat = new Grid(city.frame, columns)
    const terrain = city.terrain?.ground
    this.ground = terrain ? flat.map((_, cell) => terrain.heightAt(...flat.middleOf(cell))) : flat

    this.isWater = new Uint8Array(flat.values.length)
    const mark = (polygon: Polygon, value: number): void =>
      eachCellInside(flat, polygon, (cell) => (this.isWater[cell] = value))
    for (const { polygon } of city.waters) mark(polygon, 1)
    for (const { kind, polygon } of city.areas) if (kind === 'pier') mark(polygon, 0)

    const residents = residentsOf(city, this.site)
    this.buildings = city.buildings.map((building, index) => {
      const { middle, heightM } = this.site.building(index)
      const roofs = roofsOf(building, flat)
      return {
        index,
        middle,
        floorM: building.floor,
        heightM,
        residents: residents[index] ?? 0,
        ...onGrid(roofs, middle, flat),
      }
    })
  }

  /** A map of zeros. */
  blank(): Grid {
    return new Grid(this.city.frame, this.ground.width)
  }
}

/** A sloping roof counts at half its height. */
function roofsOf({ solids }: Building, grid: Grid): Map<number, number> {
  const roofs = new Map<number, number>()
  const isCanopy = solids.every(({ base, top }) => base > top / 2)
  for (const { footprint, eaves, top } of isCanopy ? [] : solids) {
    eachCellInside(grid, footprint, (cell) => {
      roofs.set(cell, Math.max(roofs.get(cell) ?? 0, (eaves + top) / 2))
    })
  }
  return roofs
}

/** Takes the height of the roof in each cell. */
export function onGrid(
  roofs: ReadonlyMap<number, number>,
  middle: PlanePoint,
  grid: Grid,
): Pick<SurveyedBuilding, 'cells' | 'roofsM' | 'rim'> {
  const cells = [...roofs.keys()]
  const rim = new Set(cells.length > 0 ? [] : [grid.cellAt(middle)])
  for (const cell of cells.length > 0 ? cells : [...rim]) {
    grid.eachNeighbour(cell, (next) => roofs.has(next) || rim.add(next))
  }
  return { cells, roofsM: [...roofs.values()], rim: [...rim] }
}
