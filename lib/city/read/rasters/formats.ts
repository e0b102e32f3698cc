import type { FileFormat } from '@/lib/city/read/file-format'
import type { Scratch } from '@/lib/city/read/scratch'
import { openAsciiGrid } from './ascii-grid'
import { openHgt } from './hgt-file'
import type { RasterFile } from './raster-file'
import { openTiff } from './tiff-file'
import { openXyz } from './xyz-file'

export interface RasterFormat extends FileFormat {
  /** Gives `undefined` for a file that says nothing of where it is. */
  open: (path: string, scratch: Scratch) => Promise<RasterFile | undefined>
  /** Such a file holds nothing but heights. */
  isElevation?: boolean
}

export const GEOTIFF: RasterFormat = {
  title: 'GeoTIFF',
  extensions: ['.tif', '.tiff', '.geotif', '.geotiff', '.gtif'],
  firstBytes: /^(II[*+]\0|MM\0[*+])/,
  open: openTiff,
}

export const RASTER_FORMATS: RasterFormat[] = [
  GEOTIFF,
  { title: 'SRTM', extensions: ['.hgt'], open: openHgt, isElevation: true },
  {
    title: 'Esri ASCII grid',
    extensions: ['.asc'],
    sharedExtensions: ['.txt', '.grd'],
    firstBytes: /^[^a-z]*ncols\s/i,
    open: openAsciiGrid,
  },
  { title: 'XYZ', extensions: ['.xyz'], open: openXyz, isElevation: true },
]
