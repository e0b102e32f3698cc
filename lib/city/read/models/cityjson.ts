import { createReadStream } from 'node:fs'
import { createInterface } from 'node:readline'
import type * as z from 'zod'
import { lookUp } from '@/lib/city/model/tags'
import {
  cutShort,
  damaged,
  parseJsonText,
  readEnds,
  readPart,
  readText,
} from '@/lib/city/read/files'
import { addTo } from '@/lib/geometry/lists'
import { utf16Of } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { CityObjects } from './city-objects'
import { Batch, Geometries, Header, type CityObject } from './cityjson-geometry'
import { planOf } from './faces'
import type { ModelContents, ModelOptions } from './model-contents'

export async function readCityJson(path: string, options: ModelOptions): Promise<ModelContents> {
  const json = parseJsonText(await readText(path), path)
  const objects = new CityObjects(path, options)
  return Promise.resolve()
    .then(() => addBatch(objects, parsed(Header, json, path), parsed(Batch, json, path)))
    .then(() => objects.finish(), damaged(path, 'CityJSON'))
}

/** A sequence has a header and then one building a line, so a district can be cut from any size. */
export async function readCityJsonSeq(path: string, options: ModelOptions): Promise<ModelContents> {
  const [head, tail] = await readEnds(path, 256)
  if (head === '') throw new UserError(`${path} is empty.`)
  if (!tail.trimEnd().endsWith('}')) throw cutShort(path)

  async function read(): Promise<CityObjects> {
    const objects = new CityObjects(path, options)
    let header: Header | undefined
    let number = 0
    for await (const line of await linesOf(path)) {
      const name = `Line ${++number} of ${path}`
      // `trim` also takes away a byte-order mark.
      if (line.trim() === '') continue
      const json = parseJsonText(line.trim(), name)
      header ??= parsed(Header, json, name)
      addBatch(objects, header, parsed(Batch, json, name))
    }
    if (!header) throw new UserError(`${path} is empty.`)
    return objects
  }
  return (await read().catch(damaged(path, 'CityJSON'))).finish()
}

function addBatch(objects: CityObjects, header: Header, batch: Batch): void {
  const { vertices } = batch
  if (vertices.length === 0) return
  const { scale, translate } = header.transform
  for (const vertex of vertices) {
    for (const axis of [0, 1, 2] as const)
      vertex[axis] = vertex[axis] * scale[axis] + translate[axis]
  }
  const crs = objects.systemOf(header.metadata?.referenceSystem ?? undefined, () =>
    planOf(vertices),
  )
  const geometries = new Geometries(header, vertices, crs)
  for (const family of familiesOf(batch.CityObjects)) {
    const typed = family.map(([id, object]) => ({
      id,
      ...object,
      details: geometries.detailsOf(object),
    }))
    objects.add(typed, crs)
  }
}

/** Each building, followed by its parts. A group of objects does not make its members one. */
function familiesOf(objects: Record<string, CityObject>): [string, CityObject][][] {
  const families = new Map<CityObject, [string, CityObject][]>()
  for (const [id, object] of Object.entries(objects)) {
    if (object.type === 'CityObjectGroup') continue
    const line = [object]
    for (let last = object; ;) {
      const parent = lookUp(objects, last.parents[0])
      if (!parent?.type.startsWith('Building') || line.includes(parent)) break
      line.push((last = parent))
    }
    addTo(families, line.at(-1) ?? object, [id, object])
  }
  return [...families].map(([head, family]) =>
    family.toSorted(([, a], [, b]) => Number(b === head) - Number(a === head)),
  )
}

async function linesOf(path: string): Promise<AsyncIterable<string> | string[]> {
  if (utf16Of(await readPart(path, 0, 2))) return (await readText(path)).split('\n')
  return createInterface({ input: createReadStream(path), crlfDelay: Infinity })
}

function parsed<Data>(schema: z.ZodType<Data>, json: unknown, name: string): Data {
  const result = schema.safeParse(json)
  if (result.success) return result.data
  throw new UserError(`${name} is not valid CityJSON: ${describeProblem(result.error)}.`)
}
