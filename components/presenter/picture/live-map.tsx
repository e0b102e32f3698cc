import {
  memo,
  type CSSProperties,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { MapScenario } from '@/components/presenter/plan/impact-face'
import { PlanShapes } from '@/components/presenter/plan/plan-shapes'
import { classNames } from '@/components/ui/class-names'
import type { Site } from '@/lib/plan/site'
import type { Camera } from '@/lib/protocol/camera'
import { IMPACT_RASTER_PREFIX } from '@/lib/protocol/impacts'
import type { Crop, Layer } from '@/lib/protocol/layer'
import type { Marker } from '@/lib/protocol/twin'
import { scenarioOf, type TwinState } from '@/lib/twin/state'
import { impactLayer, LayerFace } from './layer-types'
import { discStyle, pointedAt, share, spotAt, type MapSpot } from './map-space'
import { viewStyle, WHOLE_MAP, type MapView } from './map-view'
import { MARKER_COLOR } from './markers'
import { Basemap } from './stills'

export interface MapTouch {
  phase: 'start' | 'move' | 'end'
  /** Of the whole map as it is drawn. */
  widthPx: number
}

interface LiveMapProps extends Omit<CityPictureProps, 'hidesCamera'> {
  /** The map's width over its height. */
  aspect: number
  view?: MapView
  /** A finger came down on the map itself, moved on from there, or lifted. */
  onTouch: (spot: MapSpot, touch: MapTouch) => void
  /** Handles. */
  children: ReactNode
}

/** What is on the city, from above. It is plain DOM, since the dome may need this machine's GPU. */
export function LiveMap(props: LiveMapProps): ReactElement {
  const { aspect, view = WHOLE_MAP, onTouch, children, ...shown } = props

  function touch(event: PointerEvent, phase: MapTouch['phase']): void {
    const map = event.currentTarget
    if (!map.hasPointerCapture(event.pointerId)) return
    const { u, v } = pointedAt(event)
    onTouch(spotAt(u, v), { phase, widthPx: map.clientWidth })
  }

  function begin(event: PointerEvent): void {
    if (event.button !== 0 || !event.isPrimary) return
    event.currentTarget.setPointerCapture(event.pointerId)
    touch(event, 'start')
  }

  return (
    <div
      role="group"
      aria-label="Map"
      className={classNames(
        'relative mx-auto rounded-xl bg-panel ring-1 ring-line select-none',
        view.zoom > 1 && 'overflow-clip',
      )}
      style={{ aspectRatio: aspect, width: `min(100%, var(--map-height) * ${aspect})` }}
    >
      <div data-map className="@container absolute" style={viewStyle(view)}>
        <div
          onPointerDown={begin}
          onPointerMove={(event) => touch(event, 'move')}
          onPointerUp={(event) => touch(event, 'end')}
          className="absolute inset-0 cursor-crosshair touch-none overflow-hidden rounded-xl *:pointer-events-none"
        >
          <CityPicture {...shown} />
        </div>
        {children}
      </div>
    </div>
  )
}

/** The line under a map. */
export function MapHint({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="flex h-6 items-center justify-center gap-2 text-xs text-muted">{children}</div>
  )
}

const FLOOD_LAYER = impactLayer(`${IMPACT_RASTER_PREFIX}flood`)

interface CityPictureProps {
  picture: TwinState
  /** The plan is drawn once it has come. */
  site: Site | undefined
  /** The id of a change. */
  selected?: string | undefined
  hidesCamera?: boolean
}

/** All that a map has on it, filling its parent. */
export function CityPicture(props: CityPictureProps): ReactElement {
  const { picture, site, selected, hidesCamera } = props
  const { layers, plan, proposals, flood, before } = picture
  const hasFloodMap = layers.some((layer) => 'raster' in layer && layer.raster === FLOOD_LAYER.id)
  const isFlooded = flood.levelM > 0 || flood.rainMm > 0

  return (
    <MapScenario value={scenarioOf({ plan: before ? [] : plan, flood })}>
      <Basemap className="absolute size-full" />
      {layers.map((layer) => (
        <MapLayer key={layer.id} layer={layer} />
      ))}
      {isFlooded && !hasFloodMap && <MapLayer layer={FLOOD_LAYER} />}
      {site && (
        <PlanShapes {...{ site, plan, selected, before }} proposals={before ? [] : proposals} />
      )}
      {!hidesCamera && <CameraMark camera={picture.camera} />}
      {picture.markers.map((marker) => (
        <MarkerDisc key={JSON.stringify(marker.id)} marker={marker} />
      ))}
    </MapScenario>
  )
}

/** One layer as the dome projects it, without sunlight, glow or motion. */
const MapLayer = memo(function MapLayer({ layer }: { layer: Layer }): ReactElement {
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

function MarkerDisc({ marker }: { marker: Marker }): ReactElement {
  const { color = MARKER_COLOR, opacity = 1 } = marker
  return (
    <div
      className="absolute aspect-square min-w-1 -translate-1/2 rounded-full"
      style={{ ...discStyle(marker), backgroundColor: color, opacity }}
    />
  )
}

/** The point that the camera looks at or stands on, the way that it faces, and the places that it passes. */
function CameraMark({ camera }: { camera: Camera }): ReactElement {
  const { u, v, heading, orbit, eye, from, via = [] } = camera
  const path = [...(from ? [from] : []), ...via, camera]
  return (
    <>
      {path.length > 1 && (
        <svg
          viewBox="0 0 1 1"
          preserveAspectRatio="none"
          aria-hidden
          className="absolute size-full"
        >
          <polyline
            points={path.map((stop) => [stop.u, stop.v]).join(' ')}
            vectorEffect="non-scaling-stroke"
            strokeDasharray="2 5"
            strokeLinecap="round"
            className="fill-none stroke-ink stroke-2"
          />
        </svg>
      )}
      <svg
        viewBox="-32 -32 64 64"
        aria-hidden
        className="absolute size-16 -translate-1/2 fill-none stroke-ink drop-shadow-[0_0_2px_black]"
        style={{ left: share(u), top: share(v), rotate: `${heading}deg` }}
      >
        <path
          d="M0 0-16-25a30 30 0 0 1 32 0z"
          className={eye ? 'fill-glow/40 stroke-glow' : 'fill-ink/25 stroke-ink/60'}
        />
        <circle r="4" strokeWidth="2" className="fill-night" />
        {orbit !== 0 && <circle r="13" strokeDasharray="2 4" />}
      </svg>
    </>
  )
}
