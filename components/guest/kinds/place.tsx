import { Minus, Plus } from 'lucide-react'
import { useRef, useState, type DOMAttributes, type PointerEvent, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import {
  Credit,
  MapWindow,
  Pin,
  PointSliders,
  positionOf,
  useCityMap,
} from '@/components/guest/map/city-map'
import {
  MAX_ZOOM,
  moved,
  pointAt,
  spotIn,
  spotOf,
  WHOLE_MAP,
  type WindowPoint,
} from '@/components/guest/map/viewpoint'
import { RoundButton } from '@/components/guest/round-button'
import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'
import { Headline, Receipt, Tag, type AnswerProps, type PhoneKind, type ResultProps } from './kind'

export const place: PhoneKind<'place'> = { Answer: PlaceAnswer, Result: PlaceResult }

export function pointIn(value: AnswerValue | null | undefined): MapPoint | null {
  return typeof value === 'object' && value && 'u' in value ? value : null
}

function PlaceAnswer({ ownAnswer, hint, onAnswer }: AnswerProps<'place'>): ReactElement {
  const words = useStrings().map
  return (
    <>
      <MapPicker pin={pointIn(ownAnswer?.value)} onPick={onAnswer} />
      <Receipt progress={ownAnswer?.progress} hint={hint ?? words.hint} />
    </>
  )
}

function PlaceResult({ question, answer }: ResultProps<'place'>): ReactElement {
  const { map: words, result } = useStrings()
  const map = useCityMap()
  const pin = pointIn(answer)
  return (
    <>
      <Headline eyebrow={result.winner} title={words.hotspot} prompt={question.prompt} />
      <MapWindow map={map}>
        {question.hotspot && (
          <span
            style={positionOf(question.hotspot)}
            className="absolute size-14 -translate-1/2 animate-pop rounded-full border-2 border-bad bg-bad/35 ring-10 ring-bad/15"
          />
        )}
        {pin && <Pin point={pin} />}
      </MapWindow>
      <div className="flex items-center gap-3">
        <Credit map={map} />
        {pin && <Tag>{words.ownPin}</Tag>}
      </div>
    </>
  )
}

const CENTRE: WindowPoint = { x: 0.5, y: 0.5 }

interface MapPickerProps {
  pin: MapPoint | null
  onPick: (point: MapPoint) => void
}

export function MapPicker({ pin, onPick }: MapPickerProps): ReactElement {
  const words = useStrings().map
  const map = useCityMap()
  const [view, setView] = useState(WHOLE_MAP)
  const gestures = useMapGestures({
    onTap: (spot) => onPick(pointAt(view, spot)),
    onMove: (from, to, factor) => setView((before) => moved(before, from, to, factor)),
  })

  /** Centres on the pin, if there is one. */
  function zoom(factor: number, on = pin): void {
    setView(moved(view, on ? spotOf(view, on) : CENTRE, CENTRE, factor))
  }

  function slide(point: MapPoint): void {
    onPick(point)
    zoom(1, point)
  }

  return (
    <>
      <MapWindow map={map} view={view} className="cursor-crosshair touch-none" {...gestures}>
        {pin && <Pin point={pin} view={view} />}
      </MapWindow>
      <PointSliders point={pin} onChange={slide} />
      <div className="flex items-center gap-2 pt-2">
        <Credit map={map} />
        <RoundButton
          icon={Minus}
          label={words.zoomOut}
          spent={view.zoom === 1}
          onPress={() => zoom(0.5)}
        />
        <RoundButton
          icon={Plus}
          label={words.zoomIn}
          spent={view.zoom === MAX_ZOOM}
          onPress={() => zoom(2)}
        />
      </div>
    </>
  )
}

/** In pixels. A finger that strays further is panning, not tapping. */
const TAP_SLOP = 10
/** The turn of a mouse wheel, in pixels, that doubles the zoom. */
const WHEEL_DOUBLING = 300

type Finger = Pick<PointerEvent, 'clientX' | 'clientY'>

interface Gestures {
  onTap: (spot: WindowPoint) => void
  onMove: (from: WindowPoint, to: WindowPoint, factor: number) => void
}

const distance = (a: Finger, b: Finger): number =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)

const between = (a: Finger, b: Finger): Finger => ({
  clientX: (a.clientX + b.clientX) / 2,
  clientY: (a.clientY + b.clientY) / 2,
})

/** Tells a tap from a pan and a pinch. */
function useMapGestures({ onTap, onMove }: Gestures): DOMAttributes<HTMLElement> {
  const fingers = useRef(new Map<number, Finger>())
  const mayBeTap = useRef(false)

  return {
    onPointerDown({ currentTarget, pointerId, clientX, clientY }) {
      currentTarget.setPointerCapture(pointerId)
      fingers.current.set(pointerId, { clientX, clientY })
      mayBeTap.current = fingers.current.size === 1
    },
    onPointerMove({ currentTarget, pointerId, clientX, clientY }) {
      const before = fingers.current.get(pointerId)
      const now = { clientX, clientY }
      if (!before || (mayBeTap.current && distance(before, now) < TAP_SLOP)) return
      mayBeTap.current = false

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
