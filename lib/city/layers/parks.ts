import { moved } from '@/lib/city/geometry/point'
import { isGreen } from '@/lib/city/model/areas'
import type { CityModel, GreenKind } from '@/lib/city/model/city-model'
import { fullWidth } from '@/lib/city/model/ways'
import { hashPlace } from '@/lib/city/numbers'
import { Ramp } from '@/lib/city/raster/ramp'
import { Sheet } from '@/lib/city/raster/sheet'
import { INK, waterPolygons } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const WIDTH = 3072

const GREENS: Record<GreenKind, string> = {
  wood: '#0f6b45',
  park: '#1d9155',
  grass: '#27a05b',
  garden: '#37b062',
  pitch: '#25b392',
}
const CROWNS = new Ramp(['#5ccb5f', '#9be26a'])
const SUNLIT_CROWN = '#d8f99a80'
const TITLE = { en: 'Parks and trees', sv: 'Parker och träd' }

export function paintParks(city: CityModel): PaintedLayer {
  if (city.trees.length === 0 && !city.areas.some(({ kind }) => isGreen(kind))) {
    return emptyLayer('parks', { title: TITLE }, { en: 'parks or trees', sv: 'parker och träd' })
  }

  const sheet = new Sheet(city.frame, WIDTH)
  for (const { kind, polygon } of city.areas) {
    if (isGreen(kind)) sheet.fill([polygon], GREENS[kind])
    else sheet.erase(() => sheet.fill([polygon], INK))
  }
  sheet.erase(() => {
    sheet.fill(waterPolygons(city), INK)
    for (const way of city.ways) {
      sheet.stroke(way.line, { color: way.traffic ? INK : '#0009', width: fullWidth(way) })
    }
  })
  for (const { at, radius } of city.trees) {
    sheet.dot(at, radius, CROWNS.css(hashPlace(at, 4)))
    sheet.dot(moved(at, [-0.2, -0.2], radius), radius * 0.5, SUNLIT_CROWN)
  }
  // The layer falls on roofs too, and a house in a park does not have a green one.
  sheet.erase(() => {
    for (const { outline } of city.buildings) sheet.fill(outline, INK)
  })

  return {
    picture: sheet.toPicture(),
    legend: {
      title: TITLE,
      kind: 'swatches',
      stops: [
        { color: '#9be26a', label: { en: 'Trees', sv: 'Träd' } },
        { color: GREENS.park, label: { en: 'Parks', sv: 'Parker' } },
        { color: GREENS.wood, label: { en: 'Woods', sv: 'Skog' } },
        { color: GREENS.pitch, label: { en: 'Sport and play', sv: 'Idrott och lek' } },
      ],
    },
  }
}
