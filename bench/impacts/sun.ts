import { format } from '@/bench/report'
import { OCCUPANT } from '@/lib/city/impacts/layout'
import { ENOUGH_SUN_HOURS, sun } from '@/lib/city/impacts/sun/model'
import { times } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { inGrass } from './grass'
import { percent, secondsOf, type CheckRow, type Subject } from './subject'

const MARCH_21 = 80
const ROUNDS = 15
/** Twelve steps of a sixth of an hour add up to a hair under two. */
const ROUNDING_HOURS = 0.01

/** `r.sun` sees only the map, and so not the hills around it, which Kupol does count. */
export async function check(subject: Subject): Promise<CheckRow[]> {
  const { layout, survey } = subject
  const command = `r.sun --quiet elevation=surface day=${MARCH_21} step=${1 / 6} insol_time=result`
  const { result, seconds } = await inGrass(subject, { surface: layout.surface }, command)
  const hours = sun.assess(layout).map(NO_FLOOD)

  const open = [...hours.values.keys()].filter(
    (cell) => layout.occupant[cell] === OCCUPANT.none && !survey.isWater[cell],
  )
  const isEnough = (value: number): boolean => value >= ENOUGH_SUN_HOURS - ROUNDING_HOURS
  const agreeing = open.filter((cell) => isEnough(hours.get(cell)) === isEnough(result.get(cell)))
  const apart = open.map((cell) => Math.abs(hours.get(cell) - (result.get(cell) || 0)))
  const ours = quantile(
    times(ROUNDS, () => secondsOf(() => sun.assess(layout).map(NO_FLOOD))),
    0.5,
  )
  return [
    {
      check: 'Open cells with the 2-hour verdict of `r.sun`',
      target: '≥ 97%',
      measured: `${percent(agreeing.length / open.length)} (hours differ by a median of ${format(quantile(apart, 0.5), 2)})`,
    },
    {
      check: 'A whole sun map, over `r.sun`',
      target: '≥ 100× as fast',
      measured: `${format(seconds / ours)}× (${format(ours, 2)} s and ${format(seconds, 1)} s)`,
    },
  ]
}
