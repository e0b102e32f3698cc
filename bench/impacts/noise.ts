import { format } from '@/bench/report'
import { SoundField } from '@/lib/city/impacts/noise/sound-field'
import { sourcesOf } from '@/lib/city/impacts/noise/sources'
import { times } from '@/lib/geometry/lists'
import { highest, sum } from '@/lib/geometry/numbers'
import { moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import type { CheckRow, Subject } from './subject'

const SPEEDS_KMH = [30, 50, 70, 90]
/** CNOSSOS-EU's dB(A) for 1,000 vehicles an hour, 10 m from a long road on hard ground. */
const TABLE = [
  { lorryShare: 0, levels: [64.7, 68.4, 71.6, 74.1] },
  { lorryShare: 1, levels: [76.6, 77.2, 78.7, 80.3] },
]
const AWAY_M = 10
const HEADINGS = 6

/** A road right across an empty map with the city's cells, at several headings. */
export function check({ survey }: Subject): CheckRow[] {
  const ground = survey.blank()
  const ear = ground.cellAt([0, 0])
  const errors = times(HEADINGS, (turn) => {
    const angle = (turn * Math.PI) / 4 / (HEADINGS - 1)
    const along: PlanePoint = [Math.cos(angle), Math.sin(angle)]
    const middle = moved(ground.middleOf(ear), quarterTurn(along), AWAY_M)
    const line = [-1, 1].map((side) => moved(middle, along, side * ground.frame.widthM))
    return TABLE.flatMap(({ lorryShare, levels }) =>
      SPEEDS_KMH.map((speedKmh, index) => {
        const flow = { vehiclesAnHour: 1000, lorryShare, speedKmh }
        const field = new SoundField(sourcesOf([{ line, flow }], ground), {
          ground,
          surface: ground,
        })
        return Math.abs(field.levelAt(ear) - (levels[index] ?? 0))
      }),
    )
  }).flat()
  return [
    {
      check: `Noise 10 m from a road in cells of ${format(ground.cellM, 1)} m, apart from CNOSSOS-EU`,
      target: 'A few tenths of a dB',
      measured: `${format(sum(errors) / errors.length, 2)} dB, and at most ${format(highest(errors), 2)}`,
    },
  ]
}
