import * as z from 'zod'
import type { Crs } from '@/lib/city/read/crs'
import type { Vertex } from '@/lib/geometry/space'
import { placeTemplate, type Detail } from './faces'

const Triple = z.tuple([z.number(), z.number(), z.number()])

/** Checked by hand, because a copy of millions of vertices would double the memory. */
const Vertices = z.custom<Vertex[]>(
  (list) =>
    Array.isArray(list) &&
    list.every((each) => Array.isArray(each) && each.length === 3 && each.every(Number.isFinite)),
  'expected a list of three numbers each',
)

const Geometry = z.object({
  type: z.string(),
  /** A number in version 1.0 and text since. */
  lod: z.coerce.number().catch(0),
  boundaries: z.array(z.unknown()).default([]),
  template: z.int().optional(),
  transformationMatrix: z.array(z.number()).length(16).optional(),
})
type Geometry = z.infer<typeof Geometry>

export const CityObject = z.object({
  type: z.string(),
  attributes: z.record(z.string(), z.unknown()).catch({}),
  geometry: z.array(Geometry).nullish(),
  parents: z.array(z.string()).catch([]),
})
export type CityObject = z.infer<typeof CityObject>

/** A whole file, or one line of a sequence. */
export const Batch = z.object({
  CityObjects: z.record(z.string(), CityObject),
  vertices: Vertices,
})
export type Batch = z.infer<typeof Batch>

export const Header = z.object({
  type: z.literal('CityJSON'),
  version: z.coerce.string().regex(/^[12]\./, 'Kupol reads versions 1 and 2'),
  transform: z
    .object({ scale: Triple, translate: Triple })
    .default({ scale: [1, 1, 1], translate: [0, 0, 0] }),
  metadata: z.object({ referenceSystem: z.string().nullish() }).nullish(),
  'geometry-templates': z
    .object({ templates: z.array(Geometry), 'vertices-templates': Vertices })
    .optional(),
})
export type Header = z.infer<typeof Header>

/** Reads the objects of one batch, whose vertices have been given their real coordinates. */
export class Geometries {
  constructor(
    private readonly header: Header,
    private readonly vertices: readonly Vertex[],
    private readonly crs: Crs,
  ) {}

  /** An object often holds itself several times over, at different levels of detail. */
  detailsOf({ geometry }: CityObject): Detail[] {
    return (geometry ?? [])
      .filter(({ type }) => /Surface|Solid|Instance/.test(type))
      .map((each) => {
        const template = this.templateOf(each)
        const vertices = template ? this.placeTemplate(each) : this.vertices
        const { lod, boundaries } = template ?? each
        const faces = facesIn(boundaries).map((rings) =>
          rings.map((ring) => ring.map((index) => vertexAt(vertices, index))),
        )
        return { lod, faces }
      })
  }

  private templateOf({ template }: Geometry): Geometry | undefined {
    return template === undefined
      ? undefined
      : this.header['geometry-templates']?.templates[template]
  }

  private placeTemplate({ boundaries, transformationMatrix }: Geometry): Vertex[] {
    const anchor = vertexAt(this.vertices, boundaries[0])
    const corners = this.header['geometry-templates']?.['vertices-templates'] ?? []
    return corners.map(placeTemplate(anchor, transformationMatrix, this.crs))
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
