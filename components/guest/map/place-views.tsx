import { Minus, Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import {
  Headline,
  Receipt,
  Tag,
  type AnswerProps,
  type ResultProps,
} from '@/components/guest/kinds/kind'
import { useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'
import { Credit, MapWindow, Pin, PointSliders, positionOf, useCityMap } from './city-map'
import { useMapGestures } from './gestures'
import { MAX_ZOOM, moved, pointAt, spotOf, WHOLE_MAP, type WindowPoint } from './viewpoint'

function pointIn(value: AnswerValue | null | undefined): MapPoint | null {
  return typeof value === 'object' && value && 'u' in value ? value : null
}

export function PlaceAnswer({ ownAnswer, hint, onAnswer }: AnswerProps<'place'>): ReactElement {
  const words = useStrings().map
  return (
    <>
      <MapPicker pin={pointIn(ownAnswer?.value)} onPick={onAnswer} />
      <Receipt progress={ownAnswer?.progress} hint={hint ?? words.hint} />
    </>
  )
}

export function PlaceResult({ question, answer }: ResultProps<'place'>): ReactElement {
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

function MapPicker({ pin, onPick }: MapPickerProps): ReactElement {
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
