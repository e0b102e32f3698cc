import { facetsOf, type Facet, type Vertex } from '@/lib/city/geometry/space'
import { lowest } from '@/lib/city/lists'
import type { CityObject, Geometry, Header } from './cityjson-schema'

/** Detail from here on is the inside of a building. */
const INTERIOR_LOD = 4
const DEGREE_M = 100_000

/** Turns the geometries of a CityJSON file into triangles, in the file's own coordinates. */
export class Geometries {
  constructor(
    private readonly header: Header,
    private readonly vertices: readonly Vertex[],
    private readonly isInDegrees: boolean,
  ) {}

  /** An object often holds itself several times over, at different levels of detail. */
  bestOf({ geometry }: CityObject): Geometry | undefined {
    const drawable = (geometry ?? [])
      .map((each) => ({ ...each, lod: this.templateOf(each)?.lod ?? each.lod }))
      .filter(({ type }) => /Surface|Solid|Instance/.test(type))
    if (drawable.length === 0) return undefined
    return lowest(drawable, ({ lod }) => (lod >= INTERIOR_LOD ? -1 : -lod))
  }

  facetsOf(geometry: Geometry): Facet[] {
    const scale: Vertex | undefined = this.isInDegrees ? [DEGREE_M, DEGREE_M, 1] : undefined
    return this.facesOf(geometry).flatMap((rings) => facetsOf(rings, scale))
  }

  /** Each face is its outline and then its holes. */
  facesOf(geometry: Geometry): Vertex[][][] {
    const template = this.templateOf(geometry)
    const vertices = template ? this.placeTemplate(geometry) : this.vertices
    return facesIn((template ?? geometry).boundaries).map((rings) =>
      rings.map((ring) => ring.map((index) => vertexAt(vertices, index))),
    )
  }

  private templateOf({ template }: Geometry): Geometry | undefined {
    return template === undefined
      ? undefined
      : this.header['geometry-templates']?.templates[template]
  }

  private placeTemplate({ boundaries, transformationMatrix: matrix }: Geometry): Vertex[] {
    const anchor = vertexAt(this.vertices, boundaries[0])
    const cell = (row: number, column: number): number =>
      matrix?.[row * 4 + column] ?? Number(row === column)
    return (this.header['geometry-templates']?.['vertices-templates'] ?? []).map(
      ([x, y, z]) =>
        anchor.map(
          (start, row) =>
            start + cell(row, 0) * x + cell(row, 1) * y + cell(row, 2) * z + cell(row, 3),
        ) as Vertex,
    )
  }
}

/** Solids and sets of solids only wrap their faces in more lists. */
function facesIn(boundaries: unknown[]): unknown[][][] {
  return boundaries.filter(Array.isArray).flatMap((item: unknown[]) => {
    const rings = item.filter(Array.isArray) as unknown[][]
    return Array.isArray(rings[0]?.[0]) ? facesIn(item) : [rings]
  })
}

function vertexAt(vertices: readonly Vertex[], index: unknown): Vertex {
  const vertex = typeof index === 'number' && vertices[index]
  if (vertex) return vertex
  throw new Error(`a face uses vertex ${JSON.stringify(index)}, which is not in the file`)
}
