import { blankPicture, type Picture } from '@/lib/city/raster/picture'
import type { DerivedLayerName } from '@/lib/protocol/city'
import type { Legend } from '@/lib/protocol/legend'

export interface PaintedLayer {
  picture: Picture
  legend: Legend
  warning?: string
}

/** Stands in for a layer that the data has nothing for, so that any show still runs. */
export function emptyLayer(
  name: DerivedLayerName,
  title: Legend['title'],
  missing: { en: string; sv: string },
): PaintedLayer {
  const note = {
    en: `This city's data has no ${missing.en}.`,
    sv: `Stadens data saknar ${missing.sv}.`,
  }
  return {
    picture: blankPicture(),
    legend: { title, kind: 'swatches', stops: [], note },
    warning: `The ${name} layer is empty, because the data has no ${missing.en}.`,
  }
}
