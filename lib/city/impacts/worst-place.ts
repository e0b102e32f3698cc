import { Grid } from '@/lib/city/raster/grid'
import type { PlanePoint } from '@/lib/geometry/point'
import { eachCellAround } from './cells'
import type { CityLayout } from './layout'
import type { SurveyedBuilding } from './survey'

/** A neighbourhood is three of these across. */
const BLOCK_M = 100

/** The middle of the residents who count, in the neighbourhood that has most of them. */
export function worstPlace(
  { buildings, survey }: CityLayout,
  counts: (building: SurveyedBuilding) => boolean,
): PlanePoint | undefined {
  const { frame } = survey.city
  const columns = Math.min(survey.ground.width, 4 * Math.ceil(frame.widthM / BLOCK_M / 4))
  const blocks = (): Grid => new Grid(frame, columns)
  const [people, eastward, southward] = [blocks(), blocks(), blocks()]
  for (const building of buildings) {
    if (!building || building.residents === 0 || !counts(building)) continue
    const { middle, residents } = building
    const block = people.cellAt(middle)
    people.add(block, residents)
    eastward.add(block, residents * middle[0])
    southward.add(block, residents * middle[1])
  }

  const around = (grid: Grid, block: number): number => {
    let total = grid.get(block)
    eachCellAround(grid, block, (next) => (total += grid.get(next)))
    return total
  }
  let [worst, most] = [0, 0]
  people.values.forEach((own, block) => {
    const total = own > 0 ? around(people, block) : 0
    if (total > most) [worst, most] = [block, total]
  })
  return most > 0 ? [around(eastward, worst) / most, around(southward, worst) / most] : undefined
}
