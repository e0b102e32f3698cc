import type * as z from 'zod'
import { defaultOf, mapObjects, ShowFile } from './map-objects'
import { isSameJson } from './values'

const LEADING_FIELDS = ['$schema', 'type', 'id', 'kind']

/** The same show with its defaults left out and its fields in their usual order. */
export function tidy(content: unknown, schema: z.core.$ZodType = ShowFile): unknown {
  return mapObjects(schema, content, (object, { shape, inUpdate }) => {
    const order = new Set([...LEADING_FIELDS, ...Object.keys(shape), ...Object.keys(object)])
    const fields = [...order]
      .filter((key) => Object.hasOwn(object, key))
      .map((key) => [key, object[key]] as const)
      .filter(([, value]) => value !== undefined)
      .filter(([key, value]) => inUpdate || !isSameJson(value, defaultOf(shape[key])))
    return Object.fromEntries(fields)
  })
}

/** The same show with its defaults spelled out, but for those in cues. Unknown fields stay. */
export function withDefaults(content: unknown, schema: z.core.$ZodType = ShowFile): unknown {
  return mapObjects(schema, content, (object, { shape, path }) => {
    if (path.includes('cues')) return object
    const defaults = Object.entries(shape)
      .map(([key, field]): [string, unknown] => [key, defaultOf(field)])
      .filter(([key, value]) => value !== undefined && object[key] === undefined)
    return { ...object, ...Object.fromEntries(defaults) }
  })
}
