import { memo, type CSSProperties, type ReactElement } from 'react'
import type { Crop, Layer } from '@/lib/protocol/layer'
import { LayerFace } from './layer-types'
import { share } from './map-space'

/** One layer as the dome projects it, without sunlight, glow or motion. */
export const MapLayer = memo(function MapLayer({ layer }: { layer: Layer }): ReactElement {
  const { x, y, scale } = layer.geometry
  const place: CSSProperties = {
    left: share(x - scale / 2),
    top: share(y - scale / 2),
    width: share(scale),
    height: share(scale),
  }

  return (
    <div
      className="absolute inset-0"
      style={{ opacity: layer.opacity, clipPath: clipOf(layer.crop) }}
    >
      <div className="absolute" style={place}>
        <LayerFace layer={layer} />
      </div>
    </div>
  )
})

function clipOf(crop: Crop | undefined): string | undefined {
  if (crop?.type === 'circle') {
    const { u, v, radius } = crop.circle
    return `circle(${Math.max(0, radius) * 100}cqw at ${share(u)} ${share(v)})`
  }
  if (!crop) return undefined
  const { min_u, max_u, min_v, max_v } = crop.slice
  return `inset(${[min_v, 1 - max_u, 1 - max_v, min_u].map(share).join(' ')})`
}
