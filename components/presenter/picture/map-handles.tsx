import {
  useRef,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { flushSync } from 'react-dom'
import { percent } from '@/components/presenter/format'
import type { Crop } from '@/lib/protocol/layer'
import { discStyle, onMap, pointedAt, share, spotAt, type MapSpot } from './map-space'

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
  onMove: (to: MapSpot) => void
  /** Of an arrow key, as a share of the map. */
  step?: number
  autoFocus?: boolean
  onGrab?: () => void
  /** The finger or the key has lifted. */
  onDrop?: () => void
  /** Also follows a drag. */
  onClick?: () => void
  onDelete?: () => void
  children?: ReactNode
}

/** A point on the map that a finger drags and the arrow keys nudge. */
export function MapHandle(props: MapHandleProps): ReactElement {
  const { label, step = 0.01, autoFocus, onMove, onGrab, onDrop, onClick, onDelete } = props
  const { children = <Knob /> } = props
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
    const length = event.shiftKey ? 10 * step : step
    onMove(spotAt(u + nudge[0] * length, v + nudge[1] * length))
  }

  return (
    <button
      type="button"
      data-arrow-keys
      autoFocus={autoFocus}
      aria-label={label}
      aria-description={`${percent(u)} east, ${percent(v)} south. The arrow keys move it.`}
      onPointerDown={grab}
      onPointerMove={drag}
      onPointerUp={onDrop}
      onClick={onClick}
      onKeyDown={press}
      onKeyUp={onDrop}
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

/** A crop is never dragged so small that it vanishes. */
const SMALLEST = 0.02
const OUTLINE = 'pointer-events-none absolute border border-dashed border-ink/80'

interface CropProps<Kind extends Crop['type'] = Crop['type']> {
  crop: Extract<Crop, { type: Kind }>
  onChange: (crop: Crop) => void
}

export function CropHandles({ crop, ...props }: CropProps): ReactElement {
  if (crop.type === 'slice') return <SliceHandles crop={crop} {...props} />
  return <CircleHandles crop={crop} {...props} />
}

function SliceHandles({ crop: { slice }, onChange }: CropProps<'slice'>): ReactElement {
  const { min_u, max_u, min_v, max_v } = slice
  const middle = { u: (min_u + max_u) / 2, v: (min_v + max_v) / 2 }
  const set = (edge: keyof typeof slice, value: number): void =>
    onChange({ type: 'slice', slice: { ...slice, [edge]: onMap(value) } })

  return (
    <>
      <div
        className={OUTLINE}
        style={{ inset: [min_v, 1 - max_u, 1 - max_v, min_u].map(share).join(' ') }}
      />
      <MapHandle
        label="West edge of the crop"
        u={min_u}
        v={middle.v}
        onMove={({ u }) => set('min_u', Math.min(u, max_u - SMALLEST))}
      />
      <MapHandle
        label="East edge of the crop"
        u={max_u}
        v={middle.v}
        onMove={({ u }) => set('max_u', Math.max(u, min_u + SMALLEST))}
      />
      <MapHandle
        label="North edge of the crop"
        u={middle.u}
        v={min_v}
        onMove={({ v }) => set('min_v', Math.min(v, max_v - SMALLEST))}
      />
      <MapHandle
        label="South edge of the crop"
        u={middle.u}
        v={max_v}
        onMove={({ v }) => set('max_v', Math.max(v, min_v + SMALLEST))}
      />
    </>
  )
}

function CircleHandles({ crop: { circle }, onChange }: CropProps<'circle'>): ReactElement {
  // The rim's handle goes on the side with more room.
  const side = circle.u > 0.5 ? -1 : 1
  const set = (change: Partial<typeof circle>): void =>
    onChange({ type: 'circle', circle: { ...circle, ...change } })

  return (
    <>
      <div className="pointer-events-none absolute inset-0 overflow-hidden">
        <div
          className={`${OUTLINE} aspect-square -translate-1/2 rounded-full`}
          style={discStyle(circle)}
        />
      </div>
      <MapHandle label="Centre of the crop" u={circle.u} v={circle.v} onMove={set} />
      <MapHandle
        label="Rim of the crop"
        u={circle.u + side * circle.radius}
        v={circle.v}
        onMove={({ u }) => set({ radius: onMap(Math.max(SMALLEST, side * (u - circle.u))) })}
      />
    </>
  )
}
