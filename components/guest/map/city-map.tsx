import {
  use,
  useEffect,
  useState,
  type ComponentProps,
  type CSSProperties,
  type ReactElement,
} from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { CityOnShow } from '@/components/guest/state/use-guest'
import { classNames } from '@/components/ui/class-names'
import type { MapPoint } from '@/lib/protocol/answer'
import { MAP_ROUTES, MapInfo } from '@/lib/protocol/map'
import { spotOf, WHOLE_MAP, type Viewpoint } from './viewpoint'

export const RETRY_MS = 2000

interface CityMap extends MapInfo {
  /** An object URL. */
  picture: string
}

/** Kept for as long as the city is, so that only the first map waits for the network. */
let loaded: { city: string | undefined; map: CityMap } | null = null

export async function fetchOk(route: string): Promise<Response> {
  const response = await fetch(route)
  if (!response.ok) throw new Error(`${route} answered ${response.status}`)
  return response
}

async function load(): Promise<CityMap> {
  const [info, picture] = await Promise.all([
    fetchOk(MAP_ROUTES.info).then((response) => response.json() as Promise<unknown>),
    fetchOk(MAP_ROUTES.picture).then((response) => response.blob()),
  ])
  return { ...MapInfo.parse(info), picture: URL.createObjectURL(picture) }
}

/** `null` until it has arrived. It keeps trying through a network drop. */
export function useCityMap(): CityMap | null {
  const city = use(CityOnShow)
  const [latest, setLatest] = useState(loaded)
  const [failures, setFailures] = useState(0)
  const map = latest && latest.city === city ? latest.map : null

  useEffect(() => {
    if (map) return
    load().then(
      (arrived) => setLatest((loaded = { city, map: arrived })),
      () => setTimeout(() => setFailures(failures + 1), RETRY_MS),
    )
  }, [map, city, latest, failures])

  return map
}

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

const MIDDLE: MapPoint = { u: 0.5, v: 0.5 }

interface PointSlidersProps {
  point: MapPoint | null
  /** How many steps cross the map. */
  steps?: number
  /** Tells these sliders from those of another point. */
  name?: string
  onChange: (point: MapPoint) => void
}

/** The map for keyboards and screen readers. It comes into sight when it gets the focus. */
export function PointSliders(props: PointSlidersProps): ReactElement {
  const { point, steps = 100, name, onChange } = props
  const { map: words, percent } = useStrings()
  const current = point ?? MIDDLE
  const axes = [
    { axis: 'u', label: words.across },
    { axis: 'v', label: words.down },
  ] as const

  return (
    <div className="grid grid-cols-2 gap-4 pt-2 text-xs text-muted not-focus-within:sr-only">
      {axes.map(({ axis, label }) => (
        <label key={axis}>
          {name ? `${name}: ${label}` : label}
          <input
            type="range"
            max={steps}
            value={Math.round(steps * current[axis])}
            aria-valuetext={percent(Math.round(1000 * current[axis]) / 10)}
            onChange={({ target }) =>
              onChange({ ...current, [axis]: target.valueAsNumber / steps })
            }
            className="block h-8 w-full accent-glow"
          />
        </label>
      ))}
    </div>
  )
}
