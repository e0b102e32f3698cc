import type { ReactElement } from 'react'
import type { Layer } from '@/lib/protocol/layer'
import { useStill } from './use-still'

/** A flow's texture is too fine to see at this size, so its mask gets one tint. */
const FLOW_TINT = '#7cc4ff99'

/** What a layer shows, filling its parent. A live stream shows nothing. */
export function LayerFace({ layer }: { layer: Layer }): ReactElement | null {
  const still = useStill(
    'raster' in layer ? { raster: layer.raster, movie: layer.type === 'movie' } : undefined,
  )
  const address = layer.type === 'base64' ? dataAddress(layer.base64) : still

  if (layer.type === 'color') {
    return <span className="absolute inset-0" style={{ background: layer.color }} />
  }
  if (!address) return null
  if (layer.type === 'flow') {
    const style = { background: FLOW_TINT, mask: `url(${address}) center / 100% 100%` }
    return <span className="absolute inset-0" style={style} />
  }
  return <img src={address} alt="" className="absolute size-full" />
}

/** Browsers tell PNG, JPEG and WebP apart by their content. */
function dataAddress(base64: string): string {
  return `data:image/png;base64,${base64.replace(/^data:[^,]*,/, '')}`
}
