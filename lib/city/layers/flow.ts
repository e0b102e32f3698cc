import type { CityModel } from '@/lib/city/model/city-model'
import { blankPicture } from '@/lib/city/raster/picture'
import { CURRENT_WIDTH, findCurrent } from './current'
import { waterMask } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const STILL = 128
const FASTEST = 120
const TITLE = { en: 'How the water flows', sv: 'Så strömmar vattnet' }

export function paintFlow(city: CityModel): PaintedLayer {
  if (city.waters.length === 0) {
    return emptyLayer('flow', TITLE, { en: 'water', sv: 'vatten' })
  }

  const { east, south } = findCurrent(city)
  const mask = waterMask(city, CURRENT_WIDTH, city.flatCrossings)
  const picture = blankPicture(mask.width, mask.height)
  for (let cell = 0; cell < mask.values.length; cell++) {
    picture.data[cell * 4] = STILL + east.get(cell) * FASTEST
    picture.data[cell * 4 + 1] = STILL + south.get(cell) * FASTEST
    picture.data[cell * 4 + 3] = mask.get(cell) * 255
  }

  const isMapped = city.waterways.length > 0
  const note = isMapped
    ? {
        en: 'Direction from the map. Speeds are illustrative.',
        sv: 'Riktning enligt kartan. Farten är en illustration.',
      }
    : { en: "This city's data has no flow directions.", sv: 'Stadens data saknar strömriktningar.' }
  return {
    picture,
    legend: { title: TITLE, kind: 'swatches', stops: [], note },
    warning: isMapped
      ? undefined
      : 'The flow layer is still, because the data has no waterway lines.',
  }
}
