import { extname } from 'node:path'
import { companionText } from '@/lib/city/read/companions'

export interface GdalNotes {
  /** As WKT. */
  crs?: string
  /** The origin's x, x by column, x by row, and then the same for y. */
  transform?: number[]
  noData?: number
}

/** What GDAL and QGIS write beside a raster, as `map.png.aux.xml`, when its format cannot hold it. */
export async function readGdalNotes(raster: string): Promise<GdalNotes> {
  const xml = (await companionText(raster, `${extname(raster)}.aux.xml`)) ?? ''
  const within = (tag: string): string | undefined =>
    new RegExp(`<(?:${tag})\\b[^>]*>([^<]+)<`).exec(xml)?.[1]
  const noData = within('NoDataValue')
  return {
    crs: within('SRS|WKT')?.replaceAll('&quot;', '"'),
    transform: within('GeoTransform')?.split(',').map(Number),
    noData: noData === undefined ? undefined : Number(noData),
  }
}
