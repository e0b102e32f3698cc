import type { ComponentProps, ReactElement, ReactNode } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { useCityMap } from '@/components/guest/map/city-map'
import { classNames } from '@/components/ui/class-names'
import { MapGround } from './map-ground'
import type { PlanMapView } from './use-map-view'

interface GuestMapProps extends ComponentProps<'div'> {
  view: PlanMapView
  /** The picture that tints it. */
  need?: string
  /** SVG, in metres. The children go over these, in the window's own pixels. */
  shapes: ReactNode
}

/** Fills the positioned element that it is in. */
export function PlanMap(props: GuestMapProps): ReactElement {
  const { view, need, shapes, className, children, ...rest } = props
  const { attach, camera, pane } = view
  const words = useStrings().map
  const map = useCityMap()
  const [widthM, heightM] = [pane.width * camera.pixelM, pane.height * camera.pixelM]

  if (!map) {
    return (
      <p role="status" className="absolute inset-0 grid place-items-center text-sm text-muted">
        {words.loading}
      </p>
    )
  }
  return (
    <>
      <div
        {...rest}
        ref={attach}
        role="img"
        aria-label={words.label}
        className={classNames(
          'absolute inset-0 animate-fade overflow-hidden select-none',
          className,
        )}
      >
        <svg
          viewBox={[camera.x - widthM / 2, camera.y - heightM / 2, widthM, heightM].join(' ')}
          className="pointer-events-none size-full"
        >
          <MapGround overview={map.picture} need={need} camera={camera} pane={pane} />
          {shapes}
        </svg>
        {children}
      </div>
      <p className="pointer-events-none absolute bottom-0 left-0 max-w-[calc(100%-4rem)] rounded-tr-md bg-night/85 px-1.5 py-0.5 text-[length:--spacing(2.5)] leading-tight text-muted empty:hidden">
        {map.credit}
      </p>
    </>
  )
}
