import { isGreen } from '@/lib/city/model/areas'
import type { CityModel, GreenKind } from '@/lib/city/model/city-model'
import { fullWidth } from '@/lib/city/model/ways'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { Ramp } from '@/lib/city/raster/ramp'
import { hashPlace } from '@/lib/geometry/numbers'
import { moved } from '@/lib/geometry/point'
import { emptyLayer, INK, waterPolygons, type PaintedLayer } from './painted-layer'

const WIDTH = 3072

const GREENS: Record<GreenKind, string> = {
  wood: '#0b5238',
  park: '#167f4b',
  grass: '#1b8a4e',
  garden: '#279b55',
  pitch: '#1aa388',
}
const CROWNS = new Ramp(['#38ad55', '#86d95f'])
const SUNLIT_CROWN = '#c9f58a66'
const TITLE = { en: 'Parks and trees', sv: 'Parker och träd' }

export function paintParks(city: CityModel): PaintedLayer {
  if (city.trees.length === 0 && !city.areas.some(({ kind }) => isGreen(kind))) {
    return emptyLayer('parks', TITLE, { en: 'parks or trees', sv: 'parker och träd' })
  }

  const sheet = new MapCanvas(city.frame, WIDTH)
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
        { color: '#86d95f', label: { en: 'Trees', sv: 'Träd' } },
        { color: GREENS.park, label: { en: 'Parks', sv: 'Parker' } },
        { color: GREENS.wood, label: { en: 'Woods', sv: 'Skog' } },
        { color: GREENS.pitch, label: { en: 'Sport and play', sv: 'Idrott och lek' } },
      ],
    },
  }
}
