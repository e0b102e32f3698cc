import { metresPerDegree } from '@/lib/city/model/map-frame'
import { parseCrs, type Crs } from '@/lib/city/read/crs'
import { locate, type AxisClues } from '@/lib/city/read/locate'
import type { Report, Triangles } from '@/lib/city/source'
import { middleOf, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { pack, type Facet, type Vertex } from '@/lib/geometry/space'

/** A latitude where the sun behaves as most audiences expect. */
const NOWHERE: PlanePoint = [0, 50]

/** Puts 3D models on the Earth. One that does not say where it is can still be shown. */
export class ModelPlacement {
  /** Set once a model has had no system. Later ones share it, since they are often tiles. */
  local?: Crs
  /** The first file that had no system, and no place from the user. */
  firstUnplaced?: string
  /** The systems that the models were found to be in. */
  readonly systems: Crs[] = []

  constructor(
    private readonly given: Crs | undefined,
    private readonly centre: PlanePoint | undefined,
    private readonly report: Report,
    private readonly axes: AxisClues = {},
  ) {}

  get isMadeUp(): boolean {
    return this.local !== undefined && this.centre === undefined
  }

  crsFor(
    name: string,
    declared: string | undefined,
    extent: BoundingBox,
    order: AxisClues['order'] = 'unsure',
  ): Crs {
    const crs = this.given ?? (declared ? parseCrs(declared, name) : undefined)
    if (crs || looksLikeDegrees(extent)) {
      const axes = { ...this.axes, order: crs && order }
      if (crs) this.systems.push(crs)
      return locate({ name, extent, crs, axes }, this.report)
    }
    if (!this.centre) {
      this.firstUnplaced ??= name
      const [x, y] = middleOf(extent).map(Math.round)
      this.report.warnings.push(
        `${name} declares no coordinate system, and its middle is at ${x}, ${y}. It is shown to ` +
          'scale, but the sun is that of 50° N and no data can be placed on it. Name the system ' +
          'with --crs, or give the longitude and latitude of its middle with --centre.',
      )
    }
    return (this.local ??= metresAround(middleOf(extent), this.centre ?? NOWHERE))
  }
}

function vertexToLonLat([x, y, z]: Vertex, crs: Crs): Vertex {
  return [...crs.toLonLat([x, y]), z * (crs.unitM ?? 1)]
}

/** Corners that are the same object are converted once. */
export function facetsToLonLat(facets: readonly Facet[], crs: Crs): Triangles {
  const known = new Map<Vertex, Vertex>()
  const move = (vertex: Vertex): Vertex => {
    const moved = known.get(vertex) ?? vertexToLonLat(vertex, crs)
    known.set(vertex, moved)
    return moved
  }
  return pack(facets.map(([a, b, c]) => [move(a), move(b), move(c)]))
}

function looksLikeDegrees({ minX, minZ, maxX, maxZ }: BoundingBox): boolean {
  return maxX - minX < 1 && maxZ - minZ < 1 && Math.abs(minX) <= 180 && Math.abs(minZ) <= 90
}

export function metresAround([x0, y0]: PlanePoint, [longitude, latitude]: PlanePoint): Crs {
  const [east, north] = metresPerDegree(latitude)
  return {
    name: 'metres',
    unitM: 1,
    toLonLat: ([x, y]) => [longitude + (x - x0) / east, latitude + (y - y0) / north],
    fromLonLat: ([x, y]) => [x0 + (x - longitude) * east, y0 + (y - latitude) * north],
  }
}
