import type { CSSProperties } from 'react'
import { clamp } from '@/lib/geometry/numbers'
import type { MapPoint } from '@/lib/protocol/answer'
import { share } from './map-space'

export const MOST_ZOOM = 4

/** The part of the map that is in view, by its middle. */
export interface MapView extends MapPoint {
  zoom: number
}

export const WHOLE_MAP: MapView = { u: 0.5, v: 0.5, zoom: 1 }

/** As near to that middle as it can be without showing past the map's edge. */
export function viewOn({ u, v }: MapPoint, zoom: number): MapView {
  const half = 0.5 / zoom
  return { u: clamp(u, half, 1 - half), v: clamp(v, half, 1 - half), zoom }
}

/** Where the whole map lies in its frame. */
export function viewStyle({ u, v, zoom }: MapView): CSSProperties {
  const size = share(zoom)
  return { width: size, height: size, left: share(0.5 - u * zoom), top: share(0.5 - v * zoom) }
}
