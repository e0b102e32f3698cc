import {
  memo,
  type CSSProperties,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import type { Crop, Layer } from '@/lib/protocol/layer'
import type { Camera, Marker } from '@/lib/protocol/twin'
import type { TwinState } from '@/lib/twin/state'
import { LayerFace } from './layer-types'
import { discStyle, pointedAt, share, spotAt, type MapSpot } from './map-space'
import { MARKER_COLOR } from './markers'
import { Basemap } from './stills'

interface LiveMapProps {
  picture: TwinState
  /** The map's width over its height. */
  aspect: number
  /** A finger came down on the map itself, or moved on from there. */
  onTouch: (spot: MapSpot) => void
  /** Handles. */
  children: ReactNode
}

/** What is on the city, from above. It is plain DOM, since the dome may need this machine's GPU. */
export function LiveMap({ picture, aspect, onTouch, children }: LiveMapProps): ReactElement {
  function touch(event: PointerEvent): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return
    const { u, v } = pointedAt(event)
    onTouch(spotAt(u, v))
  }

  function begin(event: PointerEvent): void {
    if (event.button !== 0 || !event.isPrimary) return
    event.currentTarget.setPointerCapture(event.pointerId)
    touch(event)
  }

  return (
    <div
      data-map
      role="group"
      aria-label="Map"
      className="@container relative mx-auto select-none"
      style={{ aspectRatio: aspect, width: `min(100%, var(--map-height) * ${aspect})` }}
    >
      <div
        onPointerDown={begin}
        onPointerMove={touch}
        className="absolute inset-0 cursor-crosshair touch-none overflow-hidden rounded-xl bg-panel ring-1 ring-line *:pointer-events-none"
      >
        <Basemap className="size-full" />
        {picture.layers.map((layer) => (
          <MapLayer key={layer.id} layer={layer} />
        ))}
        <CameraMark camera={picture.camera} />
        {picture.markers.map((marker) => (
          <MarkerDisc key={JSON.stringify(marker.id)} marker={marker} />
        ))}
      </div>
      {children}
    </div>
  )
}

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

export function MarkerDisc({ marker }: { marker: Marker }): ReactElement {
  const { color = MARKER_COLOR, opacity = 1 } = marker
  return (
    <div
      className="absolute aspect-square min-w-1 -translate-1/2 rounded-full"
      style={{ ...discStyle(marker), backgroundColor: color, opacity }}
    />
  )
}

/** The point that the camera looks at, and the way that it faces. */
export function CameraMark({ camera }: { camera: Camera }): ReactElement {
  const { u, v, heading, orbit } = camera
  return (
    <svg
      viewBox="-32 -32 64 64"
      aria-hidden
      className="absolute size-16 -translate-1/2 fill-none stroke-ink drop-shadow-[0_0_2px_black]"
      style={{ left: share(u), top: share(v), rotate: `${heading}deg` }}
    >
      <path d="M0 0-16-25a30 30 0 0 1 32 0z" className="fill-ink/25 stroke-ink/60" />
      <circle r="4" strokeWidth="2" className="fill-night" />
      {orbit !== 0 && <circle r="13" strokeDasharray="2 4" />}
    </svg>
  )
}
