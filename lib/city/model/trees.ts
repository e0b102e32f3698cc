import { boxAround } from '@/lib/geometry/box'
import { evenStations } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp, hashPlace, mix, sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { area, contains, coverTest, ribbon, type Polygon } from '@/lib/geometry/polygon'
import type { CityModel, Tree } from './city-model'
import type { Shape } from './shapes'
import { parseLength, type FeatureTags } from './tags'
import { fullWidth } from './ways'

type TreeObstacles = Pick<CityModel, 'areas' | 'ways' | 'waters' | 'buildings'>

const ROW_SPACING_M = 9
const WOOD_SPACING_M = 10
/** Large woods are planted more thinly, to keep the dome fast. */
const MOST_WOOD_TREES = 20_000
const NO_TAGS: FeatureTags = new Map()

export function isTree(tags: FeatureTags): boolean {
  return ['tree', 'tree_row'].includes(tags.get('natural') ?? '')
}

export function findTrees(shapes: readonly Shape[], city: TreeObstacles): Tree[] {
  const mapped = shapes
    .filter(({ tags }) => isTree(tags))
    .flatMap(({ tags, points, lines }) => {
      const inRows = lines
        .flatMap((line) => evenStations(line, ROW_SPACING_M))
        .map(({ point }) => point)
      return [...points, ...inRows].map((at) => growTree(at, tags, 9))
    })
  return [...mapped, ...plantWoods(city).map((at) => growTree(at, NO_TAGS, 14))]
}

function growTree(at: PlanePoint, tags: FeatureTags, usualHeight: number): Tree {
  const guess = usualHeight * mix(0.75, 1.25, hashPlace(at))
  const height = clamp(parseLength(tags.get('height')) ?? guess, 1, 60)
  const crown = parseLength(tags.get('diameter_crown')) ?? height * mix(0.6, 0.8, hashPlace(at, 1))
  return { at, height, radius: clamp(crown / 2, 0.5, 15) }
}

function plantWoods({ areas, ways, waters, buildings }: TreeObstacles): PlanePoint[] {
  const woods = areas.filter(({ kind }) => kind === 'wood').map(({ polygon }) => polygon)
  if (woods.length === 0) return []

  const isTaken = coverTest([
    ...waters.map((water) => water.polygon),
    ...buildings.flatMap((building) => building.outline),
    ...ways.flatMap((way) => pairs(way.line).map((segment) => ribbon(segment, fullWidth(way) + 3))),
  ])
  const spacing = Math.max(WOOD_SPACING_M, Math.sqrt(sum(woods.map(area)) / MOST_WOOD_TREES))
  return woods.flatMap((wood) => scatter(wood, spacing)).filter((point) => !isTaken(point))
}

function scatter(polygon: Polygon, spacing: number): PlanePoint[] {
  const { minX, minZ, maxX, maxZ } = boxAround(polygon[0])
  const points: PlanePoint[] = []
  for (let z = minZ; z < maxZ; z += spacing) {
    for (let x = minX; x < maxX; x += spacing) {
      const point: PlanePoint = [
        x + hashPlace([x, z], 2) * spacing,
        z + hashPlace([x, z], 3) * spacing,
      ]
      if (contains(polygon, point)) points.push(point)
    }
  }
  return points
}
