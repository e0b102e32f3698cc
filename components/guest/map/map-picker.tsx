import { Minus, Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { RoundButton } from '@/components/guest/round-button'
import type { MapPoint } from '@/lib/protocol/answer'
import { Credit, MapWindow, Pin } from './map-window'
import { PointSliders } from './point-sliders'
import { useCityMap } from './use-city-map'
import { useMapGestures } from './use-map-gestures'
import { MAX_ZOOM, moved, pointAt, spotOf, WHOLE_MAP, type Spot } from './viewpoint'

const CENTRE: Spot = { x: 0.5, y: 0.5 }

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
