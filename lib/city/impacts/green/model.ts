import { eachCellInDisc } from '@/lib/city/impacts/cells'
import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import type { CityLayout } from '@/lib/city/impacts/layout'
import type { SurveyedBuilding } from '@/lib/city/impacts/survey'
import { INK, maskOf } from '@/lib/city/layers/painted-layer'
import { isGreen } from '@/lib/city/model/areas'
import type { Area, CityModel } from '@/lib/city/model/city-model'
import type { Grid } from '@/lib/city/raster/grid'
import type { PlannedDisc } from '@/lib/plan/planned-city'
import { GreenDistances } from './green-distances'

export const NEAR_GREEN_M = 300

/** How much of each cell is green, whether or not a building stands on it. */
interface Greenery {
  mapped: Grid
  withPlan: Grid
}

export const green: ImpactModel = {
  missing: missingGreenery,
  assess(layout) {
    const { city, ground } = layout.survey
    const mapped = maskOf(city, ground.width, (sheet) => {
      const polygons = city.areas.filter(isPublicGreen).map(({ polygon }) => polygon)
      sheet.fill(polygons, INK)
    })
    const greenery = plant(mapped, layout)
    return assessmentOf(layout, greenery, new GreenDistances(ground, coverOf(greenery, layout)))
  },
}

export function isPublicGreen({ kind, isPrivate }: Area): boolean {
  return isGreen(kind) && !isPrivate
}

/** Data with streets and no parks is taken to be of a place with none, where the first park counts. */
function missingGreenery({ areas, ways }: CityModel): string | undefined {
  if (ways.length > 0 || areas.some(isPublicGreen)) return undefined
  return 'The city has no parks or other green areas. Import it again with them, such as from OpenStreetMap.'
}

function assessmentOf(
  layout: CityLayout,
  greenery: Greenery,
  distances: GreenDistances,
): Assessment {
  const { ground } = layout.survey
  const isBadlyOff = ({ middle }: SurveyedBuilding): boolean =>
    distances.metresAt(ground.cellAt(middle)) > NEAR_GREEN_M
  return {
    isBadlyOff,
    figure: () => layout.residentsWhere((building) => !isBadlyOff(building)),
    map: () => ground.map((_, cell) => distances.metresAt(cell)),
    update(difference) {
      const { now } = difference
      const discs = (['parks', 'ponds'] as const).flatMap((list): PlannedDisc[] =>
        Object.values(difference.parts(list)).flat(),
      )
      const replanted = discs.length > 0 ? plant(greenery.mapped, now) : greenery
      const changed = difference.cells.filter((cell) => greenery.withPlan.get(cell) > 0)
      for (const disc of discs) eachCellUnder(ground, disc, (cell) => changed.push(cell))
      if (changed.length === 0) return assessmentOf(now, greenery, distances)
      const updated = new GreenDistances(ground, coverOf(replanted, now), { distances, changed })
      return assessmentOf(now, replanted, updated)
    },
  }
}

function plant(mapped: Grid, { plan, survey }: CityLayout): Greenery {
  const withPlan = survey.blank()
  withPlan.values.set(mapped.values)
  for (const disc of [...plan.parks, ...plan.ponds]) {
    eachCellUnder(mapped, disc, (cell, share) => {
      if (!survey.isWater[cell]) withPlan.values[cell] = Math.max(withPlan.get(cell), share)
    })
  }
  return { mapped, withPlan }
}

/** Visits the cells that a disc covers, with how much of each. */
function eachCellUnder(
  grid: Grid,
  { at, radiusM }: PlannedDisc,
  visit: (cell: number, share: number) => void,
): void {
  const outerM = radiusM + grid.cellM / 2
  eachCellInDisc(grid, { at, radiusM: outerM }, (cell, awayM) =>
    visit(cell, Math.min(1, (outerM - awayM) / grid.cellM)),
  )
}

function coverOf({ withPlan }: Greenery, { occupant }: CityLayout): (cell: number) => number {
  return (cell) => ((occupant[cell] ?? -1) >= 0 ? 0 : withPlan.get(cell))
}
