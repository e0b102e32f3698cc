import { feature } from 'topojson-client'
import * as z from 'zod'
import { parseJsonText, readText } from '@/lib/city/read/files'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { CrsMember, parseFeature } from './geojson'
import {
  FeatureBudget,
  InvalidFeatures,
  refuseCrowded,
  type LayerRequest,
  type RawLayer,
} from './layer'

const Pair = z.tuple([z.number(), z.number()])
const TopoObject = z.looseObject({
  type: z.string().nullable(),
  geometries: z.array(z.unknown()).optional(),
})
const Topology = z.object({
  type: z.literal('Topology'),
  objects: z.record(z.string(), TopoObject),
  arcs: z.array(z.custom<number[][]>(Array.isArray, 'expected a list of points')).default([]),
  transform: z.object({ scale: Pair, translate: Pair }).optional(),
  crs: CrsMember,
})
const Arcs = z.object({
  arcs: z.array(z.unknown()).catch([]),
  geometries: z.array(z.unknown()).catch([]),
})

export async function readTopoJson(
  path: string,
  { pick, report }: LayerRequest,
): Promise<RawLayer[]> {
  const text = await readText(path)
  refuseCrowded(text, '"arcs"', path)
  const parsed = Topology.safeParse(parseJsonText(text, path))
  if (!parsed.success)
    throw new UserError(`${path} is not valid TopoJSON: ${describeProblem(parsed.error)}.`)
  const { objects, crs, ...topology } = parsed.data
  const [budget, expanded] = [new FeatureBudget(path), new FeatureBudget(path)]

  /** Shapes share their arcs, so a small file can stand for any number of corners. */
  function countCorners(object: unknown): void {
    const { arcs, geometries } = Arcs.parse(object)
    for (const index of arcs.flat(2).map(Number)) {
      const arc = topology.arcs[index < 0 ? ~index : index]
      if (!arc) throw new Error(`it refers to the missing arc ${index}`)
      expanded.addCorners(arc.length)
    }
    geometries.forEach(countCorners)
  }

  return pick(Object.entries(objects).map(([name, object]) => ({ name, object }))).map(
    ({ name, object }) => {
      const invalid = new InvalidFeatures(path)
      const features = (object.geometries ?? [object]).flatMap((member) => {
        const found = invalid.attempt(() => {
          countCorners(member)
          return parseFeature(
            feature({ ...topology, objects: {} }, member as Parameters<typeof feature>[1]),
          )
        })
        return found && budget.admits(found) ? [found] : []
      })
      invalid.tell(report)
      return { name, features, crs }
    },
  )
}
