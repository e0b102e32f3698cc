import { createReadStream } from 'node:fs'
import { createInterface } from 'node:readline'
import type * as z from 'zod'
import {
  cutShort,
  damaged,
  parseJsonText,
  readEnds,
  readPart,
  readText,
} from '@/lib/city/read/files'
import { utf16Of } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { CityObjects, type ModelContents, type ModelOptions } from './city-objects'
import { Batch, Header } from './cityjson-geometry'

export async function readCityJson(path: string, options: ModelOptions): Promise<ModelContents> {
  const json = parseJsonText(await readText(path), path)
  const objects = new CityObjects(path, parsed(Header, json, path), options)
  return Promise.resolve()
    .then(() => objects.add(parsed(Batch, json, path)))
    .then(() => objects.finish(), damaged(path, 'CityJSON'))
}

/** A sequence has a header and then one building a line, so a district can be cut from any size. */
export async function readCityJsonSeq(path: string, options: ModelOptions): Promise<ModelContents> {
  const [head, tail] = await readEnds(path, 256)
  if (head === '') throw new UserError(`${path} is empty.`)
  if (!tail.trimEnd().endsWith('}')) throw cutShort(path)

  async function read(): Promise<CityObjects> {
    let objects: CityObjects | undefined
    let number = 0
    for await (const line of await linesOf(path)) {
      const name = `Line ${++number} of ${path}`
      // `trim` also takes away a byte-order mark.
      if (line.trim() === '') continue
      const json = parseJsonText(line.trim(), name)
      objects ??= new CityObjects(path, parsed(Header, json, name), options)
      objects.add(parsed(Batch, json, name))
    }
    if (!objects) throw new UserError(`${path} is empty.`)
    return objects
  }
  return (await read().catch(damaged(path, 'CityJSON'))).finish()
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
