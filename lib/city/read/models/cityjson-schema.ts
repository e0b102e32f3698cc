import * as z from 'zod'
import type { Vertex } from '@/lib/city/geometry/space'

const Triple = z.tuple([z.number(), z.number(), z.number()])

/** Checked by hand, because a copy of millions of vertices would double the memory. */
const Vertices = z.custom<Vertex[]>(
  (list) =>
    Array.isArray(list) &&
    list.every((each) => Array.isArray(each) && each.length === 3 && each.every(Number.isFinite)),
  'expected a list of three numbers each',
)

export const Geometry = z.object({
  type: z.string(),
  /** A number in version 1.0 and text since. */
  lod: z.coerce.number().catch(0),
  boundaries: z.array(z.unknown()).default([]),
  template: z.int().optional(),
  transformationMatrix: z.array(z.number()).length(16).optional(),
})
export type Geometry = z.infer<typeof Geometry>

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
