import type { FileFormat } from '@/lib/city/read/file-format'

export type RasterFormat = FileFormat

export const RASTER_FORMATS: RasterFormat[] = []
