import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { distanceToLine, type Polyline } from '@/lib/geometry/line'
import { least } from '@/lib/geometry/numbers'
import { plus, type PlanePoint } from '@/lib/geometry/point'
import { area, closed, contains } from '@/lib/geometry/polygon'
import { CITY_FILES, CityStreets, type CityManifest } from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import {
  CityStreetMap,
  STREET_MAP_FILE,
  type StreetArea,
  type StreetDeck,
  type StreetWay,
} from '@/lib/protocol/street-map'
import { gunzip } from '@/lib/render/city/load-meshes'
import type { Content } from '@/lib/render/content'

/** How far past a way's own edge its index finds it. */
const VERGE_M = 8
/** What `streets.json` leaves unsaid, as the import assumes it. */
const PAVEMENT_M = 2.5
const MOTORWAY_KMH = 80
const SMALLEST_WATER_M2 = 600

/** A city's streets, squares and water. `near(points)` on an index takes no longer in a larger city. */
export class StreetMap {
  readonly ways: readonly StreetWay[]
  readonly rivers: readonly Polyline[]
  readonly wayIndex: BoxIndex<StreetWay>
  readonly deckIndex: BoxIndex<StreetDeck>
  readonly areaIndex: BoxIndex<StreetArea>
  readonly lampIndex: BoxIndex<PlanePoint>
  readonly zebraIndex: BoxIndex<PlanePoint>

  /** `isRoadsOnly` says that the city has no street map, so that nothing else is known. */
  constructor(
    { ways, decks, areas, lamps, zebras, rivers }: CityStreetMap,
    readonly isRoadsOnly = false,
  ) {
    const around = ({ line, widthM }: StreetWay | StreetDeck): ReturnType<typeof boxAround> =>
      boxAround(line, widthM / 2 + VERGE_M)
    this.ways = ways
    this.rivers = rivers
    this.wayIndex = new BoxIndex<StreetWay>(ways, around)
    this.deckIndex = new BoxIndex<StreetDeck>(decks, around)
    this.areaIndex = new BoxIndex(areas, ({ polygon }) => boxAround(polygon[0]))
    this.lampIndex = new BoxIndex(lamps, (lamp) => boxAround([lamp]))
    this.zebraIndex = new BoxIndex(zebras, (zebra) => boxAround([zebra]))
  }

  /** To the nearest water that is more than a fountain, up to `reachM`. Unknown water counts as near. */
  distanceToWater(place: PlanePoint, reachM: number): number {
    if (this.isRoadsOnly) return 0
    const waters = this.areaIndex
      .near([-reachM, reachM].map((offset) => plus(place, [offset, offset])))
      .filter(({ kind, polygon }) => kind === 'water' && area(polygon) > SMALLEST_WATER_M2)
    if (waters.some(({ polygon }) => contains(polygon, place))) return 0
    const shores = waters.flatMap(({ polygon }) => polygon.map(closed))
    return Math.min(reachM, least(shores.map((shore) => distanceToLine(shore, place))))
  }
}

export async function loadStreetMap(
  content: Pick<Content, 'cityFile'>,
  { bytes }: Pick<CityManifest, 'bytes'>,
): Promise<StreetMap> {
  if (!(STREET_MAP_FILE in bytes)) {
    // A city may lack this file too.
    const text = await content.cityFile(CITY_FILES.streets).then(
      (file) => file.text(),
      () => '',
    )
    return streetMapOfRoads(CityStreets.safeParse(parseJson(text)).data ?? [])
  }
  const file = await content.cityFile(STREET_MAP_FILE)
  try {
    const text = new TextDecoder().decode(await gunzip(file))
    return new StreetMap(CityStreetMap.parse(parseJson(text)))
  } catch (cause) {
    throw new Error(`${STREET_MAP_FILE} is damaged`, { cause })
  }
}

/** What can be told from `streets.json` alone. */
function streetMapOfRoads(roads: CityStreets): StreetMap {
  const ways = roads
    .filter(({ line, widthM }) => line.length > 1 && widthM > 0)
    .map(({ line, heights, widthM, ...traffic }): StreetWay => {
      const isMajor = traffic.lanes > (traffic.oneWay ? 1 : 2)
      return {
        kind: traffic.speedKmh >= MOTORWAY_KMH ? 'motorway' : isMajor ? 'secondary' : 'street',
        line,
        heights: heights?.length === line.length ? heights : undefined,
        widthM,
        pavementM: PAVEMENT_M,
        traffic,
        isLit: true,
      }
    })
  const decks = ways.flatMap(({ line, heights, widthM }) =>
    heights ? { line, heights, widthM: widthM + 2 * PAVEMENT_M } : [],
  )
  return new StreetMap({ ways, decks, areas: [], lamps: [], zebras: [], rivers: [] }, true)
}
