import { format } from '@/bench/report'
import { flood } from '@/lib/city/impacts/flood/model'
import { CityLayout, OCCUPANT } from '@/lib/city/impacts/layout'
import { CitySurvey } from '@/lib/city/impacts/survey'
import { quantile } from '@/lib/geometry/numbers'
import { inGrass } from './grass'
import { percent, type CheckRow, type Subject } from './subject'

const LEVELS_M = [2, 6]
const SAME_SURFACE_M = 0.001

/**
 * `r.lake` knows one level, so it is seeded with the sea, and compared with a city whose other
 * waters are dry land. Only land counts, since the sea itself would agree whatever happened.
 */
export async function check(subject: Subject): Promise<CheckRow[]> {
  const survey = new CitySurvey(subject.survey.city)
  const { ground, isWater } = survey
  const seaM = quantile([...ground.values.filter((_, cell) => isWater[cell])], 0.5)
  ground.values.forEach((heightM, cell) => {
    if (Math.abs(heightM - seaM) > SAME_SURFACE_M) isWater[cell] = 0
  })
  const layout = new CityLayout(survey)
  const seed = survey.ground.map((_, cell) =>
    survey.isWater[cell] && layout.occupant[cell] === OCCUPANT.none ? 1 : NaN,
  )

  const rows: CheckRow[] = []
  for (const levelM of LEVELS_M) {
    const command = `r.lake --quiet elevation=surface seed=seed water_level=${seaM + levelM} lake=result`
    const { result } = await inGrass(subject, { surface: layout.surface, seed }, command)
    const depths = flood.assess(layout).map({ levelM, rainMm: 0 })
    let [both, either] = [0, 0]
    depths.values.forEach((depthM, cell) => {
      if (survey.isWater[cell]) return
      const [ours, theirs] = [depthM > 0, result.get(cell) > 0]
      both += Number(ours && theirs)
      either += Number(ours || theirs)
    })
    const hectares = (either * survey.ground.cellM ** 2) / 10_000
    rows.push({
      check: `Land that the sea floods at ${levelM} m, overlap with \`r.lake\``,
      target: '≥ 99%',
      measured: `${percent(both / either)} of ${format(hectares, 1)} ha`,
    })
  }
  return rows
}
