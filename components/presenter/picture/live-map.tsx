import type { PointerEvent, ReactElement, ReactNode } from 'react'
import type { TwinState } from '@/lib/twin/state'
import { Basemap } from './basemap'
import { MapLayer } from './map-layer'
import { CameraMark, MarkerDisc } from './map-marks'
import { pointedAt, spotAt, type Spot } from './map-space'

interface LiveMapProps {
  picture: TwinState
  /** The map's width over its height. */
  aspect: number
  /** A finger came down on the map itself, or moved on from there. */
  onTouch: (spot: Spot) => void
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
