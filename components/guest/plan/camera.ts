// Where a window of any shape looks at the map, in metres from the map's north-west corner.
import { clamp, type WindowPoint } from '@/components/guest/map/viewpoint'
import type { MapPoint } from '@/lib/protocol/answer'

/** A door is a few pixels wide. */
export const NEAREST_PIXEL_M = 0.3
/** In pixels. A zoomed map may leave its window's edge, so that no corner stays under a button. */
const EDGE_ROOM = 64

export interface MapExtent {
  widthM: number
  heightM: number
}

/** A map, and the size of its window in pixels. */
export interface MapPane extends MapExtent {
  width: number
  height: number
}

/** The point in the middle of the window, and the metres that a pixel covers. */
export interface MapCamera {
  x: number
  y: number
  pixelM: number
}

export function wholeMap({ widthM, heightM, width, height }: MapPane): MapCamera {
  return { x: widthM / 2, y: heightM / 2, pixelM: Math.max(widthM / width, heightM / height) }
}

/** The nearest camera that shows the map, and no more than all of it. */
export function keptOnMap(camera: MapCamera, pane: MapPane): MapCamera {
  const whole = wholeMap(pane)
  const pixelM = clamp(camera.pixelM, NEAREST_PIXEL_M, whole.pixelM)
  const roomM = EDGE_ROOM * pixelM * (1 - pixelM / whole.pixelM)
  const within = (value: number, middle: number, pixels: number): number => {
    const reach = Math.max(0, middle - (pixels * pixelM) / 2 + roomM)
    return clamp(value, middle - reach, middle + reach)
  }
  return {
    x: within(camera.x, whole.x, pane.width),
    y: within(camera.y, whole.y, pane.height),
    pixelM,
  }
}

/** It may be off the map. */
export function pointUnder(camera: MapCamera, pane: MapPane, spot: WindowPoint): MapPoint {
  return {
    u: (camera.x + (spot.x - 0.5) * pane.width * camera.pixelM) / pane.widthM,
    v: (camera.y + (spot.y - 0.5) * pane.height * camera.pixelM) / pane.heightM,
  }
}

export function spotOver(camera: MapCamera, pane: MapPane, { u, v }: MapPoint): WindowPoint {
  return {
    x: 0.5 + (u * pane.widthM - camera.x) / (pane.width * camera.pixelM),
    y: 0.5 + (v * pane.heightM - camera.y) / (pane.height * camera.pixelM),
  }
}

/** Zooms by `factor` and takes what was under `from` to `to`, as far as the map's edges allow. */
export function panned(
  camera: MapCamera,
  pane: MapPane,
  [from, to]: [WindowPoint, WindowPoint],
  factor: number,
): MapCamera {
  const { u, v } = pointUnder(camera, pane, from)
  const { pixelM } = keptOnMap({ ...camera, pixelM: camera.pixelM / factor }, pane)
  const x = u * pane.widthM - (to.x - 0.5) * pane.width * pixelM
  const y = v * pane.heightM - (to.y - 0.5) * pane.height * pixelM
  return keptOnMap({ x, y, pixelM }, pane)
}

/** Some places to look at, and the least that the window's shorter side must span. */
export interface MapFocus {
  points: MapPoint[]
  spanM: number
}

/** In pixels, around the outermost places. Their pins stand up from them. */
const FOCUS_MARGIN = { side: 32, top: 68, bottom: 28 }

export function focusedOn({ points, spanM }: MapFocus, pane: MapPane): MapCamera {
  if (points.length === 0) return wholeMap(pane)
  const { side, top, bottom } = FOCUS_MARGIN
  const along = (metres: number[], pixels: number): [middle: number, pixelM: number] => {
    const [least, most] = [Math.min(...metres), Math.max(...metres)]
    return [(least + most) / 2, (most - least) / Math.max(1, pixels)]
  }
  const [x, across] = along(
    points.map(({ u }) => u * pane.widthM),
    pane.width - 2 * side,
  )
  const [y, down] = along(
    points.map(({ v }) => v * pane.heightM),
    pane.height - top - bottom,
  )
  const pixelM = Math.max(across, down, spanM / Math.min(pane.width, pane.height))
  return keptOnMap({ x, y: y - (pixelM * (top - bottom)) / 2, pixelM }, pane)
}

/** The names of the tiles that are in the window, when the map is cut into so many columns and rows. */
export function tilesInSight(camera: MapCamera, pane: MapPane, columns: number): string[] {
  const first = pointUnder(camera, pane, { x: 0, y: 0 })
  const last = pointUnder(camera, pane, { x: 1, y: 1 })
  const tileAt = (share: number): number => clamp(Math.floor(share * columns), 0, columns - 1)
  const names: string[] = []
  for (let row = tileAt(first.v); row <= tileAt(last.v); row++) {
    for (let column = tileAt(first.u); column <= tileAt(last.u); column++) {
      names.push(`${column}-${row}`)
    }
  }
  return names
}
