import { useRef, type DOMAttributes, type PointerEvent } from 'react'
import { spotIn, type WindowPoint } from './viewpoint'

/** In pixels. A finger that strays further is panning, not tapping. */
const TAP_SLOP = 10
/** The turn of a mouse wheel, in pixels, that doubles the zoom. */
const WHEEL_DOUBLING = 300

type Finger = Pick<PointerEvent, 'clientX' | 'clientY'>

interface Gestures {
  onTap: (spot: WindowPoint) => void
  onMove: (from: WindowPoint, to: WindowPoint, factor: number) => void
  /** Returns what to do with a drag from this spot, if it takes hold of something on the map. */
  onGrab?: (spot: WindowPoint) => ((to: WindowPoint) => void) | undefined
}

const distance = (a: Finger, b: Finger): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)

const between = (a: Finger, b: Finger): Finger => ({
  clientX: (a.clientX + b.clientX) / 2,
  clientY: (a.clientY + b.clientY) / 2,
})

/** Tells a tap from a drag, a pan and a pinch. */
export function useMapGestures({ onTap, onMove, onGrab }: Gestures): DOMAttributes<HTMLElement> {
  const fingers = useRef(new Map<number, Finger>())
  const mayBeTap = useRef(false)
  const drag = useRef<(to: WindowPoint) => void>(undefined)

  return {
    onPointerDown({ currentTarget, pointerId, clientX, clientY }) {
      currentTarget.setPointerCapture(pointerId)
      fingers.current.set(pointerId, { clientX, clientY })
      mayBeTap.current = fingers.current.size === 1
      const spot = spotIn(currentTarget, { clientX, clientY })
      drag.current = mayBeTap.current ? onGrab?.(spot) : undefined
    },
    onPointerMove({ currentTarget, pointerId, clientX, clientY }) {
      const before = fingers.current.get(pointerId)
      const now = { clientX, clientY }
      if (!before || (mayBeTap.current && distance(before, now) < TAP_SLOP)) return
      mayBeTap.current = false
      if (drag.current) return drag.current(spotIn(currentTarget, now))

      const other = [...fingers.current.values()].find((finger) => finger !== before)
      const centreOf = (finger: Finger): WindowPoint =>
        spotIn(currentTarget, between(finger, other ?? finger))
      const factor = other ? distance(now, other) / Math.max(1, distance(before, other)) : 1
      fingers.current.set(pointerId, now)
      onMove(centreOf(before), centreOf(now), factor)
    },
    onPointerUp(event) {
      const wasDown = fingers.current.delete(event.pointerId)
      if (wasDown && mayBeTap.current) onTap(spotIn(event.currentTarget, event))
    },
    onPointerCancel({ pointerId }) {
      fingers.current.delete(pointerId)
    },
    onWheel(event) {
      const spot = spotIn(event.currentTarget, event)
      onMove(spot, spot, 2 ** (-event.deltaY / WHEEL_DOUBLING))
    },
  }
}
