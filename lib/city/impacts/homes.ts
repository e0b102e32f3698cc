import type { CityModel } from '@/lib/city/model/city-model'
import type { Assessment, ImpactModel } from './impact-model'
import type { CityLayout } from './layout'

export const homes: ImpactModel = { missing: missingResidents, assess }

function missingResidents({ buildings }: CityModel): string | undefined {
  if (buildings.length > 0) return undefined
  return 'The city has no buildings. Import it again with buildings, such as from OpenStreetMap.'
}

function assess(layout: CityLayout): Assessment {
  return {
    figure: () => layout.residentsWhere(() => true),
    map: () =>
      layout.ground.map((_, cell) => layout.buildings[layout.occupant[cell] ?? -1]?.residents ?? 0),
    isBadlyOff: () => true,
    update: ({ now }) => assess(now),
  }
}
