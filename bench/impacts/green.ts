import { format } from '@/bench/report'
import { eachCellInside } from '@/lib/city/impacts/cells'
import { green, isPublicGreen, NEAR_GREEN_M } from '@/lib/city/impacts/green/model'
import { OCCUPANT } from '@/lib/city/impacts/layout'
import { highest, quantile } from '@/lib/geometry/numbers'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { inGrass } from './grass'
import { percent, type CheckRow, type Subject } from './subject'

const MEASURE = 'r.grow.distance --quiet input=spaces distance=result'
const FIND_SPACES = [
  'r.clump --quiet -d input=cells output=areas',
  'r.reclass.area --quiet -c input=areas output=spaces value=0.5 mode=greater',
]

/** Once from Kupol's own spaces, and once with GRASS finding them among the green cells too. */
export async function check(subject: Subject): Promise<CheckRow[]> {
  const { survey, layout } = subject
  const metres = green.assess(layout).map(NO_FLOOD)
  if (!metres.values.includes(0)) return []
  const spaces = metres.map((value) => (value === 0 ? 1 : NaN))
  const measured = (await inGrass(subject, { spaces }, MEASURE)).result

  const greenCells = survey.ground.map(() => NaN)
  for (const { polygon } of survey.city.areas.filter(isPublicGreen)) {
    eachCellInside(greenCells, polygon, (cell) => {
      if (layout.occupant[cell] === OCCUPANT.none) greenCells.values[cell] = 1
    })
  }
  const command = ["r.mapcalc --quiet 'cells = int(greenCells)'", ...FIND_SPACES, MEASURE].join(
    '; ',
  )
  const found = (await inGrass(subject, { greenCells }, command)).result

  const land = [...metres.values.keys()].filter((cell) => !survey.isWater[cell])
  const apart = (other: typeof metres): number[] =>
    land.map((cell) => Math.abs(metres.get(cell) - other.get(cell)))
  const agreeing = land.filter(
    (cell) => metres.get(cell) <= NEAR_GREEN_M === found.get(cell) <= NEAR_GREEN_M,
  )
  return [
    {
      check: 'Distance to the same green spaces, apart from `r.grow.distance`',
      target: 'Under a cell',
      measured: `At most ${format(highest(apart(measured)), 2)} m`,
    },
    {
      check: 'Land with the 300 m verdict of GRASS, which also finds the spaces',
      target: '≥ 97%',
      measured: `${percent(agreeing.length / land.length)} (a median of ${format(quantile(apart(found), 0.5), 1)} m apart)`,
    },
  ]
}
