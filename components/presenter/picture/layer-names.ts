import { inReaderLanguage } from '@/components/ui/reader-language'
import type { CityManifest } from '@/lib/protocol/city'
import type { Layer } from '@/lib/protocol/layer'
import { isDirectors } from './markers'

const FOLDERS_AND_EXTENSION = /^.*[/\\]|\.(png|jpe?g|webp|mp4|webm)$/gi

/** A derived layer goes by the title of its legend, and a dataset by its file's name. */
export function rasterName(raster: string, city: CityManifest | undefined): string {
  const derived = city?.layers.find(({ name }) => name === raster.toLowerCase())
  return derived
    ? inReaderLanguage(derived.legend.title)
    : raster.replace(FOLDERS_AND_EXTENSION, '')
}

export function layerName(layer: Layer, city: CityManifest | undefined): string {
  if ('raster' in layer) return rasterName(layer.raster, city)
  if (isDirectors(layer)) return 'The audience’s answers'
  return layer.type === 'ndi' ? layer.ndi.stream : layer.id
}
