import { useEffect, useLayoutEffect, useRef, useState } from 'react'
import type { WindowPoint } from '@/components/guest/map/viewpoint'
import {
  focusedOn,
  keptOnMap,
  panned,
  wholeMap,
  type MapCamera,
  type MapExtent,
  type MapFocus,
  type MapPane,
} from './camera'

/** Long enough for the eye to follow where the map went. */
const FLIGHT_MS = 350

export interface PlanMapView {
  /** Takes the window's element, whose size it follows. */
  attach: (element: HTMLElement | null) => void
  pane: MapPane
  camera: MapCamera
  /** 1 while the whole map is in sight. */
  zoom: number
  pan: (from: WindowPoint, to: WindowPoint, factor: number) => void
  flyTo: (camera: MapCamera) => void
}

/** It rests on `focus` until it is moved. */
export function useMapView({ widthM, heightM }: MapExtent, focus: MapFocus): PlanMapView {
  const [element, attach] = useState<HTMLElement | null>(null)
  const [size, setSize] = useState({ width: 1, height: 1 })
  useLayoutEffect(() => {
    if (!element) return
    const measure = (): void =>
      setSize({ width: element.clientWidth || 1, height: element.clientHeight || 1 })
    // Before the paint, since on a slow phone a tap can come before the observer's first size is drawn.
    measure()
    const observer = new ResizeObserver(measure)
    observer.observe(element)
    return () => observer.disconnect()
  }, [element])

  const pane = { widthM, heightM, ...size }
  const whole = wholeMap(pane)
  const [moved, setMoved] = useState<MapCamera | null>(null)
  const camera = moved ? keptOnMap(moved, pane) : focusedOn(focus, pane)

  const flight = useRef(0)
  useEffect(() => () => cancelAnimationFrame(flight.current), [])

  /** The whole map stays whole when its window changes size. */
  const settled = (next: MapCamera): MapCamera =>
    next.pixelM < whole.pixelM ? next : { ...next, pixelM: Infinity }

  function pan(from: WindowPoint, to: WindowPoint, factor: number): void {
    cancelAnimationFrame(flight.current)
    setMoved((last) => settled(panned(keptOnMap(last ?? camera, pane), pane, [from, to], factor)))
  }

  function flyTo(wanted: MapCamera): void {
    cancelAnimationFrame(flight.current)
    const goal = keptOnMap(wanted, pane)
    const start = performance.now()
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches
    function step(): void {
      const left = isStill ? 0 : (1 - (performance.now() - start) / FLIGHT_MS) ** 3
      if (left <= 0) return setMoved(settled(goal))
      const at = (part: keyof MapCamera): number => goal[part] + (camera[part] - goal[part]) * left
      setMoved({ x: at('x'), y: at('y'), pixelM: at('pixelM') })
      flight.current = requestAnimationFrame(step)
    }
    step()
  }

  return { attach, pane, camera, zoom: whole.pixelM / camera.pixelM, pan, flyTo }
}
