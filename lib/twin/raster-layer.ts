import type { RasterInfo } from '@/lib/protocol/content'
import { Layer } from '@/lib/protocol/layer'

/** It comes with Kupol, and is no picture of the city. */
export const FLOW_TEXTURE = 'ripples'

/** The usual way to show a raster. */
export function layerOfRaster({ name: raster, kind }: Pick<RasterInfo, 'name' | 'kind'>): Layer {
  // The city's flow field holds speeds, which mean nothing as colours.
  const look =
    raster === 'flow' ? { type: 'flow', flow: { texture: FLOW_TEXTURE } } : { type: kind }
  return Layer.parse({ id: raster, raster, ...look })
}
