import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import type { CityLayout } from '@/lib/city/impacts/layout'
import type { SurveyedBuilding } from '@/lib/city/impacts/survey'
import type { CityModel } from '@/lib/city/model/city-model'
import { isWalkable } from '@/lib/city/model/ways'
import { WalkableLand } from './land'
import { WalkingTimes } from './walking-times'

const SHORT_WALK_MINUTES = 5

export const walk: ImpactModel = {
  missing: missingWays,
  assess(layout) {
    const { city, ground } = layout.survey
    const unplanned = new WalkingTimes(new WalkableLand(city, ground.width), city.stops)
    return assessmentOf(layout, timesOf(layout, unplanned, unplanned), unplanned)
  },
}

/** Streets without stops will do, since the plan may add the first. */
function missingWays({ ways, stops }: CityModel): string | undefined {
  if (stops.length > 0 || ways.some(isWalkable)) return undefined
  return 'The city has no streets, paths or stops. Import it again with them, such as from OpenStreetMap.'
}

function timesOf(layout: CityLayout, latest: WalkingTimes, unplanned: WalkingTimes): WalkingTimes {
  const { plan, survey } = layout
  const stops = [...survey.city.stops, ...plan.stops.map(({ at }) => at)]
  const bridges = plan.bridges.map(({ line }) => line)
  return new WalkingTimes(unplanned.land, stops, bridges, [latest, unplanned])
}

function assessmentOf(
  layout: CityLayout,
  times: WalkingTimes,
  unplanned: WalkingTimes,
): Assessment {
  const { ground } = layout.survey
  const isBadlyOff = ({ middle }: SurveyedBuilding): boolean =>
    times.minutesAt(ground.cellAt(middle)) > SHORT_WALK_MINUTES
  return {
    isBadlyOff,
    figure: () => layout.residentsWhere((building) => !isBadlyOff(building)),
    map: () =>
      ground.map((_, cell) => (times.land.isOpenWater(cell) ? NaN : times.minutesAt(cell))),
    update(difference) {
      const { now } = difference
      const isSame = !difference.touches('stops', 'bridges')
      return assessmentOf(now, isSame ? times : timesOf(now, times, unplanned), unplanned)
    },
  }
}
