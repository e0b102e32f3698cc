// The city under the plan: the whole map's picture, and over it what makes it sharp from near.
import { memo, use, useEffect, useState, type ReactElement } from 'react'
import { fetchOk, RETRY_MS } from '@/components/guest/map/city-map'
import { CityOnShow } from '@/components/guest/state/use-guest'
import {
  MAP_DETAIL_ROUTES,
  MapOutlines,
  OUTLINE_UNITS_A_METRE,
  outlineColumns,
  PICTURE_COLUMNS,
  type NeedImpact,
} from '@/lib/protocol/map-detail'
import { tilesInSight, type MapCamera, type MapPane } from './camera'

/** In pixels. A map that is shown wider than this needs the sharper tiles. */
const OVERVIEW_WIDTH = 1600
/** From further away a house is a speck, and a window would take too many tiles. */
const OUTLINES = { pixelM: 3.2, mostTiles: 30 }
/** Nothing is fetched for the places that a pinch only passes. */
const SETTLE_MS = 120
const COLORS = { way: '#7c89a0', building: '#81776f', wall: '#1a1f29' }

type Parse<Content> = (response: Response) => Promise<Content>

/** Makes a hook that fetches files once for each city, and gives those that have arrived. */
function fileStore<Content>(parse: Parse<Content>): (paths: string[]) => (Content | undefined)[] {
  const arrived = new Map<string, Content>()
  const underWay = new Map<string, Promise<unknown>>()

  function load(key: string, path: string): Promise<unknown> {
    if (arrived.has(key)) return Promise.resolve()
    const loading =
      underWay.get(key) ??
      fetchOk(path)
        .then(parse)
        .then((content) => arrived.set(key, content))
        .catch(() => new Promise((resolve) => setTimeout(resolve, RETRY_MS)))
        .finally(() => underWay.delete(key))
    underWay.set(key, loading)
    return loading
  }

  return function useFiles(paths) {
    const city = use(CityOnShow) ?? ''
    const [turns, setTurns] = useState(0)
    const missing = paths.filter((path) => !arrived.has(city + path)).join()
    useEffect(() => {
      if (!missing) return
      const timer = setTimeout(() => {
        for (const path of missing.split(',')) {
          void load(city + path, path).then(() => setTurns((last) => last + 1))
        }
      }, SETTLE_MS)
      return () => clearTimeout(timer)
    }, [city, missing, turns])
    return paths.map((path) => arrived.get(city + path))
  }
}

const usePictures = fileStore(async (response) => URL.createObjectURL(await response.blob()))
const useOutlines = fileStore(async (response) => MapOutlines.parse(await response.json()))

/** An object URL, once it has arrived. */
export function useNeedPicture(impact: NeedImpact | undefined): string | undefined {
  return usePictures(impact ? [MAP_DETAIL_ROUTES.need + impact] : [])[0]
}

interface MapGroundProps {
  overview: string
  need?: string
  camera: MapCamera
  pane: MapPane
}

/** Goes in an SVG whose units are metres. */
export function MapGround({ overview, need, camera, pane }: MapGroundProps): ReactElement {
  const { widthM, heightM } = pane
  const isNear = widthM / camera.pixelM > OVERVIEW_WIDTH
  const tiles = isNear ? tilesInSight(camera, pane, PICTURE_COLUMNS) : []
  const pictures = usePictures(tiles.map((tile) => MAP_DETAIL_ROUTES.tile + tile))

  const showsHouses = camera.pixelM <= OUTLINES.pixelM
  const drawn = showsHouses ? tilesInSight(camera, pane, outlineColumns(widthM)) : []
  if (drawn.length > OUTLINES.mostTiles) drawn.length = 0
  const outlines = useOutlines(drawn.map((tile) => MAP_DETAIL_ROUTES.outlines + tile))

  const whole = { width: widthM, height: heightM, preserveAspectRatio: 'none' }
  const [width, height] = [widthM / PICTURE_COLUMNS, heightM / PICTURE_COLUMNS]
  return (
    <>
      <image href={overview} {...whole} />
      {tiles.map((tile, at) => {
        const [column = 0, row = 0] = tile.split('-').map(Number)
        const place = { x: column * width, y: row * height, width, height }
        return pictures[at] && <image key={tile} href={pictures[at]} {...whole} {...place} />
      })}
      <g transform={`scale(${1 / OUTLINE_UNITS_A_METRE})`}>
        <g fill="none" stroke={COLORS.way} strokeLinecap="round">
          {outlines.map((tile, at) => tile && <Ways key={drawn[at]} ways={tile.ways} />)}
        </g>
        <g
          fill={COLORS.building}
          fillRule="evenodd"
          stroke={COLORS.wall}
          strokeWidth={Math.min(1, 0.7 * camera.pixelM) * OUTLINE_UNITS_A_METRE}
        >
          {outlines.map((tile, at) => tile && <path key={drawn[at]} d={tile.buildings} />)}
        </g>
      </g>
      {need && <image href={need} opacity={showsHouses ? 0.16 : 0.38} {...whole} />}
    </>
  )
}

const Ways = memo(function Ways({ ways }: Pick<MapOutlines, 'ways'>) {
  return ways.map(({ widthM, path }) => (
    <path key={widthM} d={path} strokeWidth={widthM * OUTLINE_UNITS_A_METRE} />
  ))
})
