import {
  useRef,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { flushSync } from 'react-dom'
import { percent } from '@/components/presenter/format'
import { pointedAt, share, spotAt, type Spot } from './map-space'

const NUDGES: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
}

interface MapHandleProps {
  label: string
  u: number
  v: number
  onMove: (to: Spot) => void
  onGrab?: () => void
  onDelete?: () => void
  children?: ReactNode
}

/** A point on the map that a finger drags and the arrow keys nudge. */
export function MapHandle(props: MapHandleProps): ReactElement {
  const { label, onMove, onGrab, onDelete, children = <Knob /> } = props
  const { u, v } = spotAt(props.u, props.v)
  /** From the finger to the point, so that a grab off-centre moves nothing. */
  const offset = useRef({ u: 0, v: 0 })

  function grab(event: PointerEvent): void {
    event.currentTarget.setPointerCapture(event.pointerId)
    const finger = pointedAt(event)
    offset.current = { u: u - finger.u, v: v - finger.v }
    onGrab?.()
  }

  function drag(event: PointerEvent): void {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return
    const finger = pointedAt(event)
    // The next nudge or grab builds on what is rendered, and would undo a move that was not.
    flushSync(() => onMove(spotAt(finger.u + offset.current.u, finger.v + offset.current.v)))
  }

  function press(event: KeyboardEvent): void {
    if (event.key === 'Delete' || event.key === 'Backspace') onDelete?.()
    const nudge = NUDGES[event.key]
    if (!nudge) return
    event.preventDefault()
    const step = event.shiftKey ? 0.1 : 0.01
    onMove(spotAt(u + nudge[0] * step, v + nudge[1] * step))
  }

  return (
    <button
      type="button"
      data-arrow-keys
      aria-label={label}
      aria-description={`${percent(u)} east, ${percent(v)} south. The arrow keys move it.`}
      onPointerDown={grab}
      onPointerMove={drag}
      onKeyDown={press}
      onFocus={onGrab}
      style={{ left: share(u), top: share(v) }}
      className="absolute grid size-10 -translate-1/2 cursor-grab touch-none place-items-center rounded-full -outline-offset-4 active:cursor-grabbing"
    >
      {children}
    </button>
  )
}

function Knob(): ReactElement {
  return <span className="size-4 rounded-full border-2 border-night bg-ink" />
}
