import { steps, times } from '@/lib/geometry/lists'
import { hashPlace } from '@/lib/geometry/numbers'

type Place = [east: number, north: number]

const LOT_M = 30
const LOTS_A_BLOCK = 4
const DEGREE_M = 111_000
const ROOFS = ['flat', 'flat', 'gabled', 'hipped']
/** An L, in shares of a lot. */
const PLAN: Place[] = [
  [0.2, 0.2],
  [0.8, 0.2],
  [0.8, 0.5],
  [0.5, 0.5],
  [0.5, 0.8],
  [0.2, 0.8],
  [0.2, 0.2],
]

/** GeoJSON of a town that is equally dense at any size, with streets, trees, stops and a river. */
export function gridCity(buildings: number): string {
  const columns = Math.ceil(Math.sqrt((buildings * 4) / 3))
  const rows = Math.ceil(buildings / columns)
  const position = ([east, north]: Place): number[] => [
    (east * LOT_M) / DEGREE_M,
    (north * LOT_M) / DEGREE_M,
  ]
  const feature = (type: string, coordinates: unknown, properties: object): object => ({
    type: 'Feature',
    properties,
    geometry: { type, coordinates },
  })
  const line = (places: Place[], tags: object): object =>
    feature('LineString', places.map(position), tags)

  const lots = times(buildings, (lot) => {
    const [east, north] = [lot % columns, Math.floor(lot / columns)]
    const height = 6 + 40 * hashPlace([east, north]) ** 4
    const ring = PLAN.map(([x, y]) => position([east + x, north + y]))
    return [
      feature('Polygon', [ring], {
        building: 'yes',
        height,
        'roof:shape': ROOFS[lot % ROOFS.length],
      }),
      feature(
        'Point',
        position([east + 0.7, north + 0.7]),
        lot % 97 ? { natural: 'tree' } : { highway: 'bus_stop' },
      ),
    ]
  })
  const streets = steps(0, columns, LOTS_A_BLOCK).flatMap((east) =>
    steps(0, rows, LOTS_A_BLOCK).flatMap((north) => [
      line(
        [
          [east, north],
          [east + LOTS_A_BLOCK, north],
        ],
        { highway: 'residential' },
      ),
      line(
        [
          [east, north],
          [east, north + LOTS_A_BLOCK],
        ],
        { highway: east % 20 ? 'residential' : 'primary' },
      ),
    ]),
  )
  const river = line(
    [
      [0, -1],
      [columns, -1],
    ],
    { waterway: 'river' },
  )
  return JSON.stringify({
    type: 'FeatureCollection',
    features: [...lots.flat(), ...streets, river],
  })
}

/** An Esri ASCII grid of hills under a town of so many buildings, in longitudes and latitudes. */
export function gridHills(buildings: number, cells: number): string {
  const side = Math.round(Math.sqrt(cells))
  const widthM = Math.sqrt((buildings * 4) / 3) * LOT_M * 1.2
  const corner = (-widthM * 0.1) / DEGREE_M
  const heightAt = (column: number, row: number): string =>
    (60 + 25 * Math.sin((column / side) * 9) * Math.cos((row / side) * 7)).toFixed(1)
  return [
    `ncols ${side}\nnrows ${side}\nxllcorner ${corner}\nyllcorner ${corner}`,
    `cellsize ${(widthM / side / DEGREE_M).toFixed(15)}`,
    ...times(side, (row) => times(side, (column) => heightAt(column, row)).join(' ')),
  ].join('\n')
}
