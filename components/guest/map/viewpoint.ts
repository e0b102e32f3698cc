import type { MapPoint } from '@/lib/protocol/answer'

export const MAX_ZOOM = 8
/** As finely as the director stores a point. */
const PRECISION = 100_000

/** What of the map is in its window: the point in the window's top left corner, and how near. */
export interface Viewpoint extends MapPoint {
  zoom: number
}

/** A point in the window, from (0, 0) to (1, 1). */
export interface WindowPoint {
  x: number
  y: number
}

export const WHOLE_MAP: Viewpoint = { u: 0, v: 0, zoom: 1 }

export const clamp = (value: number, min: number, max: number): number =>
  Math.min(max, Math.max(min, value))

export const onMap = (share: number): number =>
  Math.round(clamp(share, 0, 1) * PRECISION) / PRECISION

export function pointAt({ u, v, zoom }: Viewpoint, { x, y }: WindowPoint): MapPoint {
  return { u: onMap(u + x / zoom), v: onMap(v + y / zoom) }
}

export function spotOf({ u, v, zoom }: Viewpoint, point: MapPoint): WindowPoint {
  return { x: (point.u - u) * zoom, y: (point.v - v) * zoom }
}

/** Zooms by `factor` and takes what was under `from` to `to`, as far as the map's edges allow. */
export function moved(
  view: Viewpoint,
  from: WindowPoint,
  to: WindowPoint,
  factor: number,
): Viewpoint {
  const zoom = clamp(view.zoom * factor, 1, MAX_ZOOM)
  const limit = 1 - 1 / zoom
  return {
    u: clamp(view.u + from.x / view.zoom - to.x / zoom, 0, limit),
    v: clamp(view.v + from.y / view.zoom - to.y / zoom, 0, limit),
    zoom,
  }
}

export function spotIn(element: Element, event: { clientX: number; clientY: number }): WindowPoint {
  const { left, top, width, height } = element.getBoundingClientRect()
  return { x: (event.clientX - left) / width, y: (event.clientY - top) / height }
}
