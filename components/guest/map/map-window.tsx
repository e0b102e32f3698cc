import type { ComponentProps, CSSProperties, ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { classNames } from '@/components/ui/class-names'
import type { MapPoint } from '@/lib/protocol/answer'
import type { CityMap } from './use-city-map'
import { spotOf, WHOLE_MAP, type Viewpoint } from './viewpoint'

interface MapWindowProps extends ComponentProps<'div'> {
  map: CityMap | null
  view?: Viewpoint
}

/** The largest window of the map's shape that fits the room that its column has left. */
export function MapWindow(props: MapWindowProps): ReactElement {
  const { map, view = WHOLE_MAP, className, children, ...rest } = props
  const words = useStrings().map
  const aspect = map?.aspect ?? 1
  const atFullWidth = `calc(min(100vw, 28rem) / ${aspect})`
  const transform = `scale(${view.zoom}) translate(${-100 * view.u}%, ${-100 * view.v}%)`

  return (
    <div
      className="relative grow-1000 basis-0"
      style={{ minHeight: `min(13rem, ${atFullWidth})`, maxHeight: atFullWidth }}
    >
      <div className="absolute -inset-x-5 inset-y-0 grid place-items-center">
        {map ? (
          <div
            {...rest}
            role="img"
            aria-label={words.label}
            style={{ aspectRatio: aspect }}
            className={classNames(
              'absolute top-0 left-1/2 h-full max-w-full -translate-x-1/2 animate-fade overflow-hidden select-none',
              className,
            )}
          >
            <img
              src={map.picture}
              alt=""
              className="pointer-events-none absolute size-full origin-top-left"
              style={{ transform }}
            />
            {children}
          </div>
        ) : (
          <p role="status" className="text-sm text-muted">
            {words.loading}
          </p>
        )}
      </div>
    </div>
  )
}

export function positionOf(point: MapPoint, view = WHOLE_MAP): CSSProperties {
  const { x, y } = spotOf(view, point)
  return { left: `${100 * x}%`, top: `${100 * y}%` }
}

export function Pin({ point, view }: { point: MapPoint; view?: Viewpoint }): ReactElement {
  return (
    <svg
      key={`${point.u} ${point.v}`}
      viewBox="0 0 24 32"
      style={positionOf(point, view)}
      className="absolute w-7 origin-bottom -translate-x-1/2 -translate-y-full animate-pop fill-glow stroke-night"
    >
      <path strokeWidth="1.5" d="M12 31C6 23 1 18 1 12a11 11 0 0 1 22 0c0 6-5 11-11 19z" />
      <circle cx="12" cy="12" r="4" className="fill-night" />
    </svg>
  )
}

export function Credit({ map }: { map: CityMap | null }): ReactElement {
  return <p className="min-w-0 flex-1 text-xs leading-tight text-muted">{map?.credit}</p>
}
