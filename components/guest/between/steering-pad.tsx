import {
  useMemo,
  useRef,
  useState,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import {
  Credit,
  MapWindow,
  PointSliders,
  positionOf,
  useCityMap,
} from '@/components/guest/map/city-map'
import { pointAt, spotIn, WHOLE_MAP } from '@/components/guest/map/viewpoint'
import { useDelivery } from '@/components/guest/state/use-guest'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { MapPoint } from '@/lib/protocol/answer'
import type { GuestRequest } from '@/lib/protocol/guest-request'

interface SteeringPadProps {
  online: boolean
  send: (request: object) => void
  /** Goes under the pad. */
  children: ReactNode
}

/** The whole screen steers, since the guest is looking up and the finger will stray off the map. */
export function SteeringPad({ online, send, children }: SteeringPadProps): ReactElement {
  const words = useStrings().steer
  const map = useCityMap()
  const mapWindow = useRef<HTMLDivElement>(null)
  const [point, setPoint] = useState<MapPoint | null>(null)
  const request = useMemo<GuestRequest | null>(
    () => point && { type: 'SteerRequest', ...point },
    [point],
  )
  useDelivery(online ? request : null, send)

  function steer(event: PointerEvent): void {
    if (event.buttons === 0 || !event.isPrimary) return
    setPoint(pointAt(WHOLE_MAP, spotIn(mapWindow.current ?? event.currentTarget, event)))
  }

  return (
    <>
      <div
        onPointerDown={steer}
        onPointerMove={steer}
        className="-mx-5 flex flex-1 animate-rise cursor-crosshair touch-none flex-col justify-center gap-5 px-5 py-2 select-none short:gap-3"
      >
        <div className="text-center">
          <ScreenHeading className="text-3xl text-glow short:text-2xl">{words.title}</ScreenHeading>
          <p className="mt-1 text-balance text-muted">{words.hint}</p>
        </div>
        <MapWindow ref={mapWindow} map={map}>
          <span
            style={positionOf(point ?? { u: 0.5, v: 0.5 })}
            className="absolute size-7 -translate-1/2 rounded-full border-3 border-night bg-glow ring-14 ring-glow/30"
          />
        </MapWindow>
      </div>
      <PointSliders point={point} onChange={setPoint} />
      <div className="flex items-center gap-3 pt-2 pb-safe">
        <Credit map={map} />
        {children}
      </div>
    </>
  )
}
