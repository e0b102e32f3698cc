import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { SurveyedBuilding } from '@/lib/city/impacts/survey'
import type { CityModel } from '@/lib/city/model/city-model'
import type { Grid } from '@/lib/city/raster/grid'
import { SoundField } from './sound-field'
import { noisyRoads, sourcesOf } from './sources'

const LOUD_DB = 55

export const noise: ImpactModel = {
  missing: missingRoads,
  assess(layout) {
    const { city, ground } = layout.survey
    const sources = sourcesOf(noisyRoads(city), ground)
    return assessmentOf(layout, new SoundField(sources, layout, layout.plan.calmed))
  },
}

function missingRoads({ ways }: CityModel): string | undefined {
  if (ways.some(({ traffic }) => traffic)) return undefined
  return 'The city has no roads. Import it again with its streets, such as from OpenStreetMap.'
}

function assessmentOf(layout: CityLayout, field: SoundField): Assessment {
  const isBadlyOff = (building: SurveyedBuilding): boolean =>
    field.loudestAmong(layout.wallCells(building)) > LOUD_DB
  return {
    isBadlyOff,
    figure: () => layout.residentsWhere(isBadlyOff),
    map: () => mapOf(layout, field),
    update(difference) {
      const { now, cells } = difference
      if (cells.length === 0 && !difference.touches('calmed')) return assessmentOf(now, field)
      const earlier = { field, changed: difference.boxes() }
      return assessmentOf(now, new SoundField(field.sources, now, now.plan.calmed, earlier))
    },
  }
}

/** A building has the level of its loudest wall, and a wall that of its louder side. */
function mapOf(layout: CityLayout, field: SoundField): Grid {
  const { occupant, ground, buildings } = layout
  const levels = buildings.map((each) => each && field.loudestAmong(layout.wallCells(each)))
  return ground.map((_, cell) => {
    const index = occupant[cell] ?? OCCUPANT.none
    if (index === OCCUPANT.none) return field.levelAt(cell)
    if (index !== OCCUPANT.wall) return levels[index] ?? NaN
    const sides: number[] = []
    ground.eachNeighbour(cell, (side) => sides.push(side))
    return field.loudestAmong(sides)
  })
}
