import * as z from 'zod'
import { parseJsonText, readText } from '@/lib/city/read/files'
import { refuseCrowded } from '@/lib/city/read/vector/layer'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { eachOf, type OsmFile, type OsmLists } from './elements'
import { Bounds } from './xml-file'

const MOST_POINTS = 2_000_000

const Place = z.object({ lat: z.number(), lon: z.number() })
/** `out geom` writes places in the ways themselves, and `null` for those that it has cut off. */
const Line = z.array(Place.nullable()).optional()
const Element = z.object({
  type: z.enum(['node', 'way', 'relation', 'area', 'count']),
  id: z.number().default(0),
  ...Place.partial().shape,
  center: Place.optional(),
  tags: z.record(z.string(), z.coerce.string()).optional(),
  nodes: z.array(z.number()).default([]),
  geometry: Line,
  members: z
    .array(
      z.object({ type: z.string(), ref: z.number(), role: z.string().default(''), geometry: Line }),
    )
    .default([]),
})
const Answer = z.object({
  elements: z.array(z.unknown()),
  bounds: Bounds.optional().catch(undefined),
  remark: z.string().catch(''),
})

export async function openOsmJson(path: string): Promise<OsmFile> {
  const { bounds, lists } = await readOsmJson(path)
  return { path, bounds, isSmall: true, each: eachOf(lists) }
}

/** Reads the JSON of Overpass and of OpenStreetMap's own API. */
export async function readOsmJson(
  path: string,
): Promise<Pick<OsmFile, 'bounds'> & { lists: OsmLists }> {
  function parsed<Data>(schema: z.ZodType<Data>, json: unknown): Data {
    const { data, error } = schema.safeParse(json)
    if (error) throw new UserError(`${path} is not valid Overpass JSON: ${describeProblem(error)}.`)
    return data
  }
  const text = await readText(path)
  refuseCrowded(text, '"lat"', path, MOST_POINTS)
  const { elements, bounds, remark } = parsed(Answer, parseJsonText(text, path))
  if (remark.startsWith('runtime error')) {
    throw new UserError(`${path} is only a part of the answer from Overpass: ${remark}`)
  }

  const lists: OsmLists = { node: [], way: [], relation: [] }
  const madeUp = new Map<string, number>()
  /** The same place gets the same id, so that ways join. No real id is a fraction. */
  function nodeAt(place: z.infer<typeof Place> | null): number {
    if (!place) return NaN
    const key = `${place.lon} ${place.lat}`
    const id = madeUp.get(key) ?? madeUp.size + 0.5
    if (!madeUp.has(key)) lists.node.push({ id, longitude: place.lon, latitude: place.lat })
    madeUp.set(key, id)
    return id
  }

  for (const element of elements) {
    const {
      type,
      id,
      center,
      lon = center?.lon,
      lat = center?.lat,
      tags,
      nodes,
      geometry,
      members,
    } = parsed(Element, element)
    if (lon !== undefined && lat !== undefined) {
      lists.node.push({ id: type === 'node' ? id : -id, longitude: lon, latitude: lat, tags })
    }
    if (type === 'way') lists.way.push({ id, nodes: geometry?.map(nodeAt) ?? nodes, tags })
    if (type !== 'relation') continue
    const ways = members.filter((member) => member.type === 'way')
    for (const { ref, geometry } of ways)
      if (geometry) lists.way.push({ id: ref, nodes: geometry.map(nodeAt) })
    lists.relation.push({ id, ways: ways.map(({ ref, role }) => ({ id: ref, role })), tags })
  }
  if (lists.node.length === 0 && lists.way.length > 0) {
    throw new UserError(`${path} has ways but not their points. End the query with "out geom;".`)
  }
  return { bounds, lists }
}
